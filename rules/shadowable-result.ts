import { createRule, report } from '../src/engine/rules/create-rule.js';
import { outputFixes } from '../src/fixes/hygiene/output-fixes.js';
import { resultFixes } from '../src/fixes/hygiene/path-fixes.js';
import { generatedProblem, generatorName, macroName } from '../src/wording/hygiene.js';
import unqualifiedStdPath from './unqualified-std-path.js';

const HELP = 'Write `::core::result::Result`.';

export default createRule({
  name: 'shadowable-result',
  meta: {
    type: 'problem',
    docs: { description: "Disallow a bare `Result<T, E>` in code that a macro puts into its caller's", level: 'warn' },
    messages: {
      named: '`{{macro}}` names a bare `Result<T, E>`, which fails for a caller that has a `Result<T>` alias in scope.',
      generated:
        '{{generator}} generates a bare `Result<T, E>`, which fails for a caller that has a `Result<T>` alias in scope.',
    },
  },
  create: context => ({
    PreludeResult({ fault, span }): void {
      report(context, {
        span,
        messageId: 'named',
        data: { macro: macroName(fault.expanded) },
        help: HELP,
        exportedMacros: [fault.expanded.definition],
        yieldsTo: unqualifiedStdPath,
        fixes: () => resultFixes(fault),
      });
    },
    GeneratedResult({ fault, crate }): void {
      report(context, {
        ...generatedProblem(fault),
        messageId: 'generated',
        data: { generator: generatorName(fault) },
        help: HELP,
        fixes: () => outputFixes(crate, fault),
      });
    },
  }),
});
