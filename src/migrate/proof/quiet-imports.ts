/** Deals with the imports that a revision leaves unused, where the revision itself must stand. */
import { groupBy } from '../../base/groups.js';
import type { Condition } from '../../cfg/bdd.js';
import { changeImport } from '../../fixes/edits/import-leaves.js';
import { removeImport } from '../../fixes/edits/import-removal.js';
import type { Import } from '../../resolve/types.js';
import { lastIdent } from '../../syntax/paths.js';
import type { Position } from '../../syntax/tokens.js';
import type { Trouble } from './proof.js';
import type { Snapshot } from './snapshot.js';

/** One that nothing uses goes. One that only some configurations or targets use allows that. */
export function quietImports(after: Snapshot, troubles: readonly Trouble[]): Snapshot {
  const unused = new Map<Import, Condition>();
  for (const { unusedImport } of troubles) if (unusedImport) unused.set(unusedImport.item, unusedImport.condition);
  const positionOf = ({ leaf }: Import): Position => lastIdent(leaf.path).position;
  const named = after.analysis.crates.flatMap(crate => crate.imports).filter(({ leaf }) => leaf.binding);
  const edits = [...groupBy(named, positionOf).values()].flatMap(instances => {
    if (!instances.some(item => unused.has(item))) return [];
    const isDead = instances.every(item => unused.get(item) === item.context.condition);
    const [item] = instances;
    return (isDead ? removeImport(item) : changeImport(item, { attributes: ['#[allow(unused_imports)]'] })) ?? [];
  });
  return edits.length > 0 && after.canEdit(edits) ? after.revise(edits) : after;
}
