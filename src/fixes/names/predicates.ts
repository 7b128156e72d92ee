import type { Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { spellCondition } from '../edits/conditions.js';

/** What a new `cfg` must say for code under `given` to be compiled just where the condition holds. `undefined` if none would. */
export function predicateFor(crate: Crate, condition: Condition, given: Condition): string | undefined {
  const predicate = spellCondition(crate, condition, given);
  return predicate === 'all()' || predicate === 'any()' ? undefined : predicate;
}
