/**
 * Whether a user can get to a configuration in which a fault occurs, and with what command.
 *
 * A fault that occurs wherever its code is compiled counts on any platform. One that occurs only sometimes counts on
 * the configured platforms, and only if no value of the options outside the user's flags would avoid it.
 */
import { memoize } from '../../base/memoize.js';
import type { Dependency, Package } from '../../cargo/types.js';
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition, type Variable } from '../../cfg/bdd.js';
import type { CustomOption, VariableMeaning } from '../../cfg/configurations.js';
import type { Crate } from '../crate.js';
import { buildScriptText } from '../unseen/mentions.js';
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

type Witness = Pick<Occurrence, 'isEverywhere' | 'needsCustomOption' | 'configuration'>;

function findWitness(crate: Crate, failing: Condition, working: Condition): Witness | undefined {
  const { bdd, owner, compileErrorCondition, session, target, test } = crate;
  // Reading every manifest, and then some dependencies, is put off until the fault has stood up without them.
  if (!new Assumptions(crate, 'nobody').find(failing, working, compileErrorCondition)) return undefined;
  const isPlainBuild = ['lib', 'bin', 'build-script'].includes(target.kind) && !session.graph.unifiesAllTables(owner);
  const inTests = isPlainBuild ? bdd.and(failing, test) : failing;
  for (const [part, others] of [
    [bdd.without(failing, inTests), 'dependencies'],
    [inTests, 'dev-dependencies'],
  ] as const) {
    const assumptions = new Assumptions(crate, others);
    const unrefused = assumptions.find(part, working, compileErrorCondition);
    if (!unrefused) continue;
    const onPlatform = unrefused.configuration.triple !== undefined;
    const witness = assumptions.find(
      part,
      working,
      bdd.or(compileErrorCondition, refusedByDependencies(crate, assumptions, onPlatform)),
    );
    if (witness) return witness;
  }
  return undefined;
}

/** Whether the condition can hold at all, on any platform, in a configuration that the crate accepts. */
export function canHold(crate: Crate, condition: Condition): boolean {
  return condition !== TOO_COMPLEX && crate.bdd.without(condition, crate.compileErrorCondition) !== NEVER;
}

/** A dependency's `compile_error!` matters if this package's features steer it, or the platform does. */
function refusedByDependencies(crate: Crate, assumptions: Assumptions, onPlatform: boolean): Condition {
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
  const refusalOf = (dependency: Dependency): Condition => {
    const refused = externs.translate(externs.load(dependency)?.compileErrorCondition ?? NEVER);
    const given = (assumed: Assumptions): Condition =>
      bdd.and(externs.conditionOf(dependency), bdd.forAll(assumed.withKnownValues(refused), isOutside));
    // Who switches which feature on takes every manifest to find out, and seldom matters.
    const atMost = given(new Assumptions(crate, 'nobody'));
    return atMost === given(new Assumptions(crate, 'anybody')) ? atMost : given(assumptions);
  };
  const refusals = externs.dependencies.filter(dependency => onPlatform || isSteered(dependency)).map(refusalOf);
  return bdd.any([...refusals, (externs.ownLibrary && session.library(owner)?.compileErrorCondition) || NEVER]);
}

class Assumptions {
  constructor(
    private readonly crate: Crate,
    /** Who else is taken to switch features on. */
    private readonly others: 'nobody' | 'dependencies' | 'dev-dependencies' | 'anybody',
  ) {}

  find(anyFailing: Condition, anyWorking: Condition, refused: Condition): Witness | undefined {
    const { bdd, session } = this.crate;
    const [failing, working] = [anyFailing, anyWorking].map(condition =>
      this.withKnownValues(bdd.without(condition, refused)),
    );
    if (failing === NEVER || failing === TOO_COMPLEX || working === TOO_COMPLEX) return undefined;
    const isEverywhere = working === NEVER;
    const isFree = (variable: Variable): boolean => this.freedom(variable) !== 'chosen';
    const unaided = (condition: Condition): Condition =>
      bdd.substitute(condition, variable => (this.freedom(variable) === 'unset' ? NEVER : undefined));
    // A build script is trusted not to choose values that its own crate refuses.
    const unavoidable = bdd.forAll(unaided(bdd.or(failing, this.withKnownValues(refused))), isFree);
    const sure = bdd.without(bdd.and(unavoidable, bdd.exists(unaided(failing), isFree)), bdd.exists(working, isFree));
    const configured = simplestConfiguration(this.crate, sure, session.selection.platforms);
    if (configured) return { isEverywhere, needsCustomOption: false, configuration: configured };
    if (!isEverywhere || session.selection.requested) return undefined;
    const nameable = bdd.substitute(failing, variable =>
      isMadeUp(session.configurations.meaning(variable)) ? NEVER : undefined,
    );
    const elsewhere = simplestConfiguration(this.crate, sure === NEVER ? nameable : sure, undefined);
    return elsewhere && { isEverywhere, needsCustomOption: sure === NEVER, configuration: elsewhere };
  }

  /** `unset` is clear unless the user passes `--cfg`; `unknowable` is up to a build script or another package. */
  private freedom(variable: Variable): 'chosen' | 'unset' | 'unknowable' {
    const { owner, session } = this.crate;
    const meaning = session.configurations.meaning(variable);
    if (meaning.kind === 'custom') return this.mayBeSet(meaning) ? 'unknowable' : 'unset';
    if (meaning.kind !== 'feature') return 'chosen';
    if (this.othersMayEnable(meaning.package, meaning.feature)) return 'unknowable';
    return meaning.package === owner ? 'chosen' : 'unset';
  }

  private othersMayEnable(target: Package, feature: string): boolean {
    const { owner, session } = this.crate;
    if (this.others === 'nobody' || this.others === 'anybody') return this.others === 'anybody';
    return session.graph.othersMayEnable(owner, target, feature, this.others === 'dev-dependencies');
  }

  private mayBeSet({ name }: CustomOption): boolean {
    const { owner, session } = this.crate;
    if (name === 'target_feature' || name === 'panic' || name === 'target_thread_local') return true;
    const script = buildScriptText(session, owner);
    return name === 'feature'
      ? script.includes('cfg=feature')
      : new RegExp(`\\b${name.replace(/\W/g, '.')}\\b`).test(script);
  }

  /** Fills in what the flags say, and the dependencies' features that nothing can switch on. */
  withKnownValues(condition: Condition): Condition {
    const { bdd, session } = this.crate;
    return bdd.substitute(condition, variable => {
      const value = this.knownValue(session.configurations.meaning(variable));
      return value === undefined ? undefined : value ? ALWAYS : NEVER;
    });
  }

  private knownValue(meaning: VariableMeaning): boolean | undefined {
    const { owner, session } = this.crate;
    const { requested, options } = session.selection;
    const isGiven = (name: string, value: string | undefined): boolean =>
      options.some(option => option.name === name && option.value === value);
    if (meaning.kind === 'feature' && meaning.package !== owner) {
      const isRequested = requested?.features.some(
        feature => feature.replace('?', '') === `${meaning.package.name}/${meaning.feature}`,
      );
      if (isRequested) return true;
      return this.othersMayEnable(meaning.package, meaning.feature) ? undefined : false;
    }
    // No flag of cargo's sets a feature that the manifest lacks.
    const isUndeclared =
      meaning.kind === 'custom' &&
      meaning.name === 'feature' &&
      owner.manifestPath !== undefined &&
      !this.mayBeSet(meaning);
    if (!requested) return isUndeclared ? false : undefined;
    if (meaning.kind === 'release') return false;
    if (meaning.kind === 'test') return isGiven('test', undefined) || undefined;
    if (meaning.kind === 'custom')
      return isGiven(meaning.name, meaning.value) || (this.mayBeSet(meaning) ? undefined : false);
    if (meaning.kind !== 'feature') return undefined;
    const named = requested.features.map(feature =>
      feature.startsWith(`${owner.name}/`) ? feature.slice(owner.name.length + 1) : feature.split('/')[0],
    );
    const enabled = session.configurations
      .featureGraph(owner)
      .closure(requested.noDefaultFeatures ? named : ['default', ...named]);
    return requested.allFeatures || enabled.has(meaning.feature) || isGiven('feature', meaning.feature);
  }
}

const SWITCHED_OFF = /^(false|never|ignored?|disabled?|off|todo|unused)$/i;

/** A feature that the manifest lacks, a platform that rustc does, or a name that is there to comment code out. */
function isMadeUp(meaning: VariableMeaning): boolean {
  if (meaning.kind !== 'custom') return false;
  const { name } = meaning;
  return name === 'feature' || (name.startsWith('target') && name !== 'target_feature') || SWITCHED_OFF.test(name);
}
