import { NEVER, type Condition } from '../cfg/bdd.js';
import type { Crate } from './crate.js';

/** The condition as far as this package's own configuration decides it. */
export function ownPart({ bdd, owner, session }: Crate, condition: Condition): Condition {
  return bdd.substitute(condition, variable => {
    const meaning = session.configurations.meaning(variable);
    return meaning.kind === 'feature' && meaning.package !== owner ? NEVER : undefined;
  });
}
