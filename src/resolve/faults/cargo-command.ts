/** The shortest `cargo check` that builds a crate in a configuration where a condition holds. */
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition, type Variable } from '../../cfg/bdd.js';
import type { VariableMeaning } from '../../cfg/configurations.js';
import type { Crate } from '../crate.js';

/** A plain build is the likeliest, then features, then the test harness, a release build and `--cfg`. */
const COSTS: Readonly<Record<VariableMeaning['kind'], number>> = {
  platform: 0,
  feature: 1,
  test: 1_000,
  release: 2_000,
  custom: 10_000,
};

/** `triples` are the platforms to try; `undefined` stands for any. The result is `undefined` when there is no such command. */
export function commandFor(
  crate: Crate,
  condition: Condition,
  triples: readonly string[] | undefined,
): string | undefined {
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
  const needsTarget = onAll === NEVER || selection.requested?.target !== undefined;
  const flags = flagsFor(crate, needsTarget ? restricted[first] : onAll);
  return (
    flags &&
    [
      'cargo check -p',
      crate.session.graph.specificationOf(crate.owner),
      ...flags,
      ...(needsTarget ? ['--target', candidates[first]] : []),
    ].join(' ')
  );
}

function flagsFor(crate: Crate, condition: Condition): string[] | undefined {
  const { bdd, owner, session, target } = crate;
  const { configurations, selection } = session;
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
  const meanings = chosen.map(variable => configurations.meaning(variable));

  const flags: string[] = [];
  const isTest =
    meanings.some(meaning => meaning.kind === 'test') ||
    (crate.test === configurations.test && selection.options.some(option => option.name === 'test'));
  if (target.kind !== 'lib' && target.kind !== 'build-script') flags.push(`--${target.kind}`, target.name);
  else if (isTest) flags.push('--lib');
  if (isTest) flags.push('--profile test');
  if (meanings.some(meaning => meaning.kind === 'release'))
    flags.push(isTest ? '--config profile.test.debug-assertions=false' : '--release');

  const { requested } = selection;
  const named = requested?.features ?? namesOf(chosen);
  if (requested?.allFeatures) flags.push('--all-features');
  if (requested ? requested.noDefaultFeatures : !usesDefaults && defaults.size > 0) flags.push('--no-default-features');
  const listed = new Set([...named, ...target.requiredFeatures.filter(entry => entry.includes('/'))]);
  if (listed.size > 0) flags.push('--features', [...listed].sort().join(','));

  const options = [
    ...selection.options.filter(option => option.name !== 'test'),
    ...meanings.filter(meaning => meaning.kind === 'custom'),
  ];
  const rustflags = options.map(({ name, value }) => `--cfg=${name}${value === undefined ? '' : `="${value}"`}`);
  if (rustflags.length > 0) flags.push(`--config 'build.rustflags=${JSON.stringify(rustflags)}'`);
  return flags;
}
