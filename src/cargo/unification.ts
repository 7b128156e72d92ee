/**
 * Which features the other packages of a build may switch on, by cargo's feature unification.
 *
 * Invariant: this errs towards "may". The root has all its features, and every platform's dependencies count.
 */
import { memoize } from '../base/memoize.js';
import type { Dependency, Package, PackageGraph } from './types.js';

export interface UnificationOptions {
  readonly withDevDependencies: boolean;
  /** Otherwise, what is built for build scripts and procedural macros has features of its own. */
  readonly unifiesBuildFeatures: boolean;
  /** Whether a dependency whose source is absent may be, or depend on, a package of that name. */
  mayLeadTo(dependent: Package, dependency: Dependency, name: string): boolean;
}

/** A package, as built for the target or for the host. */
interface Unit {
  readonly package: Package;
  readonly isForHost: boolean;
  /** The feature entries that are on: `x`, `dep:x`, `x/y` and `x?/y`. */
  readonly entries: Set<string>;
  readonly activeDependencies: Map<Dependency, Unit | undefined>;
  readonly requestedByOthers: Set<string>;
}

export class Unification {
  private readonly targetUnits = new Map<Package, Unit>();
  private readonly hostUnits = new Map<Package, Unit>();
  private readonly absent: [Package, Dependency][] = [];
  private readonly pending = new Set<Unit>();
  private readonly requested = new Map<Package, Set<string>>();
  private readonly hasUnseenUsers = new Map<Package, boolean>();
  private readonly root: Unit;

  constructor(
    private readonly graph: Pick<PackageGraph, 'locate'>,
    root: Package,
    private readonly options: UnificationOptions,
  ) {
    this.root = this.unitOf(root, false);
    for (const feature of root.features.keys()) this.root.entries.add(feature);
    for (const unit of this.pending) {
      this.pending.delete(unit);
      this.propagate(unit);
    }
  }

  othersMayEnable(target: Package, feature: string): boolean {
    return (
      memoize(this.requested, target, () => this.requestedOf(target)).has(feature) ||
      memoize(this.hasUnseenUsers, target, () => this.mayHaveUnseenUser(target))
    );
  }

  private requestedOf(target: Package): Set<string> {
    const direct = [this.root, ...this.root.activeDependencies.values()].filter(unit => unit?.package === target);
    const units = direct.length > 0 ? direct : [this.targetUnits.get(target), this.hostUnits.get(target)];
    const requested = new Set(units.flatMap(unit => [...(unit?.requestedByOthers ?? [])]));
    addImplied(target, requested);
    return requested;
  }

  private mayHaveUnseenUser(target: Package): boolean {
    // Only a local package can depend on the root, and what lies below `target` cannot depend on that.
    if (target === this.root.package) return false;
    return this.absent.some(
      ([dependent, dependency]) => dependent !== target && this.options.mayLeadTo(dependent, dependency, target.name),
    );
  }

  private propagate(unit: Unit): void {
    addImplied(unit.package, unit.entries);
    for (const dependency of unit.package.dependencies) {
      if (dependency.kind === 'dev' && !(unit === this.root && this.options.withDevDependencies)) continue;
      if (dependency.isOptional && !unit.entries.has(`dep:${dependency.key}`)) continue;
      const used = memoize(unit.activeDependencies, dependency, () => this.activate(unit, dependency));
      if (!used) continue;
      for (const feature of requestedFeatures(dependency, unit.entries)) {
        if (unit !== this.root) used.requestedByOthers.add(feature);
        if (!used.entries.has(feature)) this.pending.add(used);
        used.entries.add(feature);
      }
    }
  }

  private activate(dependent: Unit, dependency: Dependency): Unit | undefined {
    const located = this.graph.locate(dependent.package, dependency);
    if (!located) {
      this.absent.push([dependent.package, dependency]);
      return undefined;
    }
    const isForHost = dependent.isForHost || dependency.kind === 'build' || isProcedural(located);
    const isApart = !this.options.unifiesBuildFeatures && !isProcedural(this.root.package);
    return this.unitOf(located, isForHost && isApart);
  }

  private unitOf(built: Package, isForHost: boolean): Unit {
    return memoize(isForHost ? this.hostUnits : this.targetUnits, built, () => {
      const unit: Unit = {
        package: built,
        isForHost,
        entries: new Set(),
        activeDependencies: new Map(),
        requestedByOthers: new Set(),
      };
      this.pending.add(unit);
      return unit;
    });
  }
}

/** Closes `entries` under the package's feature table. `x/y` also switches on `x`; `x?/y` does not. */
function addImplied({ features }: Package, entries: Set<string>): void {
  for (const entry of entries) {
    const key = /^([^?/]+)\//.exec(entry)?.[1];
    for (const implied of key === undefined ? (features.get(entry) ?? []) : [key, `dep:${key}`]) entries.add(implied);
  }
}

function requestedFeatures({ key, features, usesDefaultFeatures }: Dependency, entries: Set<string>): string[] {
  const forwarded = [...entries]
    .filter(entry => entry.startsWith(`${key}/`) || entry.startsWith(`${key}?/`))
    .map(entry => entry.slice(entry.indexOf('/') + 1));
  return [...features, ...forwarded, ...(usesDefaultFeatures ? ['default'] : [])];
}

function isProcedural({ library }: Package): boolean {
  return library?.crateTypes.includes('proc-macro') ?? false;
}
