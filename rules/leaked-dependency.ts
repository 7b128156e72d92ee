import { createRule, report } from '../src/engine/rules/create-rule.js';
import { leakFixes } from '../src/fixes/hygiene/path-fixes.js';
import { macroName, usedPath } from '../src/wording/hygiene.js';

export default createRule({
  name: 'leaked-dependency',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow naming a crate that the callers of an exported macro may not have', level: 'warn' },
    messages: {
      dependency: '`{{macro}}` names `{{path}}`, so a caller must depend on `{{dependency}}` too.',
      imported: '`{{macro}}` names `{{path}}`, which a caller must import from `{{dependency}}` itself.',
      alloc: '`{{macro}}` names `{{path}}`, so a caller must write `extern crate alloc`.',
      std: '`{{macro}}` names `{{path}}`, which a `no_std` caller of this `no_std` crate does not have.',
    },
  },
  create: context => ({
    DependencyPath({ fault, span }): void {
      const { dependency, pathStart } = fault;
      const isStandard = dependency === 'std' || (dependency === 'alloc' && pathStart.kind !== 'crate');
      report(context, {
        span,
        exportedMacros: [fault.expanded.definition],
        messageId: isStandard
          ? 'std'
          : dependency === 'alloc'
            ? 'alloc'
            : pathStart.kind === 'crate'
              ? 'dependency'
              : 'imported',
        data: { macro: macroName(fault.expanded), path: usedPath(fault.use), dependency },
        help:
          dependency === 'std'
            ? 'Use `::core`, or export the macro only where this crate has `std`.'
            : `Re-export \`${dependency}\` from a \`#[doc(hidden)]\` module, and reach it through \`$crate::\`.`,
        fixes: () => leakFixes(fault),
      });
    },
  }),
});
