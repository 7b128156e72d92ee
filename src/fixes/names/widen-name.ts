/** The fix for a name that is not visible enough. */
import type { Fix } from '../../base/edit.js';
import type { NameFaultOf } from '../../names/types.js';
import type { Declaration } from '../../resolve/types.js';
import { Namespace } from '../../syntax/namespaces.js';
import { identText } from '../../syntax/paths.js';
import { fixOf } from '../kit/edits.js';
import { widen } from '../kit/widen.js';

/** Within the crate it is safe. `pub` adds to the public API. */
export function widenNameFixes(fault: NameFaultOf<'private' | 'narrow-reexport'>): Fix[] {
  const { use, ident } = fault;
  const { step } = fault.kind === 'private' ? fault.inaccessible : fault.source;
  if (step.type !== 'item' && step.type !== 'import' && step.type !== 'extern-crate') return [];
  if (step.context.scope.crate !== use.context.scope.crate) return [];
  const isPublic = fault.kind === 'narrow-reexport' && use.item?.visibility === undefined;
  // A wider import needs a wider source in turn.
  const isSafe = !isPublic && step.type === 'item' && !isGlobbed(step);
  const visibility = isPublic ? 'pub' : 'pub(crate)';
  return fixOf(`Make \`${identText(ident)}\` \`${visibility}\``, isSafe ? 'safe' : 'unsafe', widen(step, visibility));
}

/** A glob of the item's module would start to bring it in, where it may clash or shadow. */
function isGlobbed({ context: { scope: home } }: Declaration): boolean {
  const { imports, lookup } = home.crate;
  return imports.some(
    item =>
      !item.leaf.binding &&
      !home.contains(item.context.scope) &&
      lookup.members.imported(item, Namespace.Type).some(({ entity }) => entity === home),
  );
}
