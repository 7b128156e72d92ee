/** Applies, of several changes that stand alone, as many as can be proved. */
import type { Edit } from '../../base/edit.js';
import type { ModelName } from '../../resolve/visibility-models.js';
import { troublesOf } from './proof.js';
import type { Snapshot } from './snapshot.js';

export interface Change {
  readonly edits: readonly Edit[];
}

/** A batch that fails is halved, so a few bad changes among many cost few analyses. `model` is the result's. */
export function applyProvable<Each extends Change>(
  before: Snapshot,
  changes: readonly Each[],
  model?: ModelName,
): { snapshot: Snapshot; rejected: Each[] } {
  const accepted = new Set<Each>();
  let snapshot = before;
  const attempt = (batch: readonly Each[]): void => {
    if (batch.length === 0) return;
    const after = before.revise(
      [...accepted, ...batch].flatMap(change => change.edits),
      model,
    );
    if (troublesOf(before, after).length === 0) {
      snapshot = after;
      for (const change of batch) accepted.add(change);
    } else if (batch.length > 1) {
      attempt(batch.slice(0, batch.length >> 1));
      attempt(batch.slice(batch.length >> 1));
    }
  };
  attempt(changes.filter(({ edits }) => before.canEdit(edits)));
  return { snapshot, rejected: changes.filter(change => !accepted.has(change)) };
}
