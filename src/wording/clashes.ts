/** Two declarations that meet only where two features are both on. */
import type { Occurrence } from '../resolve/faults/reachability.js';
import { featuresNeededFor } from '../resolve/own-part.js';

/** The features that clash, as a cause; `undefined` where it takes fewer than two. */
export function clashCause({
  crate,
  failing,
  compiled,
  isEverywhere,
  configuration,
}: Occurrence): string[] | undefined {
  // With `any(..)` on one side no feature is needed, and the simplest failing build names a pair.
  const pair = [featuresNeededFor(crate, failing, compiled), configuration.features].find(({ length }) => length > 1);
  return pair && !isEverywhere ? ['features', ...pair] : undefined;
}

/** A sentence to append to the help. */
export function clashAdvice(occurrence: Occurrence): string {
  return clashCause(occurrence)
    ? ' If those features are never meant together, list them under `at-most-one-of` in macroscope.toml.'
    : '';
}
