import { cachesByOwner, memoize } from '../../base/memoize.js';
import type { Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { spellCondition } from '../edits/conditions.js';

const spelledOf = cachesByOwner<Crate, string, string | undefined>();

/**
 * What a new `cfg` must say for code under `given` to be compiled just where the condition holds. `undefined` if none
 * would. One gate has many uses, so each answer is kept.
 */
export function predicateFor(crate: Crate, condition: Condition, given: Condition): string | undefined {
  const known = spelledOf(crate);
  return memoize(known, `${condition} ${given}`, () => {
    const predicate = spellCondition(crate, condition, given);
    return predicate === 'all()' || predicate === 'any()' ? undefined : predicate;
  });
}
