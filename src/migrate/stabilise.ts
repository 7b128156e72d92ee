import type { Outcome } from './outcome.js';
import type { Snapshot } from './snapshot.js';
export function stabilise(snapshot: Snapshot, _only: unknown): Outcome {
  return { snapshot, leftovers: [] };
}
