/**
 * Whether a user can get to a configuration in which a fault occurs, and with what command.
 *
 * A fault that occurs wherever its code is compiled counts on any platform. One that occurs only sometimes counts on
 * the configured platforms, and only if no value of the options outside the user's flags would avoid it.
 */
import { memoize } from '../../base/memoize.js';
import { isTestTarget, type Dependency } from '../../cargo/types.js';
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition, type Variable } from '../../cfg/bdd.js';
import type { VariableMeaning } from '../../cfg/configurations.js';
import type { Crate } from '../crate.js';
import { alwaysHasDevDependencies, Assumptions } from './assumptions.js';
import { simplestConfiguration, type BuildConfiguration } from './build-configuration.js';
import { cargoCommand } from './cargo-command.js';

export interface Occurrence {
  readonly crate: Crate;
  /** Where the fault occurs, and where its code is compiled, as they were asked about. */
  readonly failing: Condition;
  readonly compiled: Condition;
  /** No configuration that compiles the code is free of the fault. */
  readonly isEverywhere: boolean;
  /** It takes an option that only `--cfg` or a build script sets. */
  readonly needsCustomOption: boolean;
  /** The simplest build that meets it. */
  readonly configuration: BuildConfiguration;
  /** That build as a `cargo check`, for messages only. */
  readonly command: string;
}

/** `failing` lies within `compiled`. */
export function occurrenceOf(crate: Crate, failing: Condition, compiled: Condition): Occurrence | undefined {
  if (failing === NEVER || failing === TOO_COMPLEX || compiled === TOO_COMPLEX) return undefined;
  const key = `${failing} ${compiled}`;
  return memoize(crate.occurrences, key, () => {
    const found = findWitness(crate, failing, crate.bdd.without(compiled, failing));
    return found && { ...found, crate, failing, compiled, command: cargoCommand(found.configuration) };
  });
}

/** Whether its simplest build is of unit tests, or of a test, an example or a benchmark. */
export function isInTestBuild({ configuration, crate }: Occurrence): boolean {
  return configuration.isTest || isTestTarget(crate.target);
}

type Witness = Pick<Occurrence, 'isEverywhere' | 'needsCustomOption' | 'configuration'>;

function findWitness(crate: Crate, failing: Condition, working: Condition): Witness | undefined {
  const { bdd, test } = crate;
  const refused = crate.compileErrorCondition;
  // Reading every manifest, and then some dependencies, is put off until the fault has stood up without them.
  if (!witnessUnder(crate, Assumptions.of(crate, 'nobody'), failing, working, refused)) return undefined;
  const inTests = alwaysHasDevDependencies(crate) ? failing : bdd.and(failing, test);
  for (const [part, others] of [
    [bdd.without(failing, inTests), 'dependencies'],
    [inTests, 'dev-dependencies'],
  ] as const) {
    const assumptions = Assumptions.of(crate, others);
    const unrefused = part === NEVER ? undefined : witnessUnder(crate, assumptions, part, working, refused);
    if (!unrefused) continue;
    const onPlatform = unrefused.configuration.triple !== undefined;
    const byDependencies = refusedByDependencies(crate, assumptions, part, onPlatform);
    const byAny = bdd.or(refused, byDependencies);
    const witness = byAny === refused ? unrefused : witnessUnder(crate, assumptions, part, working, byAny);
    if (witness) return witness;
  }
  return undefined;
}

function witnessUnder(
  crate: Crate,
  assumptions: Assumptions,
  anyFailing: Condition,
  anyWorking: Condition,
  refused: Condition,
): Witness | undefined {
  const { bdd, session } = crate;
  // What a crate refuses can be vast, so it is worked on by itself, once, and joined with the fault's conditions last.
  const known = [anyFailing, anyWorking, refused].map(condition => assumptions.withKnownValues(condition));
  const [knownFailing, knownWorking, knownRefused] = known;
  const failing = bdd.without(knownFailing, knownRefused);
  if (failing === NEVER || failing === TOO_COMPLEX) return undefined;
  const working = bdd.without(knownWorking, knownRefused);
  if (working === TOO_COMPLEX) return undefined;
  const isEverywhere = working === NEVER;
  const [unaidedFailing, unaidedRefused] = [knownFailing, knownRefused].map(each => assumptions.unaided(each));
  let sure = assumptions.possibly(bdd.without(unaidedFailing, unaidedRefused));
  if (sure !== NEVER) sure = bdd.without(sure, assumptions.possibly(working));
  // A build script is trusted not to choose values that its own crate refuses.
  if (sure !== NEVER) sure = bdd.without(sure, assumptions.possibly(bdd.not(bdd.or(unaidedFailing, unaidedRefused))));
  const configured = simplestConfiguration(crate, sure, 'checked');
  if (configured) return { isEverywhere, needsCustomOption: false, configuration: configured };
  if (!isEverywhere || session.selection.requested) return undefined;
  const nameable = bdd.substitute(failing, variable =>
    isMadeUp(session.configurations.meaning(variable)) ? NEVER : undefined,
  );
  const elsewhere = simplestConfiguration(crate, sure === NEVER ? nameable : sure, 'any');
  return elsewhere && { isEverywhere, needsCustomOption: sure === NEVER, configuration: elsewhere };
}

/** Whether the condition can hold at all, on any platform, in a configuration that the crate accepts. */
export function canHold(crate: Crate, condition: Condition): boolean {
  return condition !== TOO_COMPLEX && !crate.bdd.implies(condition, crate.compileErrorCondition);
}

/**
 * A dependency's `compile_error!` matters if this package's features steer it, or the platform does. So does that of a
 * package further down whose features the fault depends on: `Kind::Sha1`, where it asks for `sha1` or `sha256`.
 */
function refusedByDependencies(
  crate: Crate,
  assumptions: Assumptions,
  failing: Condition,
  onPlatform: boolean,
): Condition {
  const { bdd, externs, owner, session } = crate;
  const { configurations } = session;
  const isOutside = (variable: Variable): boolean => {
    const meaning = configurations.meaning(variable);
    return meaning.kind === 'custom' || (meaning.kind === 'feature' && meaning.package !== owner);
  };
  const isSteered = ({ key }: Dependency): boolean =>
    configurations
      .featureGraph(owner)
      .entriesFor(key)
      .some(entry => entry.feature !== undefined);
  const refusalOf = (other: Crate | undefined, present: Condition): Condition => {
    const refused = externs.translate(other?.compileErrorCondition ?? NEVER);
    const given = (assumed: Assumptions): Condition =>
      bdd.and(present, bdd.forAll(assumed.withKnownValues(refused), isOutside));
    // Who switches which feature on takes every manifest to find out, and seldom matters.
    const atMost = given(Assumptions.of(crate, 'nobody'));
    return atMost === given(Assumptions.of(crate, 'anybody')) ? atMost : given(assumptions);
  };
  const further = bdd.support(failing).flatMap(variable => {
    const meaning = configurations.meaning(variable);
    if (meaning.kind !== 'feature' || meaning.package === owner) return [];
    return externs.dependencies.some(({ packageName }) => packageName === meaning.package.name) ? [] : meaning.package;
  });
  const refusals = [
    ...externs.dependencies
      .filter(dependency => onPlatform || isSteered(dependency))
      .map(dependency => refusalOf(externs.load(dependency), externs.conditionOf(dependency))),
    ...[...new Set(further)].map(other => refusalOf(session.library(other), ALWAYS)),
  ];
  return bdd.any([...refusals, (externs.ownLibrary && session.library(owner)?.compileErrorCondition) || NEVER]);
}

const SWITCHED_OFF = /^(false|never|ignored?|disabled?|off|todo|unused)$/i;

/** A feature that the manifest lacks, a platform that rustc does, or a name that is there to comment code out. */
function isMadeUp(meaning: VariableMeaning): boolean {
  if (meaning.kind !== 'custom') return false;
  const { name } = meaning;
  return name === 'feature' || (name.startsWith('target') && name !== 'target_feature') || SWITCHED_OFF.test(name);
}
