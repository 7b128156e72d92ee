/**
 * The crates that one crate can name, and their conditions as it sees them.
 *
 * Invariant: a dependency is read only when a lookup reaches it. Its conditions speak of its own features; `translate`
 * adds what this crate's manifest switches on, and leaves each variable to stand for "another package may have".
 */
import { cachesByOwner, memoize } from '../../base/memoize.js';
import { crateNameOf, type Dependency, type Package } from '../../cargo/types.js';
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition, type Variable } from '../../cfg/bdd.js';
import { intern, nameText, type Name } from '../../syntax/names.js';
import type { Crate } from '../crate.js';
import type { Scope } from '../scope.js';
import type { MissingCrate, StdModule } from '../types.js';
import { isStdType } from './std-items.js';
import { stdModule } from './std.js';

export interface Extern {
  readonly entity: Scope | StdModule | MissingCrate;
  readonly condition: Condition;
}

/** How a crate sees its dependencies' conditions. A package may have hundreds of examples that all see them alike. */
export interface DependencyView {
  readonly byName: Map<Name, readonly Extern[]>;
  readonly translations: Map<Condition, Condition>;
  readonly enabled: Map<Package, Map<string, Condition>>;
}

const viewsOf = cachesByOwner<Crate['session'], string, DependencyView>();

function viewOf({ isLinted, session, target, test }: Crate): DependencyView {
  const create = (): DependencyView => ({ byName: new Map(), translations: new Map(), enabled: new Map() });
  if (!isLinted) return create();
  const key = JSON.stringify([target.kind, test, target.requiredFeatures.filter(entry => entry.includes('/'))]);
  return memoize(viewsOf(session), key, create);
}

export class Externs {
  /** The entries of the manifest that this target can use. */
  readonly dependencies: readonly Dependency[];
  readonly view: DependencyView;

  constructor(private readonly crate: Crate) {
    const isBuildScript = crate.target.kind === 'build-script';
    this.dependencies = crate.owner.dependencies.filter(
      ({ kind }) => (kind === 'build') === isBuildScript && (kind !== 'dev' || crate.isLinted),
    );
    this.view = viewOf(crate);
  }

  /** What cargo passes to rustc under this name. */
  named(name: Name): readonly Extern[] {
    let externs = this.view.byName.get(name);
    if (!externs) this.view.byName.set(name, (externs = this.find(nameText(name))));
    return externs;
  }

  /** What `extern crate name;` loads, which is taken to be there wherever the item is compiled. */
  loadedBy(name: Name): readonly Extern[] {
    const externs = this.named(name);
    if (externs.length > 1) return externs;
    const text = nameText(name);
    return [
      { entity: externs.at(0)?.entity ?? stdModule(text) ?? { type: 'missing-crate', name: text }, condition: ALWAYS },
    ];
  }

  /** Whether `extern crate name;` can find nothing, whatever is fetched. The compiler's own crates are there on nightly. */
  lacks(name: Name): boolean {
    const text = nameText(name);
    if (text === 'self' || text.startsWith('rustc_') || stdModule(text) || this.crate.owner.manifestPath === undefined)
      return false;
    // The manifest's keys are tried first, since `named` loads the crate.
    return (
      text !== this.ownLibrary &&
      !this.dependencies.some(({ key }) => crateNameOf(key) === text) &&
      this.named(name).length === 0
    );
  }

  /** Where an optional `core` or `alloc` stands in for the real one, as while the standard library itself is built. */
  standInFor(name: string): Condition {
    const entry = stdModule(name) && this.dependencies.find(({ key, isOptional }) => key === name && isOptional);
    return entry ? this.conditionOf(entry) : NEVER;
  }

  /** The name by which code knows the dependency. */
  nameOf(dependency: Dependency): string {
    const library = dependency.isRenamed ? undefined : this.locate(dependency)?.library;
    return library?.crateName ?? crateNameOf(dependency.key);
  }

  /** The package's own library, where this target can use it. */
  get ownLibrary(): string | undefined {
    const { owner, target } = this.crate;
    return target.kind === 'lib' || target.kind === 'build-script' ? undefined : owner.library?.crateName;
  }

  /** `undefined` when the source is absent. */
  load(dependency: Dependency): Crate | undefined {
    const found = this.locate(dependency);
    return found && this.crate.session.library(found);
  }

  conditionOf(dependency: Dependency): Condition {
    const { bdd, owner, session, target, test } = this.crate;
    const needsTest = dependency.kind === 'dev' && (target.kind === 'lib' || target.kind === 'bin');
    return bdd.and(needsTest ? test : ALWAYS, session.configurations.dependency(owner, dependency));
  }

  translate(condition: Condition): Condition {
    if (condition <= TOO_COMPLEX) return condition;
    return this.crate.bdd.substitute(condition, variable => this.replacement(variable), this.view.translations);
  }

  private locate(dependency: Dependency): Package | undefined {
    return this.crate.session.graph.locate(this.crate.owner, dependency);
  }

  private find(name: string): Extern[] {
    const { bdd, owner, session } = this.crate;
    const own = name === this.ownLibrary ? session.library(owner) : undefined;
    if (own) return [{ entity: own.root, condition: ALWAYS }];
    if (this.standInFor(name) !== NEVER) return [];

    let matching = this.dependencies.filter(entry => crateNameOf(entry.key) === name && this.nameOf(entry) === name);
    // A library may have another name than its package, as `md5` in `md-5` has. Finding out reads every manifest.
    if (matching.length === 0 && !stdModule(name) && !isStdType(intern(name)))
      matching = this.dependencies.filter(entry => this.mayBeNamed(entry, name));
    const externs: Extern[] = [];
    for (const dependency of matching) {
      const entity = this.load(dependency)?.root ?? { type: 'missing-crate', name: dependency.packageName };
      const absence = entity.type === 'missing-crate' ? session.graph.absenceOf(owner, dependency) : undefined;
      if (absence && absence !== 'never-built') session.absent.set(dependency.packageName, absence);
      const same = externs.findIndex(other => other.entity === entity || other.entity.type === 'missing-crate');
      const condition = bdd.or(this.conditionOf(dependency), externs[same]?.condition ?? NEVER);
      externs[same < 0 ? externs.length : same] = { entity, condition };
    }
    return externs;
  }

  private mayBeNamed(dependency: Dependency, name: string): boolean {
    if (dependency.isRenamed) return false;
    const letters = (text: string): string => text.replace(/[-_]/g, '').toLowerCase();
    return this.locate(dependency)
      ? this.nameOf(dependency) === name
      : name.length > 2 && letters(dependency.key).includes(letters(name));
  }

  private replacement(variable: Variable): Condition | undefined {
    const { bdd, owner, session } = this.crate;
    const meaning = session.configurations.meaning(variable);
    if (meaning.kind !== 'feature' || meaning.package === owner) return undefined;
    return bdd.or(this.enabledIn(meaning.package).get(meaning.feature) ?? NEVER, bdd.variable(variable));
  }

  /** Where this crate's manifest switches on each feature of the package. */
  private enabledIn(other: Package): Map<string, Condition> {
    const known = this.view.enabled.get(other);
    if (known) return known;
    const { bdd, owner, session } = this.crate;
    const { configurations } = session;
    const features = new Map<string, Condition>();
    const enable = (names: readonly string[], condition: Condition): void => {
      for (const name of configurations.featureGraph(other).closure(names))
        features.set(name, bdd.or(features.get(name) ?? NEVER, condition));
    };
    const entries = owner.dependencies.filter(
      entry => entry.packageName === other.name && this.locate(entry) === other,
    );
    const usable = entries.filter(entry => this.dependencies.includes(entry));
    const present = bdd.any(usable.map(entry => this.conditionOf(entry)));
    const unifiesTables = this.crate.isLinted && session.graph.unifiesAllTables(owner);
    for (const entry of unifiesTables ? entries : usable) {
      const isInForce = unifiesTables && !entry.isOptional ? ALWAYS : this.conditionOf(entry);
      // Where the dependency is absent its features do not matter, and "on" keeps conditions small.
      enable(
        entry.usesDefaultFeatures ? ['default', ...entry.features] : entry.features,
        bdd.or(isInForce, bdd.not(present)),
      );
      for (const required of this.crate.target.requiredFeatures) {
        if (required.startsWith(`${entry.key}/`)) enable([required.slice(entry.key.length + 1)], ALWAYS);
      }
      for (const { owner: enabler, feature } of configurations.featureGraph(owner).entriesFor(entry.key)) {
        if (feature !== undefined) enable([feature], configurations.feature(owner, enabler));
      }
    }
    this.view.enabled.set(other, features);
    return features;
  }
}
