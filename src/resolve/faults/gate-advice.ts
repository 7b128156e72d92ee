/** For a name that is compiled out: which `cfg` removes it, in which crate, and which features would bring it back. */
import { distinct } from '../../base/groups.js';
import type { Dependency, Package } from '../../cargo/types.js';
import { ALWAYS, NEVER, type Condition, type Variable } from '../../cfg/bdd.js';
import type { Crate } from '../crate.js';
import type { Binding } from '../types.js';
import { gatesOn, type Gate } from './gates.js';
import type { Occurrence } from './reachability.js';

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
  const { bdd, owner } = crate;
  const build = new FailingBuild(occurrence);
  const gates = provisions.map(provision => build.shutGate(provision.gates));
  const available = bdd.any(provisions.map(provision => provision.condition));
  const identity = (gate: Gate): string => `${gate.crate.number} ${gate.predicate ?? gate.dependency?.key}`;
  return {
    gates: gates.every(gate => gate !== undefined) ? distinct(gates, identity) : [],
    ownFeatures: build.featuresFor(available, owner),
    dependencyFeatures: build.dependencyFeaturesFor(available),
    codeFeature: featureBehind(crate, compiled),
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

/** The variables as the occurrence's configuration sets them. */
class FailingBuild {
  private readonly crate: Crate;
  private readonly enabled: ReadonlySet<string>;

  constructor(private readonly occurrence: Occurrence) {
    const { crate, configuration } = occurrence;
    const { features, hasAllFeatures, hasDefaultFeatures } = configuration;
    const named = hasAllFeatures
      ? crate.owner.features.keys()
      : [...features, ...(hasDefaultFeatures ? ['default'] : [])];
    this.crate = crate;
    this.enabled = crate.session.configurations.featureGraph(crate.owner).closure(named);
  }

  /** Best is one that explains every failing configuration, and not just this one, and one in the source. */
  shutGate(all: readonly Gate[]): Gate | undefined {
    const { bdd } = this.crate;
    const gates = [...all.filter(gate => gate.written), ...all.filter(gate => !gate.written)];
    const shut = gates.filter(({ holds }) => this.restrict(holds, undefined) === NEVER);
    const { failing } = this.occurrence;
    return (
      shut.find(({ holds }) => bdd.and(failing, holds) === NEVER) ??
      shut.at(0) ??
      gates.find(({ holds }) => !bdd.implies(failing, holds))
    );
  }

  /** The fewest features of the package that make the condition hold, all else being as it is. */
  featuresFor(condition: Condition, owner: Package): string[] {
    const { bdd, session } = this.crate;
    const { configurations } = session;
    const names = (bdd.witness(this.restrict(condition, owner), () => 1) ?? []).flatMap(variable => {
      const meaning = configurations.meaning(variable);
      return meaning.kind === 'feature' ? meaning.feature : [];
    });
    return configurations.featureGraph(owner).withoutImplied(names);
  }

  dependencyFeaturesFor(condition: Condition): GateAdvice['dependencyFeatures'] {
    const { bdd, externs, owner, session } = this.crate;
    const packages = bdd.support(condition).flatMap(variable => {
      const meaning = session.configurations.meaning(variable);
      return meaning.kind === 'feature' && meaning.package !== owner ? meaning.package : [];
    });
    for (const other of new Set(packages)) {
      const dependency = externs.dependencies.find(
        entry => entry.packageName === other.name && session.graph.locate(owner, entry) === other,
      );
      const features = dependency ? this.featuresFor(condition, other).map(name => publicName(other, name)) : [];
      if (dependency && features.length > 0) return { dependency, features };
    }
    return undefined;
  }

  /** Leaves only the features of `free` that are off. */
  private restrict(condition: Condition, free: Package | undefined): Condition {
    const { bdd, owner, session } = this.crate;
    const { configurations, selection } = session;
    const { triple, isTest, isRelease, cfgs } = this.occurrence.configuration;
    const valueOf = (variable: Variable): boolean | undefined => {
      const meaning = configurations.meaning(variable);
      if (meaning.kind === 'custom') return cfgs.some(cfg => cfg.name === meaning.name && cfg.value === meaning.value);
      if (meaning.kind !== 'feature') return meaning.kind === 'test' ? isTest : isRelease;
      if (meaning.package === owner && this.enabled.has(meaning.feature)) return true;
      return meaning.package === free ? undefined : false;
    };
    return bdd.substitute(configurations.platforms.restrict(condition, triple ?? selection.platforms[0]), variable => {
      const value = valueOf(variable);
      return value === undefined ? undefined : value ? ALWAYS : NEVER;
    });
  }
}

/** Users write `derive`, and not the optional dependency that `derive = ["serde_derive"]` stands for. */
export function publicName({ features }: Package, feature: string): string {
  if (features.get(feature)?.join() !== `dep:${feature}`) return feature;
  return [...features].find(([name, entries]) => name !== 'default' && entries.join() === feature)?.[0] ?? feature;
}

function featureBehind({ bdd, owner, session: { configurations } }: Crate, compiled: Condition): string | undefined {
  const needed = bdd.support(compiled).flatMap(variable => {
    const meaning = configurations.meaning(variable);
    const isNeeded =
      meaning.kind === 'feature' && meaning.package === owner && bdd.implies(compiled, bdd.variable(variable));
    return isNeeded ? meaning.feature : [];
  });
  return configurations.featureGraph(owner).withoutImplied(needed).at(-1);
}
