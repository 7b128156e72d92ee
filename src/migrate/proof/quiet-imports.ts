/** Deals with the imports that a revision leaves unused, where the revision itself must stand. */
import { groupBy } from '../../base/groups.js';
import type { Condition } from '../../cfg/bdd.js';
import { changeImport } from '../../fixes/edits/import-leaves.js';
import { removeImport } from '../../fixes/edits/import-removal.js';
import type { Import } from '../../resolve/types.js';
import type { Position } from '../../syntax/tokens.js';
import type { Trouble } from './proof.js';
import type { Snapshot } from './snapshot.js';

export interface UnusedImport {
  readonly item: Import;
  /** Where it is unused. */
  readonly condition: Condition;
  /** It may be used there after all, as a trait is by a call of its method. */
  readonly isDoubtful?: boolean;
}

/** One that nothing uses goes. One that only some configurations or targets use, or that may be used, allows that. */
export function quietImports(
  after: Snapshot,
  troubles: readonly Trouble[],
  others: readonly UnusedImport[] = [],
): Snapshot {
  const found = [...others, ...troubles.flatMap(({ unusedImport }): UnusedImport | [] => unusedImport ?? [])];
  const unused = new Map(found.map(each => [each.item, each]));
  const positionOf = ({ node, leaf }: Import): Position => node.tokens.position(leaf.start);
  const imports = after.analysis.crates.flatMap(crate => crate.imports);
  const edits = [...groupBy(imports, positionOf).values()].flatMap(instances => {
    if (!instances.some(item => unused.has(item))) return [];
    const isDead = instances.every(
      item => unused.get(item)?.condition === item.context.condition && !unused.get(item)?.isDoubtful,
    );
    const [item] = instances;
    return (isDead ? removeImport(item) : changeImport(item, { attributes: ['#[allow(unused_imports)]'] })) ?? [];
  });
  return edits.length > 0 && after.canEdit(edits) ? after.revise(edits) : after;
}
