import { createRule, report } from '../src/engine/rules/create-rule.js';
import { outputFixes } from '../src/fixes/hygiene/output-fixes.js';
import type { OutputFault } from '../src/hygiene/index.js';
import { identText } from '../src/syntax/paths.js';
import { generatedProblem, generatorName, usedPath } from '../src/wording/hygiene.js';

export default createRule({
  name: 'unqualified-generated-path',
  meta: {
    type: 'problem',
    docs: {
      description: "Disallow a bare name in a procedural macro's output that the caller must import",
      level: 'warn',
    },
    messages: {
      unqualified: '{{generator}} generates `{{path}}`, which fails for a caller that has not imported `{{name}}`.',
    },
  },
  create: context => ({
    GeneratedBareName({ fault, crate }): void {
      const name = identText(fault.use.path.segments[0]);
      const path = absolutePath(fault);
      report(context, {
        ...generatedProblem(fault),
        messageId: 'unqualified',
        data: { generator: generatorName(fault), path: usedPath(fault.use), name },
        help: path
          ? `Write \`::${path.join('::')}\`.`
          : 'Write the whole path, from the name of the crate that has it.',
        fixes: () => outputFixes(crate, fault),
      });
    },
  }),
});

function absolutePath(fault: OutputFault<'standard-item' | 'companion-item'>): readonly string[] | undefined {
  if (fault.kind === 'standard-item') return fault.external.with(0, fault.external[0] === 'core' ? 'core' : 'std');
  return fault.companion && [fault.companion.crate.target.crateName, ...fault.routes[0].segments];
}
