import { NEVER, type Condition } from '../cfg/bdd.js';
import type { Crate } from './crate.js';

/** The condition as far as this package's own configuration decides it. */
export function ownPart({ bdd, owner, session }: Crate, condition: Condition): Condition {
  return bdd.substitute(condition, variable => {
    const meaning = session.configurations.meaning(variable);
    return meaning.kind === 'feature' && meaning.package !== owner ? NEVER : undefined;
  });
}

/** The features of the crate's own package on which the condition depends. */
export function ownFeaturesIn({ bdd, owner, session }: Crate, condition: Condition): string[] {
  return bdd.support(condition).flatMap(variable => {
    const meaning = session.configurations.meaning(variable);
    return meaning.kind === 'feature' && meaning.package === owner ? meaning.feature : [];
  });
}

/** The fewest of those that the condition cannot hold without, less the ones that `given` has on anyway. Sorted. */
export function featuresNeededFor(crate: Crate, condition: Condition, given: Condition): string[] {
  const { bdd, owner, session } = crate;
  const needed = ownFeaturesIn(crate, condition).filter(name => {
    const isOn = session.configurations.feature(owner, name);
    return bdd.implies(condition, isOn) && !bdd.implies(given, isOn);
  });
  return session.configurations.featureGraph(owner).withoutImplied(needed).sort();
}
