import { memoize } from '../base/memoize.js';
import type { Package } from '../cargo/types.js';
import { NEVER, type Condition } from '../cfg/bdd.js';
import type { Crate } from './crate.js';

type Owned = Pick<Crate, 'bdd' | 'owner' | 'session'>;

const ownParts = new WeakMap<Crate['session'], Map<Package, Map<Condition, Condition>>>();

/** The condition as far as this package's own configuration decides it. */
export function ownPart({ bdd, owner, session }: Crate, condition: Condition): Condition {
  const byOwner = memoize(ownParts, session, () => new Map<Package, Map<Condition, Condition>>());
  return bdd.substitute(
    condition,
    variable => {
      const meaning = session.configurations.meaning(variable);
      return meaning.kind === 'feature' && meaning.package !== owner ? NEVER : undefined;
    },
    memoize(byOwner, owner, () => new Map<Condition, Condition>()),
  );
}

/** The features of the crate's own package on which the condition depends. */
export function ownFeaturesIn({ bdd, owner, session }: Owned, condition: Condition): string[] {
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

/** Of the features that each make the condition hold where `given` does, the one that switches on the least. */
export function narrowestFeatureFor(crate: Owned, condition: Condition, given: Condition): string | undefined {
  const { bdd, owner, session } = crate;
  const lacking = bdd.without(given, condition);
  return ownFeaturesIn(crate, condition)
    .filter(name => name !== 'default' && bdd.and(lacking, session.configurations.feature(owner, name)) === NEVER)
    .map(name => ({ name, breadth: breadthOf(crate, name) }))
    .sort((first, second) => first.breadth - second.breadth || (first.name < second.name ? -1 : 1))
    .at(0)?.name;
}

/** How many features it switches on, in the package and in its direct dependencies. */
function breadthOf({ owner, session: { configurations, graph } }: Owned, feature: string): number {
  const own = configurations.featureGraph(owner);
  const enabled = own.closure([feature]);
  return owner.dependencies.reduce((count, dependency) => {
    const asked = own.entriesFor(dependency.key).flatMap(entry => (enabled.has(entry.owner) && entry.feature) || []);
    const other = asked.length > 0 ? graph.locate(owner, dependency) : undefined;
    return count + (other ? configurations.featureGraph(other).closure(asked).size : 0);
  }, enabled.size);
}
