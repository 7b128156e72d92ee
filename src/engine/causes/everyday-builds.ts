/** The builds that the focused preset judges: any that a user can ask for, and those that the authors test every day. */
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { occurrenceOf, type Occurrence } from '../../resolve/faults/reachability.js';
import { ownFeaturesIn } from '../../resolve/own-part.js';

/** Whether it is a test, an example or a bench. */
export function isTestTarget({ target: { kind } }: Crate): boolean {
  return kind === 'test' || kind === 'example' || kind === 'bench';
}

/** Whether it occurs in a library, a binary or a build script that is built without its unit tests. */
export function occursOutsideTests(occurrence: Occurrence): boolean {
  const { crate, configuration } = occurrence;
  return !isTestTarget(crate) && (!configuration.isTest || occursWithin(occurrence, crate.bdd.not(crate.test)));
}

export function occursInEverydayBuild(occurrence: Occurrence): boolean {
  const { crate, isEverywhere } = occurrence;
  const { bdd, owner, session, target } = crate;
  // Whoever names a configuration with cargo's flags means that one.
  if (session.selection.requested) return true;
  const always = session.constraintsOf(owner).flatMap(({ kind, features }) => (kind === 'always' ? features : []));
  const occursByDefault = (): boolean =>
    occursWithin(occurrence, exactly(crate, ['default', ...target.requiredFeatures, ...always]));
  if (!occursOutsideTests(occurrence))
    return isEverywhere || occursByDefault() || occursWithin(occurrence, exactly(crate, owner.features.keys()));
  const usual = withoutLoneInternalFeatures(occurrence, always);
  return usual === ALWAYS || occursWithin(occurrence, bdd.without(usual, crate.test)) || occursByDefault();
}

/** In doubt, it does. */
export function occursWithin({ crate, failing, compiled, isEverywhere }: Occurrence, builds: Condition): boolean {
  const { bdd } = crate;
  // A fault that occurs wherever its code is compiled counts on any platform, and still must in fewer builds.
  const among = isEverywhere ? bdd.and(compiled, builds) : compiled;
  const part = bdd.and(failing, builds);
  return part === TOO_COMPLEX || among === TOO_COMPLEX || occurrenceOf(crate, part, among) !== undefined;
}

/** Where these features are on, with all that they imply, and no other. */
function exactly({ bdd, owner, session }: Crate, features: Iterable<string>): Condition {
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
      if (meaning.kind !== 'feature' || graph.othersMayEnable(owner, owner, meaning.feature, true)) return rest;
      const isOn = bdd.variable(variable);
      return enabled.has(meaning.feature) ? bdd.and(isOn, rest) : bdd.without(rest, isOn);
    }, ALWAYS);
}

/** Where each feature such as `_tls` that the fault depends on is on only because one that users know implies it. */
function withoutLoneInternalFeatures({ crate, failing }: Occurrence, always: readonly string[]): Condition {
  const { bdd, owner, session, target } = crate;
  const { configurations } = session;
  const graph = configurations.featureGraph(owner);
  const given = graph.closure([...target.requiredFeatures, ...always]);
  const isInternal = (name: string): boolean => name.startsWith('_');
  let alone = NEVER;
  for (const name of ownFeaturesIn(crate, failing).filter(each => isInternal(each) && !given.has(each))) {
    const impliers = [...owner.features.keys()].filter(other => !isInternal(other) && graph.closure([other]).has(name));
    const isImplied = bdd.any(impliers.map(other => configurations.feature(owner, other)));
    alone = bdd.or(alone, bdd.without(configurations.feature(owner, name), isImplied));
  }
  return bdd.not(alone);
}
