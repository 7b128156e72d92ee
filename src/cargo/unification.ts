/**
 * Which features the other packages of a build may switch on, by cargo's feature unification, and what that takes.
 *
 * Invariant: this errs towards "may". Every platform's dependencies count, and where something takes two of the root's
 * features, one of them stands for both.
 */
import { addToGroup } from '../base/groups.js';
import { memoize } from '../base/memoize.js';
import type { Dependency, Enablers, Package, PackageGraph } from './types.js';

export interface UnificationOptions {
  readonly withDevDependencies: boolean;
  /** Otherwise, what is built for build scripts and procedural macros has features of its own. */
  readonly unifiesBuildFeatures: boolean;
  /** Whether a dependency whose source is absent may be, or depend on, a package of that name. */
  mayLeadTo(dependent: Package, dependency: Dependency, name: string): boolean;
  /** Whether the dependency is sure to have no bearing on a package of that name. Its manifest then stays unread. */
  isUnrelated(dependent: Package, dependency: Dependency, name: string): boolean;
}

/** A set of the root's features, one bit each. What has these causes is off unless one of them is on. */
type Causes = bigint;

const NO_CAUSE: Causes = 0n;
/** The lowest bit stands for the build itself. */
const ANY_BUILD: Causes = 1n;

/** A package, as built for the target or for the host. */
interface Unit {
  readonly package: Package;
  readonly isForHost: boolean;
  causes: Causes;
  /** The feature entries that are on: `x`, `dep:x`, `x/y` and `x?/y`. */
  readonly entries: Map<string, Causes>;
  readonly activeDependencies: Map<Dependency, Unit | undefined>;
  readonly requestedByOthers: Map<string, Causes>;
}

export class Unification {
  private readonly targetUnits = new Map<Package, Unit>();
  private readonly hostUnits = new Map<Package, Unit>();
  private readonly absent = new Map<Dependency, { readonly dependent: Package; readonly causes: Causes }>();
  private readonly pending = new Set<Unit>();
  private readonly asked = new Set<string>();
  private readonly passedOver = new Map<Dependency, Unit[]>();
  private readonly requested = new Map<Package, Map<string, Causes>>();
  private readonly unseenUsers = new Map<Package, Causes>();
  private readonly rootFeatures: ReadonlyMap<string, Causes>;
  private readonly root: Unit;

  constructor(
    private readonly graph: Pick<PackageGraph, 'locate'>,
    root: Package,
    private readonly options: UnificationOptions,
  ) {
    this.rootFeatures = new Map([...root.features.keys()].map((name, at) => [name, 2n << BigInt(at)]));
    this.root = this.unitOf(root, false);
    this.root.causes = ANY_BUILD;
    for (const [feature, bit] of this.rootFeatures) this.root.entries.set(feature, bit);
    // `required-features = ["engine/audio"]` reaches whatever that feature does.
    for (const entry of root.targets.flatMap(target => target.requiredFeatures))
      if (entry.includes('/') && !this.root.entries.has(entry)) this.root.entries.set(entry, ANY_BUILD);
  }

  enablersOf(target: Package, feature: string): Enablers {
    if (!this.asked.has(target.name)) this.extendTo(target.name);
    const seen = memoize(this.requested, target, () => this.requestedOf(target)).get(feature) ?? NO_CAUSE;
    const causes = seen & ANY_BUILD ? seen : seen | memoize(this.unseenUsers, target, () => this.unseenUsersOf(target));
    return causes & ANY_BUILD ? 'any' : [...this.rootFeatures].flatMap(([name, bit]) => (causes & bit ? name : []));
  }

  /** Only what depends on a package can switch its features on, and that is a small part of most graphs. */
  private extendTo(name: string): void {
    this.asked.add(name);
    for (const [dependency, units] of this.passedOver) {
      if (this.options.isUnrelated(units[0].package, dependency, name)) continue;
      this.passedOver.delete(dependency);
      for (const unit of units) this.pending.add(unit);
    }
    for (const unit of this.pending) {
      this.pending.delete(unit);
      this.propagate(unit);
    }
  }

  private passesOver(unit: Unit, dependency: Dependency): boolean {
    if (unit.activeDependencies.has(dependency)) return false;
    const waiting = this.passedOver.get(dependency);
    if (!waiting && ![...this.asked].every(name => this.options.isUnrelated(unit.package, dependency, name)))
      return false;
    if (!waiting?.includes(unit)) addToGroup(this.passedOver, dependency, unit);
    return true;
  }

  private requestedOf(target: Package): Map<string, Causes> {
    const direct = [this.root, ...this.root.activeDependencies.values()].filter(unit => unit?.package === target);
    const units = direct.length > 0 ? direct : [this.targetUnits.get(target), this.hostUnits.get(target)];
    const requested = new Map<string, Causes>();
    for (const unit of units) for (const [name, causes] of unit?.requestedByOthers ?? []) add(requested, name, causes);
    addImplied(target, requested);
    return requested;
  }

  private unseenUsersOf(target: Package): Causes {
    let found = NO_CAUSE;
    // Only a local package can depend on the root, and what lies below `target` cannot depend on that.
    if (target === this.root.package) return found;
    for (const [dependency, { dependent, causes }] of this.absent) {
      const isNew = (found | causes) !== found && dependent !== target;
      if (isNew && this.options.mayLeadTo(dependent, dependency, target.name)) found |= causes;
    }
    return found;
  }

  private propagate(unit: Unit): void {
    addImplied(unit.package, unit.entries);
    for (const dependency of unit.package.dependencies) {
      if (dependency.kind === 'dev' && !(unit === this.root && this.options.withDevDependencies)) continue;
      const causes = dependency.isOptional ? unit.entries.get(`dep:${dependency.key}`) : unit.causes;
      if (causes === undefined || this.passesOver(unit, dependency)) continue;
      const used = memoize(unit.activeDependencies, dependency, () => this.activate(unit, dependency));
      if (!used) {
        this.absent.set(dependency, { dependent: unit.package, causes });
        continue;
      }
      if ((used.causes | causes) !== used.causes) this.pending.add(used);
      used.causes |= causes;
      for (const [feature, own] of requestedFeatures(dependency, causes, unit.entries)) {
        // `[dev-dependencies] me = { path = ".", features = ["probes"] }` is no choice of the user's either.
        if (unit !== this.root || used === this.root) add(used.requestedByOthers, feature, own);
        if (add(used.entries, feature, own)) this.pending.add(used);
      }
    }
  }

  private activate(dependent: Unit, dependency: Dependency): Unit | undefined {
    const located = this.graph.locate(dependent.package, dependency);
    if (!located) return undefined;
    const isForHost = dependent.isForHost || dependency.kind === 'build' || isProcedural(located);
    const isApart = !this.options.unifiesBuildFeatures && !isProcedural(this.root.package);
    return this.unitOf(located, isForHost && isApart);
  }

  private unitOf(built: Package, isForHost: boolean): Unit {
    return memoize(isForHost ? this.hostUnits : this.targetUnits, built, () => {
      const unit: Unit = {
        package: built,
        isForHost,
        causes: NO_CAUSE,
        entries: new Map(),
        activeDependencies: new Map(),
        requestedByOthers: new Map(),
      };
      this.pending.add(unit);
      return unit;
    });
  }
}

/** Returns whether any of the causes is new. */
function add(entries: Map<string, Causes>, entry: string, causes: Causes): boolean {
  const known = entries.get(entry) ?? NO_CAUSE;
  entries.set(entry, known | causes);
  return (known | causes) !== known;
}

/** Closes `entries` under the package's feature table. `x/y` also switches on `x`; `x?/y` does not. */
function addImplied({ features }: Package, entries: Map<string, Causes>): void {
  const pending = new Set(entries.keys());
  for (const entry of pending) {
    pending.delete(entry);
    const key = /^([^?/]+)\//.exec(entry)?.[1];
    for (const implied of key === undefined ? (features.get(entry) ?? []) : [key, `dep:${key}`])
      if (add(entries, implied, entries.get(entry) ?? NO_CAUSE)) pending.add(implied);
  }
}

function requestedFeatures(
  { key, features, usesDefaultFeatures }: Dependency,
  active: Causes,
  entries: ReadonlyMap<string, Causes>,
): [string, Causes][] {
  const requested = [...features, ...(usesDefaultFeatures ? ['default'] : [])].map((name): [string, Causes] => [
    name,
    active,
  ]);
  for (const [entry, causes] of entries) {
    if (entry.startsWith(`${key}/`) || entry.startsWith(`${key}?/`))
      requested.push([entry.slice(entry.indexOf('/') + 1), causes & ANY_BUILD ? active : causes]);
  }
  return requested;
}

function isProcedural({ library }: Package): boolean {
  return library?.crateTypes.includes('proc-macro') ?? false;
}
