import type { Outcome } from './outcome.js';
import type { Snapshot } from './snapshot.js';
export function exportMacros(snapshot: Snapshot, _names: readonly string[]): Outcome {
  return { snapshot, leftovers: [] };
}
