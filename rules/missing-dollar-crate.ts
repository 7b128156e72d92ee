import { createRule, report } from '../src/engine/rules/create-rule.js';
import { missingPrefixFixes } from '../src/fixes/hygiene/path-fixes.js';
import type { PathFault } from '../src/hygiene/checks/path-faults.js';
import { nadePart } from '../src/hygiene/expansion/nade.js';
import { homeOf } from '../src/hygiene/paths/resolved-segments.js';
import { declarationNote } from '../src/wording/declarations.js';
import { macroName, usedPath } from '../src/wording/hygiene.js';

export default createRule({
  name: 'missing-dollar-crate',
  meta: {
    type: 'problem',
    docs: { description: "Require `$crate::` where an exported macro names its own crate's items", level: 'error' },
    messages: {
      callersScope: '`{{macro}}` names `{{path}}`, which is looked up where the macro is called, not in this crate.',
      callersCrate: "`{{macro}}` names `{{path}}`, which starts at the root of the caller's crate, not of this one.",
      ownName: '`{{macro}}` names `{{path}}`, which fails for a caller that knows this crate by another name.',
      nadeFunction: '`{{macro}}` calls the function `{{path}}` by its bare name, which a caller may not have imported.',
    },
  },
  create: context => ({
    OwnPath({ fault, span, analysis }): void {
      const messageId = messageFor(fault);
      const binding = fault.resolved.steps.at(-1)?.at(0);
      report(context, {
        span,
        exportedMacros: [fault.expanded.definition],
        messageId,
        data: { macro: macroName(fault.expanded), path: usedPath(fault.use) },
        help:
          messageId === 'nadeFunction'
            ? 'Give the attribute the module of the function: `#[nade(module_path = $crate::…)]`.'
            : binding && homeOf(binding) === 'std'
              ? 'Write the whole path, from `::std` or `::core` or through a re-export under `$crate`.'
              : 'Write `$crate::` and a public path.',
        related: binding && declarationNote(binding),
        fixes: () => missingPrefixFixes(fault, analysis),
      });
    },
  }),
});

function messageFor({
  pathStart,
  use,
}: PathFault<'own'>): 'callersScope' | 'callersCrate' | 'ownName' | 'nadeFunction' {
  if (pathStart.kind === 'bare')
    return nadePart(use) === 'function' && use.path.segments.length === 1 ? 'nadeFunction' : 'callersScope';
  if (pathStart.anchor === 'own-name') return 'ownName';
  return pathStart.anchor === 'crate' || use.path.root ? 'callersCrate' : 'callersScope';
}
