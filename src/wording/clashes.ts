/** Two declarations that meet only where two features are both on. */
import type { Occurrence } from '../resolve/faults/reachability.js';

/** The features that clash, as a cause; `undefined` where it takes fewer than two. */
export function clashCause({ isEverywhere, configuration: { features } }: Occurrence): string[] | undefined {
  return !isEverywhere && features.length > 1 ? ['features', ...features] : undefined;
}

/** A sentence to append to the help. */
export function clashAdvice(occurrence: Occurrence): string {
  return clashCause(occurrence)
    ? ' If those features are never meant together, list them under `at-most-one-of`, as `macroscope --init` does.'
    : '';
}
