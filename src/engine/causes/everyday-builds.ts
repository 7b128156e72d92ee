/** The builds that the focused preset judges: any that a user can ask for, and those that the authors test every day. */
import { cachesByOwner, memoize } from '../../base/memoize.js';
import { isTestTarget } from '../../cargo/types.js';
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition } from '../../cfg/bdd.js';
import { isInternalFeature } from '../../cfg/features.js';
import type { Crate } from '../../resolve/crate.js';
import { occurrenceOf, type Occurrence } from '../../resolve/faults/reachability.js';
import { ownFeaturesIn } from '../../resolve/own-part.js';

const everyday = new WeakMap<Occurrence, boolean>();
const exactBuildsOf = cachesByOwner<Crate['session'], string, Condition>();

/** Whether it occurs in a library, a binary or a build script that is built without its unit tests. */
export function occursOutsideTests(occurrence: Occurrence): boolean {
  const { crate, configuration } = occurrence;
  return !isTestTarget(crate.target) && (!configuration.isTest || occursWithin(occurrence, crate.bdd.not(crate.test)));
}

export function occursInEverydayBuild(occurrence: Occurrence): boolean {
  return memoize(everyday, occurrence, () => findInEverydayBuild(occurrence));
}

function findInEverydayBuild(occurrence: Occurrence): boolean {
  const { crate, isEverywhere } = occurrence;
  const { bdd, owner, session } = crate;
  // Whoever names a configuration with cargo's flags means that one.
  if (session.selection.requested) return true;
  const inTests = !occursOutsideTests(occurrence);
  const occursWith = (features: readonly string[]): boolean => {
    const builds = exactly(crate, features, inTests);
    return occursWithin(occurrence, inTests ? builds : bdd.without(builds, crate.test));
  };
  const occursByDefault = (): boolean => occursWith(['default', ...givenFeatures(crate)]);
  if (inTests) return isEverywhere || occursByDefault() || occursWith([...owner.features.keys()]);
  const usual = withoutLoneInternalFeatures(occurrence);
  return usual === ALWAYS || occursWithin(occurrence, bdd.without(usual, crate.test)) || occursByDefault();
}

/** The simplest failing build may switch on `_tls` by itself. This is one that a user would ask for, if there is any. */
export function everydayCommand(occurrence: Occurrence): string {
  const { crate, configuration, command } = occurrence;
  if (crate.session.selection.requested || !configuration.features.some(isInternalFeature)) return command;
  const narrowed = within(occurrence, withoutLoneInternalFeatures(occurrence));
  return occurrenceOf(crate, ...narrowed)?.command ?? command;
}

/** In doubt, it does. */
export function occursWithin(occurrence: Occurrence, builds: Condition): boolean {
  const narrowed = within(occurrence, builds);
  return narrowed.includes(TOO_COMPLEX) || occurrenceOf(occurrence.crate, ...narrowed) !== undefined;
}

function within(
  { crate: { bdd }, failing, compiled, isEverywhere }: Occurrence,
  builds: Condition,
): [failing: Condition, compiled: Condition] {
  // A fault that occurs wherever its code is compiled counts on any platform, and still must in fewer builds.
  return [bdd.and(failing, builds), isEverywhere ? bdd.and(compiled, builds) : compiled];
}

/** Those that every build of the target has. */
function givenFeatures({ owner, session, target }: Crate): string[] {
  const always = session.constraintsOf(owner).flatMap(({ kind, features }) => (kind === 'always' ? features : []));
  return [...target.requiredFeatures, ...always];
}

/** Where these features are on, with all that they imply, and no other. */
function exactly(crate: Crate, features: readonly string[], inTests: boolean): Condition {
  const known = exactBuildsOf(crate.session);
  return memoize(known, [inTests, ...features].join(), () => findExactly(crate, features, inTests));
}

function findExactly({ bdd, owner, session }: Crate, features: readonly string[], inTests: boolean): Condition {
  const { configurations, graph } = session;
  const enabled = configurations.featureGraph(owner).closure(features);
  const variables = new Set(
    [...owner.features.keys()].flatMap(name => bdd.support(configurations.feature(owner, name))),
  );
  return [...variables]
    .sort((first, second) => second - first)
    .reduce((rest, variable) => {
      const meaning = configurations.meaning(variable);
      // A dev-dependency that leads back to the package may switch a feature on, whatever the flags say.
      if (meaning.kind !== 'feature' || graph.othersMayEnable(owner, owner, meaning.feature, inTests)) return rest;
      const isOn = bdd.variable(variable);
      return enabled.has(meaning.feature) ? bdd.and(isOn, rest) : bdd.without(rest, isOn);
    }, ALWAYS);
}

/** Where each feature such as `_tls` that the fault depends on is on only because one that users know implies it. */
function withoutLoneInternalFeatures({ crate, failing }: Occurrence): Condition {
  const { bdd, owner, session } = crate;
  const { configurations } = session;
  const graph = configurations.featureGraph(owner);
  const given = graph.closure(givenFeatures(crate));
  let alone = NEVER;
  for (const name of ownFeaturesIn(crate, failing).filter(each => isInternalFeature(each) && !given.has(each))) {
    const impliers = [...owner.features.keys()].filter(
      other => !isInternalFeature(other) && graph.closure([other]).has(name),
    );
    const isImplied = bdd.any(impliers.map(other => configurations.feature(owner, other)));
    alone = bdd.or(alone, bdd.without(configurations.feature(owner, name), isImplied));
  }
  return bdd.not(alone);
}
