/** One way to build one crate, and the simplest such way in which a condition holds. */
import type { TargetKind } from '../../cargo/types.js';
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition, type Variable } from '../../cfg/bdd.js';
import type { VariableMeaning } from '../../cfg/configurations.js';
import type { Crate } from '../crate.js';

/** Plain data, so it may outlive its analysis. `cargoCommand` spells it. */
export interface BuildConfiguration {
  /** As `cargo -p` takes it. */
  readonly package: string;
  readonly target: { readonly kind: TargetKind; readonly name: string };
  /** Sorted. None of them implies another, unless the user listed both. */
  readonly features: readonly string[];
  /** Also true of a package that has none. */
  readonly hasDefaultFeatures: boolean;
  readonly hasAllFeatures: boolean;
  /** `undefined` when any of the configured platforms will do. */
  readonly triple: string | undefined;
  /** A library or a binary, built with its unit tests. */
  readonly isTest: boolean;
  /** Without `debug_assertions`. */
  readonly isRelease: boolean;
  /** What `--cfg` must set. */
  readonly cfgs: readonly { readonly name: string; readonly value: string | undefined }[];
}

/** A plain build is the likeliest, then features, then the test harness, a release build and `--cfg`. */
const COSTS: Readonly<Record<VariableMeaning['kind'], number>> = {
  platform: 0,
  feature: 1,
  test: 1_000,
  release: 2_000,
  custom: 10_000,
};

/** `triples` are the platforms to try; `undefined` stands for any. The result is `undefined` when there is no such build. */
export function simplestConfiguration(
  crate: Crate,
  condition: Condition,
  triples: readonly string[] | undefined,
): BuildConfiguration | undefined {
  if (condition === NEVER || condition === TOO_COMPLEX) return undefined;
  const { platforms } = crate.session.configurations;
  const { selection } = crate.session;
  const candidates = triples ?? [...selection.platforms, platforms.example(condition) ?? selection.platforms[0]];
  const restricted = candidates.map(triple => platforms.restrict(condition, triple));
  const onAll = selection.platforms.reduce(
    (all, triple) => crate.bdd.and(all, platforms.restrict(condition, triple)),
    ALWAYS,
  );
  const first = restricted.findIndex(rest => rest !== NEVER);
  if (first < 0) return undefined;
  return onAll === NEVER || selection.requested?.target !== undefined
    ? configurationOn(candidates[first], crate, restricted[first])
    : configurationOn(undefined, crate, onAll);
}

/** `condition` says nothing of platforms. */
function configurationOn(
  triple: string | undefined,
  crate: Crate,
  condition: Condition,
): BuildConfiguration | undefined {
  const { owner, session, target } = crate;
  const { configurations, selection } = session;
  const { requested, options } = selection;
  const choice = chooseVariables(crate, condition);
  if (!choice) return undefined;
  const { meanings } = choice;
  const ofDependencies = target.requiredFeatures.filter(entry => entry.includes('/'));
  return {
    package: session.graph.specificationOf(owner),
    target: { kind: target.kind, name: target.name },
    features: [...new Set([...(requested?.features ?? choice.features), ...ofDependencies])].sort(),
    hasDefaultFeatures: requested ? !requested.noDefaultFeatures : choice.hasDefaultFeatures,
    hasAllFeatures: requested?.allFeatures ?? false,
    triple,
    isTest:
      meanings.some(meaning => meaning.kind === 'test') ||
      (crate.test === configurations.test && options.some(option => option.name === 'test')),
    isRelease: meanings.some(meaning => meaning.kind === 'release'),
    cfgs: [
      ...options.filter(option => option.name !== 'test'),
      ...meanings.filter(meaning => meaning.kind === 'custom').map(({ name, value }) => ({ name, value })),
    ],
  };
}

/** The cheapest variables to set, and the package's features among them. */
function chooseVariables(
  { bdd, owner, session: { configurations } }: Crate,
  condition: Condition,
): { meanings: VariableMeaning[]; features: string[]; hasDefaultFeatures: boolean } | undefined {
  const graph = configurations.featureGraph(owner);
  const defaults = graph.closure(['default']);
  const ownFeature = (variable: Variable): string | undefined => {
    const meaning = configurations.meaning(variable);
    return meaning.kind === 'feature' && meaning.package === owner ? meaning.feature : undefined;
  };
  const cost = (variable: Variable): number => COSTS[configurations.meaning(variable).kind];
  const byDefault = bdd.substitute(condition, variable =>
    defaults.has(ownFeature(variable) ?? '') ? ALWAYS : undefined,
  );
  const least = bdd.witness(condition, cost);
  if (!least) return undefined;
  const extras = (variables: readonly Variable[]): number =>
    variables.filter(variable => ownFeature(variable) === undefined).length;
  const namesOf = (variables: readonly Variable[]): string[] =>
    graph.withoutImplied(variables.flatMap(variable => ownFeature(variable) ?? []));
  // A build without the default features is less often tried, and so may stop on something else first.
  const withDefaults = bdd.witness(byDefault, cost);
  const usesDefaults =
    withDefaults !== undefined &&
    extras(withDefaults) <= extras(least) &&
    namesOf(withDefaults).length <= namesOf(least).length;
  const chosen = usesDefaults ? withDefaults : least;
  return {
    meanings: chosen.map(variable => configurations.meaning(variable)),
    features: namesOf(chosen),
    hasDefaultFeatures: usesDefaults || defaults.size === 0,
  };
}
