import { NEVER, type Condition } from '../../cfg/bdd.js';
import type { Crate } from '../crate.js';
import { Assumptions } from './assumptions.js';

/**
 * The part of `unknown` that counts. Unseen code under an option that nobody sets is no excuse for a lookup which is
 * `open` in the ordinary build too:
 *
 *     #[cfg(docsrs)] #[macro_use] mod absent;  // in a dependency
 */
export function whereExcused(crate: Crate, unknown: Condition, open: Condition): Condition {
  const { bdd, compileErrorCondition, session } = crate;
  if (!bdd.support(unknown).some(variable => session.configurations.meaning(variable).kind === 'custom'))
    return unknown;
  const assumptions = Assumptions.of(crate, 'anybody');
  const isUnset = (variable: number): boolean => assumptions.freedom(variable) === 'unset';
  const ordinarily = (condition: Condition): Condition =>
    bdd.substitute(condition, variable =>
      isUnset(variable)
        ? bdd.substitute(assumptions.withKnownValues(bdd.variable(variable)), each =>
            isUnset(each) ? NEVER : undefined,
          )
        : undefined,
    );
  return bdd.without(unknown, ordinarily(bdd.without(open, bdd.or(unknown, compileErrorCondition))));
}
