/** What is known of each variable in a build of one crate: from the flags, Cargo's config, and the other packages. */
import { memoize } from '../../base/memoize.js';
import { isTestTarget, type CfgOption, type Package } from '../../cargo/types.js';
import { ALWAYS, NEVER, type Condition, type Variable } from '../../cfg/bdd.js';
import type { CustomOption } from '../../cfg/configurations.js';
import type { Crate } from '../crate.js';
import { buildScriptMaySet } from '../externs/build-scripts.js';
import type { Session } from '../session.js';

/** Who else is taken to switch features on. */
export type Others = 'nobody' | 'dependencies' | 'dev-dependencies' | 'anybody';

/** `unset` is clear unless the user passes `--cfg`; `unknowable` is up to a build script or another package. */
export type Freedom = 'chosen' | 'unset' | 'unknowable';

/** These go by the processor, the profile and the toolchain, which the table of platforms leaves out. */
const SET_BY_RUSTC =
  /^(panic|overflow_checks|ub_checks|relocation_model|target_(feature|thread_local|has_atomic_\w+|has_reliable_\w+))$/;

/** Past this many, a condition that names them all could grow too complex to decide. */
const MAX_ENABLERS = 16;

const known = new WeakMap<Session, { revisions: number; byBuild: Map<string, Assumptions> }>();

/** Conditions have most of their parts in common, even across a package's examples, so each part is worked on once. */
export class Assumptions {
  private readonly freedoms = new Map<Variable, Freedom>();
  private readonly values = new Map<Variable, Condition | undefined>();
  private readonly filledIn = new Map<Condition, Condition>();
  private readonly cleared = new Map<Condition, Condition>();
  private readonly freed = new Map<Condition, Condition>();

  private constructor(
    private readonly crate: Pick<Crate, 'bdd' | 'owner' | 'session' | 'test' | 'isForHost' | 'profiles'>,
    private readonly hasDevDependencies: boolean,
    private readonly others: Others,
  ) {}

  static of(crate: Crate, others: Others): Assumptions {
    const { bdd, owner, session, test, isForHost, profiles } = crate;
    const { revisions } = session.configurations;
    let entry = known.get(session);
    if (entry?.revisions !== revisions) known.set(session, (entry = { revisions, byBuild: new Map() }));
    const hasDevDependencies = alwaysHasDevDependencies(crate);
    return memoize(
      entry.byBuild,
      `${others} ${test} ${isForHost} ${hasDevDependencies} ${owner.directory}`,
      () => new Assumptions({ bdd, owner, session, test, isForHost, profiles }, hasDevDependencies, others),
    );
  }

  freedom(variable: Variable): Freedom {
    return memoize(this.freedoms, variable, () => {
      const { owner, session } = this.crate;
      const meaning = session.configurations.meaning(variable);
      if (meaning.kind === 'custom') return this.mayBeSet(meaning) ? 'unknowable' : 'unset';
      if (meaning.kind !== 'feature') return 'chosen';
      return meaning.package === owner && !this.scriptMayEnable(owner, meaning.feature) ? 'chosen' : 'unknowable';
    });
  }

  /** Fills in what the flags and Cargo's config say, and what the other packages can and cannot switch on. */
  withKnownValues(condition: Condition): Condition {
    const valueOf = (variable: Variable): Condition | undefined =>
      memoize(this.values, variable, () => this.valueOf(variable));
    return this.crate.bdd.substitute(condition, valueOf, this.filledIn);
  }

  /** With no `--cfg`. */
  unaided(condition: Condition): Condition {
    const valueOf = (variable: Variable): Condition | undefined =>
      this.freedom(variable) === 'unset' ? NEVER : undefined;
    return this.crate.bdd.substitute(condition, valueOf, this.cleared);
  }

  /** Where it holds for some values of what the user does not choose. */
  possibly(condition: Condition): Condition {
    return this.crate.bdd.exists(condition, variable => this.freedom(variable) !== 'chosen', this.freed);
  }

  private valueOf(variable: Variable): Condition | undefined {
    const { bdd, owner, session } = this.crate;
    const meaning = session.configurations.meaning(variable);
    const open = bdd.variable(variable);
    switch (meaning.kind) {
      case 'platform':
        return undefined;
      case 'test':
        return this.isGiven({ name: 'test', value: undefined }) ? ALWAYS : open;
      case 'release':
        return this.withoutAssertions(open);
      case 'custom':
        return this.customOption(meaning, open);
      case 'feature':
        return meaning.package === owner
          ? this.ownFeature(meaning.feature, open)
          : this.foreignFeature(meaning.package, meaning.feature, open);
    }
  }

  private withoutAssertions(open: Condition): Condition {
    const { bdd, profiles, session } = this.crate;
    const values = new Set(session.selection.requested ? [profiles.get('dev')] : profiles.values());
    const byProfile = values.size > 1 ? open : values.has(true) ? NEVER : ALWAYS;
    return bdd.without(byProfile, this.inRustflags({ name: 'debug_assertions', value: undefined }));
  }

  private customOption(option: CustomOption, open: Condition): Condition {
    const { bdd, owner, session } = this.crate;
    if (this.isGiven(option)) return ALWAYS;
    // No flag of cargo's sets a feature that the manifest lacks.
    const isUndeclared = option.name === 'feature' && owner.manifestPath !== undefined;
    const isSettled = (isUndeclared || session.selection.requested !== undefined) && !this.mayBeSet(option);
    return bdd.or(this.inRustflags(option), isSettled ? NEVER : open);
  }

  /** A dev-dependency on the package itself, or one that leads back to it, switches its features on for every test. */
  private ownFeature(feature: string, open: Condition): Condition {
    const { bdd, owner } = this.crate;
    const forced =
      this.others === 'dev-dependencies' ? bdd.and(this.whereOthersEnable(owner, feature), this.inTests) : NEVER;
    return bdd.any([forced, this.flagged(feature) ?? open, this.scriptMayEnable(owner, feature) ? open : NEVER]);
  }

  private foreignFeature(home: Package, feature: string, open: Condition): Condition {
    const { bdd, owner, session } = this.crate;
    const flagged = (session.selection.requested?.features ?? []).flatMap(entry => {
      const [key, name] = entry.split(/\??\//);
      const isHome = owner.dependencies.some(each => each.key === key && each.packageName === home.name);
      return isHome || key === home.name ? name : [];
    });
    if (session.configurations.featureGraph(home).closure(flagged).has(feature)) return ALWAYS;
    if (this.others === 'nobody' || this.others === 'anybody') return this.others === 'anybody' ? open : NEVER;
    // `--features engine/audio` may reach it through other packages.
    const isFlagged = session.selection.requested?.features.some(entry => entry.includes('/')) ?? false;
    if (isFlagged && flagged.length === 0) return open;
    return this.scriptMayEnable(home, feature) ? open : bdd.and(open, this.whereOthersEnable(home, feature));
  }

  /** In terms of the package's own features: an optional dependency that is off asks for nothing. */
  private whereOthersEnable(home: Package, feature: string): Condition {
    const { bdd, owner, session } = this.crate;
    const enablers = session.graph.enablersOf(owner, home, feature, this.others === 'dev-dependencies');
    if (enablers === 'any') return ALWAYS;
    const weakest = session.configurations.featureGraph(owner).weakestOf(enablers);
    if (weakest.length > MAX_ENABLERS) return ALWAYS;
    return bdd.any(weakest.map(name => this.flagged(name) ?? this.whereChosen(name)));
  }

  /** A feature is on with all that it implies, and a dev-dependency that leads back to the package may supply those. */
  private whereChosen(feature: string): Condition {
    const { bdd, owner, session } = this.crate;
    const isOn = session.configurations.feature(owner, feature);
    if (this.others !== 'dev-dependencies') return isOn;
    return bdd.substitute(isOn, variable => {
      const meaning = session.configurations.meaning(variable);
      const isForced =
        meaning.kind === 'feature' && session.graph.enablersOf(owner, owner, meaning.feature, true) === 'any';
      return isForced ? bdd.or(bdd.variable(variable), this.inTests) : undefined;
    });
  }

  /** Where the dev-dependencies are built. */
  private get inTests(): Condition {
    return this.hasDevDependencies ? ALWAYS : this.crate.test;
  }

  /** `undefined` when no flag narrows the check. */
  private flagged(feature: string): Condition | undefined {
    const { owner, session } = this.crate;
    const { requested } = session.selection;
    if (!requested) return undefined;
    const named = requested.features.map(entry =>
      entry.startsWith(`${owner.name}/`) ? entry.slice(owner.name.length + 1) : entry.split('/')[0],
    );
    const enabled = session.configurations
      .featureGraph(owner)
      .closure(requested.noDefaultFeatures ? named : ['default', ...named]);
    return requested.allFeatures || enabled.has(feature) || this.isGiven({ name: 'feature', value: feature })
      ? ALWAYS
      : NEVER;
  }

  private inRustflags(option: CfgOption): Condition {
    const { bdd, isForHost, session } = this.crate;
    const { configurations, selection } = session;
    const { byPlatform, otherwise } = selection.settings.rustflags;
    if (isForHost && selection.isCrossBuild) return NEVER;
    const onAny = (platforms: Iterable<string>): Condition =>
      bdd.substitute(bdd.any([...platforms].map(platform => configurations.onPlatform(platform))), variable =>
        configurations.meaning(variable).kind === 'custom' ? NEVER : undefined,
      );
    const setting = [...byPlatform].flatMap(([platform, options]) => (includes(options, option) ? platform : []));
    return bdd.or(onAny(setting), includes(otherwise, option) ? bdd.not(onAny(byPlatform.keys())) : NEVER);
  }

  private isGiven(option: CfgOption): boolean {
    return includes(this.crate.session.selection.options, option);
  }

  private mayBeSet(option: CustomOption): boolean {
    const { session } = this.crate;
    return (
      SET_BY_RUSTC.test(option.name) ||
      session.configurations.platforms.isUncertain(option.name) ||
      [...option.testedBy].some(user => buildScriptMaySet(session, user, option))
    );
  }

  private scriptMayEnable(home: Package, feature: string): boolean {
    return buildScriptMaySet(this.crate.session, home, { name: 'feature', value: feature });
  }
}

/** Otherwise they are there only with `cfg(test)`. */
export function alwaysHasDevDependencies({ owner, session, target }: Crate): boolean {
  return isTestTarget(target) || session.graph.unifiesAllTables(owner);
}

function includes(options: readonly CfgOption[], { name, value }: CfgOption): boolean {
  return options.some(option => option.name === name && option.value === value);
}
