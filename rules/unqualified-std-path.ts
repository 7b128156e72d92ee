import { createRule, report } from '../src/engine/rules/create-rule.js';
import { absolutePathFixes } from '../src/fixes/hygiene/path-fixes.js';
import { identText } from '../src/syntax/paths.js';
import { macroName, usedPath } from '../src/wording/hygiene.js';

export default createRule({
  name: 'unqualified-std-path',
  meta: {
    type: 'suggestion',
    docs: { description: 'Require absolute paths to the standard library in an exported macro', level: 'strict' },
    messages: { shadowable: "`{{macro}}` names `{{path}}`, so a caller's own `{{name}}` takes its place." },
  },
  create: context => ({
    StandardPath({ fault, span }): void {
      const [home, ...rest] = fault.external;
      report(context, {
        span,
        exportedMacros: [fault.expanded.definition],
        messageId: 'shadowable',
        data: { macro: macroName(fault.expanded), path: usedPath(fault.use), name: identText(fault.ident) },
        help: `Write \`::${[home === 'alloc' ? 'std' : home, ...rest].join('::')}\`.`,
        fixes: () => absolutePathFixes(fault),
      });
    },
  }),
});
