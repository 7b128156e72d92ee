import { createRule, report } from '../src/engine/rules/create-rule.js';
import { onWalkFault } from '../src/engine/rules/fault-visitors.js';
import type { ModuleProblem } from '../src/resolve/types.js';
import { identText } from '../src/syntax/paths.js';
import { configurationNote, expansionNote, pathInPackage } from '../src/wording/phrases.js';

const PROBLEMS = {
  missing: ['missing', 'Create the file, or point `#[path]` at the one that is meant.'],
  'two-files': ['twoFiles', 'Delete or rename one of them.'],
  cycle: ['cycle', 'Remove the declaration, or point `#[path]` at another file.'],
  'missing-include': ['missingInclude', 'The path is relative to the file that has the call.'],
  'include-cycle': ['includeCycle', 'Remove the `include!`, or include another file.'],
} as const satisfies Record<ModuleProblem, readonly [messageId: string, help: string]>;

export default createRule({
  name: 'unresolved-module',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow a `mod` declaration with no file, with two files, or in a cycle', level: 'error' },
    messages: {
      missing: 'Module `{{name}}` has no file: there is no {{either}}.{{note}}',
      twoFiles: 'Module `{{name}}` has two files: {{both}}.{{note}}',
      cycle: 'Module `{{name}}` loads {{either}}, which it is already inside.{{note}}',
      missingInclude: '`include!` has no file to read: there is no {{either}}.{{note}}',
      includeCycle: '`include!` reads {{either}}, which it is already inside.{{note}}',
    },
  },
  create: ruleContext =>
    onWalkFault(['module'], ({ at, problem, paths, context }, { span, crate }, occurrence) => {
      const [messageId, help] = PROBLEMS[problem];
      const shown = paths.map(path => pathInPackage(crate, path));
      const data = {
        name: identText(at),
        either: shown.join(' or '),
        both: shown.join(' and '),
        note: configurationNote(occurrence),
      };
      report(ruleContext, { span, messageId, data, help, occurrence, related: expansionNote(at, context) });
    }),
});
