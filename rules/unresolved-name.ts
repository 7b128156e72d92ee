import { createRule, report } from '../src/engine/rules/create-rule.js';
import { guessName } from '../src/fixes/names/respell-name.js';
import { identText, pathText } from '../src/syntax/paths.js';
import { callNote, moduleText } from '../src/wording/names.js';
import { configurationNote } from '../src/wording/phrases.js';

export default createRule({
  name: 'unresolved-name',
  meta: {
    type: 'problem',
    docs: {
      description: 'Disallow an import or a path that names nothing in any configuration',
      level: 'warn',
      focusedLevel: 'error',
    },
    messages: {
      noMember: '`{{path}}` names nothing: `{{container}}` has no `{{name}}` in any configuration.{{note}}',
      noStart: '`{{path}}` names nothing: there is no crate, module or type `{{name}}` here.{{note}}',
    },
  },
  create: context => ({
    NameFault({ fault, span }): void {
      if (fault.kind !== 'unresolved') return;
      const { use, ident, gap, occurrence } = fault;
      const name = identText(ident);
      const container = gap?.container?.type === 'scope' ? moduleText(gap.container) : undefined;
      const guess = guessName(fault);
      report(context, {
        span,
        messageId: container === undefined ? 'noStart' : 'noMember',
        data: { path: pathText(use.path), container: container ?? '', name, note: configurationNote(occurrence) },
        help: guess
          ? `Did you mean \`${guess.text}\`?`
          : container === undefined
            ? `Correct the path, import \`${name}\`, or add it to the dependencies in Cargo.toml.`
            : 'Correct the path.',
        related: callNote(fault, span),
        cause: ['name', container ?? '', name],
        occurrence,
        fixes: guess?.fixes,
      });
    },
  }),
});
