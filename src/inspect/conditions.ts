/** Conditions as the views of this layer show them. */
import type { Condition } from '../cfg/bdd.js';
import { spellCondition } from '../fixes/edits/conditions.js';
import type { Crate } from '../resolve/crate.js';
import type { WalkContext } from '../resolve/types.js';

/** `cfg(..)`, or words where no predicate will do; `undefined` when the condition holds throughout `given`. */
export function describeCondition(
  crate: Crate,
  condition: Condition,
  given: Condition,
  near: readonly WalkContext[],
): string | undefined {
  if (crate.bdd.implies(given, condition)) return undefined;
  const predicate = spellCondition(crate, condition, given, near);
  if (predicate === 'all()') return undefined;
  if (predicate === 'any()') return "a configuration that this package's own flags do not give";
  return predicate === undefined ? 'some configurations' : `cfg(${predicate})`;
}
