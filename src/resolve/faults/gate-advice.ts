/** For a name that is compiled out: which `cfg` removes it, in which crate, and which features would bring it back. */
import { distinct } from '../../base/groups.js';
import { cachesByOwner, memoize } from '../../base/memoize.js';
import type { Dependency, Package } from '../../cargo/types.js';
import { ALWAYS, NEVER, type Condition, type Variable } from '../../cfg/bdd.js';
import { isInternalFeature } from '../../cfg/features.js';
import type { Crate } from '../crate.js';
import { narrowestFeatureFor, ownFeaturesIn } from '../own-part.js';
import type { Session } from '../session.js';
import type { Binding } from '../types.js';
import type { BuildConfiguration } from './build-configuration.js';
import { gatesOn, type Gate } from './gates.js';
import { isInTestBuild, type Occurrence } from './reachability.js';

/** One way in which the name is there, in some configuration. */
export interface Provision {
  readonly condition: Condition;
  readonly gates: readonly Gate[];
}

export interface GateAdvice {
  /** For each provision, the gate that is shut in the failing build. Empty if one of them has none to show. */
  readonly gates: readonly Gate[];
  /** The package's own features that would mend that build. */
  readonly ownFeatures: readonly string[];
  /** In place of those: three or more of which any one would, as where each chip is a feature. */
  readonly choice: readonly string[];
  /** The features of a direct dependency that would. */
  readonly dependencyFeatures: { readonly dependency: Dependency; readonly features: readonly string[] } | undefined;
  /** The package's own feature without which the faulty code is not compiled, and which could imply the others. */
  readonly codeFeature: string | undefined;
}

/** `candidates` are what the name resolves to under `ALWAYS`. */
export function provisionsOf(crate: Crate, candidates: readonly Binding[]): Provision[] {
  return candidates.map(candidate => ({ condition: candidate.condition, gates: gatesOn(crate, candidate) }));
}

/** The name is there where all the gates are open. */
export function provisionBehind({ bdd }: Crate, gates: readonly Gate[]): Provision {
  return { condition: gates.reduce((all, { holds }) => bdd.and(all, holds), ALWAYS), gates };
}

export function adviseOn(occurrence: Occurrence, provisions: readonly Provision[]): GateAdvice {
  const { crate, compiled } = occurrence;
  const { bdd } = crate;
  const build = FailingBuild.of(occurrence);
  const gates = provisions.map(provision => build.shutGate(provision.gates, occurrence.failing));
  const available = bdd.any(provisions.map(provision => provision.condition));
  const { ownFeatures, choice } = build.ownFeaturesFor(available);
  const dependencyFeatures =
    choice.length > 0 ? undefined : build.dependencyFeaturesFor(available, crate.externs.dependencies);
  const identity = (gate: Gate): string => `${gate.crate.number} ${gate.predicate ?? gate.dependency?.key}`;
  return {
    gates: gates.every(gate => gate !== undefined) ? distinct(gates, identity) : [],
    ownFeatures,
    choice,
    dependencyFeatures,
    // What a test needs is no reason for one feature to imply another.
    codeFeature: isInTestBuild(occurrence) && !dependencyFeatures ? undefined : build.featureBehind(compiled),
  };
}

/** Of the gate's own package, if they are all that it asks for: any one of them opens it. */
export function featuresOpening({ crate, dependency, feature }: Gate): string[] {
  const { owner, session } = crate;
  const graph = session.configurations.featureGraph(owner);
  if (dependency?.isOptional && dependency.platform === undefined) {
    const enablers = graph.entriesFor(dependency.key).filter(entry => entry.enablesDependency);
    const all = new Set(enablers.map(entry => entry.owner));
    // `full = ["json", "serde/std"]` adds nothing to `json = ["dep:serde"]`.
    return [...all].filter(name => ![...graph.closure([name])].some(other => other !== name && all.has(other)));
  }
  return feature !== undefined && owner.features.has(feature) ? [feature] : [];
}

type OwnFeatures = Pick<GateAdvice, 'ownFeatures' | 'choice'>;

const LEAST_CHOICE = 3;
const buildsOf = cachesByOwner<Session, string, FailingBuild>();

/** The variables as a configuration sets them. Thousands of faults may share one, so each answer is kept. */
class FailingBuild {
  private readonly enabled: ReadonlySet<string>;
  private readonly restricted = new Map<Package | undefined, Map<Condition, Condition>>();
  private readonly ownFeatures = new Map<Condition, OwnFeatures>();

  private constructor(
    private readonly crate: Pick<Crate, 'bdd' | 'owner' | 'session'>,
    private readonly configuration: BuildConfiguration,
  ) {
    const { features, hasAllFeatures, hasDefaultFeatures } = configuration;
    const named = hasAllFeatures
      ? crate.owner.features.keys()
      : [...features, ...(hasDefaultFeatures ? ['default'] : [])];
    this.enabled = crate.session.configurations.featureGraph(crate.owner).closure(named);
  }

  static of({ crate: { bdd, owner, session }, configuration }: Occurrence): FailingBuild {
    const known = buildsOf(session);
    const key = JSON.stringify({ ...configuration, target: undefined });
    return memoize(known, key, () => new FailingBuild({ bdd, owner, session }, configuration));
  }

  /** Best is one that explains every failing configuration, and not just this one, and one in the source. */
  shutGate(all: readonly Gate[], failing: Condition): Gate | undefined {
    const { bdd } = this.crate;
    const gates = [...all.filter(gate => gate.written), ...all.filter(gate => !gate.written)];
    const shut = gates.filter(({ holds }) => this.restrict(holds, undefined) === NEVER);
    return (
      shut.find(({ holds }) => bdd.and(failing, holds) === NEVER) ??
      shut.at(0) ??
      gates.find(({ holds }) => !bdd.implies(failing, holds))
    );
  }

  ownFeaturesFor(condition: Condition): OwnFeatures {
    return memoize(this.ownFeatures, condition, () => {
      const { owner, session } = this.crate;
      const given = session.configurations.requiring(owner, [...this.enabled]);
      const fewest = this.featuresFor(condition, owner);
      const narrowest = fewest.length === 1 && narrowestFeatureFor(this.crate, this.restrict(condition, owner), given);
      // No code is put under `cfg(feature = "default")`.
      if (!narrowest) return { ownFeatures: fewest.includes('default') ? [] : fewest, choice: [] };
      const isChoice = !narrowest.isBelowAll && narrowest.alternatives.length >= LEAST_CHOICE;
      return isChoice
        ? { ownFeatures: [], choice: narrowest.alternatives }
        : { ownFeatures: [narrowest.name], choice: [] };
    });
  }

  dependencyFeaturesFor(condition: Condition, dependencies: readonly Dependency[]): GateAdvice['dependencyFeatures'] {
    const { bdd, owner, session } = this.crate;
    const packages = bdd.support(condition).flatMap(variable => {
      const meaning = session.configurations.meaning(variable);
      return meaning.kind === 'feature' && meaning.package !== owner ? meaning.package : [];
    });
    for (const other of new Set(packages)) {
      const dependency = dependencies.find(
        entry => entry.packageName === other.name && session.graph.locate(owner, entry) === other,
      );
      const features = dependency ? this.featuresFor(condition, other).map(name => publicName(other, name)) : [];
      // A feature such as `_tls` is not for dependents to name.
      if (dependency && features.length > 0 && !features.some(isInternalFeature)) return { dependency, features };
    }
    return undefined;
  }

  /** Under `any(feature = "http", feature = "https")` it is the one that is on, and not what both imply. */
  featureBehind(compiled: Condition): string | undefined {
    const { bdd, owner, session } = this.crate;
    const { configurations } = session;
    const graph = configurations.featureGraph(owner);
    const mentioned = ownFeaturesIn(this.crate, compiled);
    const needed = mentioned.filter(name => bdd.implies(compiled, configurations.feature(owner, name)));
    const last = graph.withoutImplied(needed).at(-1);
    const refines = (name: string): boolean =>
      last !== undefined && name !== last && this.enabled.has(name) && graph.closure([name]).has(last);
    return graph.withoutImplied(mentioned.filter(refines)).at(-1) ?? last;
  }

  /** The fewest features of the package that make the condition hold, all else being as it is. */
  private featuresFor(condition: Condition, owner: Package): string[] {
    const { bdd, session } = this.crate;
    const { configurations } = session;
    const names = (bdd.witness(this.restrict(condition, owner), () => 1) ?? []).flatMap(variable => {
      const meaning = configurations.meaning(variable);
      return meaning.kind === 'feature' ? meaning.feature : [];
    });
    return configurations.featureGraph(owner).withoutImplied(names);
  }

  /** Leaves only the features of `free` that are off. */
  private restrict(condition: Condition, free: Package | undefined): Condition {
    const { bdd, owner, session } = this.crate;
    const { configurations, selection } = session;
    const { triple, isTest, isRelease, cfgs } = this.configuration;
    const valueOf = (variable: Variable): boolean | undefined => {
      const meaning = configurations.meaning(variable);
      if (meaning.kind === 'custom') return cfgs.some(cfg => cfg.name === meaning.name && cfg.value === meaning.value);
      if (meaning.kind !== 'feature') return meaning.kind === 'test' ? isTest : isRelease;
      if (meaning.package === owner && this.enabled.has(meaning.feature)) return true;
      return meaning.package === free ? undefined : false;
    };
    return bdd.substitute(
      configurations.platforms.restrict(condition, triple ?? selection.platforms[0]),
      variable => {
        const value = valueOf(variable);
        return value === undefined ? undefined : value ? ALWAYS : NEVER;
      },
      memoize(this.restricted, free, () => new Map<Condition, Condition>()),
    );
  }
}

/** Users write `derive`, and not the optional dependency that `derive = ["serde_derive"]` stands for. */
export function publicName({ features }: Package, feature: string): string {
  if (features.get(feature)?.join() !== `dep:${feature}`) return feature;
  return [...features].find(([name, entries]) => name !== 'default' && entries.join() === feature)?.[0] ?? feature;
}
