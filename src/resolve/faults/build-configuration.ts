/** One way to build one crate, and the simplest such way in which a condition holds. */
import { cachesByOwner, memoize } from '../../base/memoize.js';
import type { CfgOption, PackageLocation, TargetKind } from '../../cargo/types.js';
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition, type Variable } from '../../cfg/bdd.js';
import type { VariableMeaning } from '../../cfg/configurations.js';
import type { Crate } from '../crate.js';

/** Plain data, so it may outlive its analysis. `cargoCommand` spells it. */
export interface BuildConfiguration extends PackageLocation {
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
  /** A build script or a procedural macro: `triple` is then the machine that runs cargo. */
  readonly isForHost: boolean;
  /** A library or a binary, built with its unit tests. */
  readonly isTest: boolean;
  /** Without `debug_assertions`. */
  readonly isRelease: boolean;
  /** One that has that setting; `undefined` when none will do as it stands. */
  readonly profile: string | undefined;
  /** What `--cfg` must set. */
  readonly cfgs: readonly CfgOption[];
  /** Cargo's config has `rustflags` under `[target]`, beside which those of `[build]` do not count. */
  readonly hasTargetRustflags: boolean;
}

/** A plain build is the likeliest, then features, then the test harness, a release build and `--cfg`. */
const COSTS: Readonly<Record<VariableMeaning['kind'], number>> = {
  platform: 0,
  feature: 1,
  test: 1_000,
  release: 2_000,
  custom: 10_000,
};

/** A fault is weighed under several assumptions, which as a rule leave the same condition. */
const choicesIn = cachesByOwner<Crate['session'], string, ReturnType<typeof chooseVariables>>();

/** `undefined` when there is no such build on those platforms. */
export function simplestConfiguration(
  crate: Crate,
  condition: Condition,
  among: 'checked' | 'any',
): BuildConfiguration | undefined {
  if (condition === NEVER || condition === TOO_COMPLEX) return undefined;
  const { bdd, noStd, session, target, test } = crate;
  if (!session.selection.defaultsToBareMetal) return configurationAmong(among, crate, condition, false);
  // The test harness needs `std` too.
  const bare = bdd.without(noStd, target.hasHarness ? test : NEVER);
  // Firmware need not build for the host at all, so there only what fails on every platform counts.
  const isPlatform = (variable: Variable): boolean => session.configurations.meaning(variable).kind === 'platform';
  const hosted = noStd === NEVER || among === 'any' ? condition : bdd.forAll(condition, isPlatform);
  return (
    configurationAmong(among, crate, bdd.and(condition, bare), false) ??
    configurationAmong(among, crate, bdd.without(hosted, bare), true)
  );
}

function configurationAmong(
  among: 'checked' | 'any',
  crate: Crate,
  condition: Condition,
  needsStd: boolean,
): BuildConfiguration | undefined {
  const { bdd, isForHost, session } = crate;
  const { platforms } = session.configurations;
  const { checked, plain } = session.selection.platformsOf({ isForHost, needsStd });
  const example =
    among === 'any' ? platforms.example(bdd.and(condition, isForHost ? platforms.withHostTools() : ALWAYS)) : undefined;
  const triple = [...checked, ...(example === undefined ? [] : [example])].find(
    each => platforms.restrict(condition, each) !== NEVER,
  );
  if (triple === undefined) return undefined;
  const onAll = [...checked, ...plain].reduce((all, each) => bdd.and(all, platforms.restrict(condition, each)), ALWAYS);
  return onAll === NEVER || plain.length === 0 || !checked.some(each => plain.includes(each))
    ? configurationOn(triple, crate, platforms.restrict(condition, triple))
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
  // What costs is to leave the dev profile, and that may be the one without assertions.
  const devLacksAssertions = crate.profiles.get('dev') === false;
  const choice = memoize(choicesIn(session), `${condition} ${devLacksAssertions} ${owner.directory}`, () =>
    chooseVariables(crate, devLacksAssertions ? withReleaseInverted(crate, condition) : condition),
  );
  if (!choice) return undefined;
  const { meanings } = choice;
  const isRelease = meanings.some(meaning => meaning.kind === 'release') !== devLacksAssertions;
  const isTest =
    meanings.some(meaning => meaning.kind === 'test') ||
    (crate.test === configurations.test && options.some(option => option.name === 'test'));
  const ofDependencies = target.requiredFeatures.filter(entry => entry.includes('/'));
  // `--features` may name those of any selected package, and `cargo -p` refuses the others'.
  const isOwn = (entry: string): boolean => {
    const [first] = entry.split(/\??\//);
    return first === entry
      ? owner.features.has(entry)
      : first === owner.name || owner.dependencies.some(({ key }) => key === first);
  };
  return {
    package: session.graph.specificationOf(owner),
    ...session.graph.locationOf(owner),
    target: { kind: target.kind, name: target.name },
    features: [...new Set([...(requested?.features.filter(isOwn) ?? choice.features), ...ofDependencies])].sort(),
    hasDefaultFeatures: requested ? !requested.noDefaultFeatures : choice.hasDefaultFeatures,
    hasAllFeatures: requested?.allFeatures ?? false,
    triple,
    isForHost: crate.isForHost,
    isTest,
    isRelease,
    // `--profile test` is what builds the unit tests.
    profile: [...crate.profiles].find(([name, has]) => (name === 'test') === isTest && has !== isRelease)?.[0],
    hasTargetRustflags: selection.settings.rustflags.byPlatform.size > 0,
    cfgs: [
      ...options.filter(option => option.name !== 'test'),
      ...meanings.filter(meaning => meaning.kind === 'custom').map(({ name, value }) => ({ name, value })),
    ],
  };
}

function withReleaseInverted({ bdd, session: { configurations } }: Crate, condition: Condition): Condition {
  return bdd.substitute(condition, variable =>
    configurations.meaning(variable).kind === 'release' ? bdd.not(configurations.release) : undefined,
  );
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
