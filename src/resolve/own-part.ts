import { cachesByOwner, memoize } from '../base/memoize.js';
import type { Package } from '../cargo/types.js';
import { NEVER, type Condition } from '../cfg/bdd.js';
import type { Crate } from './crate.js';

type Owned = Pick<Crate, 'bdd' | 'owner' | 'session'>;

const ownPartsOf = cachesByOwner<Crate['session'], Package, Map<Condition, Condition>>();

/** The condition as far as this package's own configuration decides it. */
export function ownPart({ bdd, owner, session }: Crate, condition: Condition): Condition {
  const byOwner = ownPartsOf(session);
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

export interface NarrowestFeature {
  readonly name: string;
  /** The others that would do all switch on what it does, as `ui = ["engine/ui"]` does `sprite = ["engine/sprite"]`. */
  readonly isBelowAll: boolean;
  /** All that would do, less those that imply another of them. */
  readonly alternatives: readonly string[];
}

/** Of the features that each make the condition hold where `given` does, the one that switches on the least. */
export function narrowestFeatureFor(
  crate: Owned,
  condition: Condition,
  given: Condition,
): NarrowestFeature | undefined {
  const { bdd, owner, session } = crate;
  const lacking = bdd.without(given, condition);
  const candidates = ownFeaturesIn(crate, condition)
    .filter(name => name !== 'default' && bdd.and(lacking, session.configurations.feature(owner, name)) === NEVER)
    .map(name => ({ name, effects: effectsOf(crate, name) }))
    .sort((first, second) => first.effects.size - second.effects.size || (first.name < second.name ? -1 : 1));
  if (candidates.length === 0) return undefined;
  const [{ name, effects }] = candidates;
  const isBelowAll = effects.size > 0 && candidates.every(other => [...effects].every(each => other.effects.has(each)));
  const names = new Set(candidates.map(each => each.name));
  const inOrder = [...owner.features.keys()].filter(each => names.has(each));
  return { name, isBelowAll, alternatives: session.configurations.featureGraph(owner).weakestOf(inOrder) };
}

/** The other features that it switches on, in the package and in its direct dependencies. */
function effectsOf({ owner, session: { configurations, graph } }: Owned, feature: string): Set<string> {
  const own = configurations.featureGraph(owner);
  const enabled = own.closure([feature]);
  const inDependencies = owner.dependencies.flatMap(dependency => {
    const asked = own.entriesFor(dependency.key).flatMap(entry => (enabled.has(entry.owner) && entry.feature) || []);
    const other = asked.length > 0 ? graph.locate(owner, dependency) : undefined;
    return other ? [...configurations.featureGraph(other).closure(asked)].map(name => `${dependency.key}/${name}`) : [];
  });
  return new Set([...enabled, ...inDependencies].filter(name => name !== feature));
}
