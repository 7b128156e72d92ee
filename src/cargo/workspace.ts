/**
 * The packages of one workspace's builds, and which of them each dependency is.
 *
 * Invariant: one directory is one `Package`. The lock file, the config files and `[patch]` of the workspace's root
 * decide for every package in it, as in cargo, and none is read before a lookup needs it.
 */
import { join } from 'node:path';
import { memoize } from '../base/memoize.js';
import { CargoConfig, type Environment } from './config.js';
import { readRequest, type Request } from './dependencies.js';
import type { Downloads } from './sources/downloads.js';
import { LockFile, type LockedPackage } from './sources/lock-file.js';
import { packageTableOf, type Manifests } from './manifests.js';
import { readPackage, type ReadPackage } from './package.js';
import { canonicalSource, isSameGitRequest, parseGitSource } from './sources/source-id.js';
import { readEdition } from './targets.js';
import { unlessInvalid, type Table } from './toml-file.js';
import type { Absence, Dependency, Package } from './types.js';
import { fits, highestFitting } from './sources/versions.js';

/** What the workspaces of one run share. */
export interface RunState {
  readonly manifests: Manifests;
  readonly downloads: Downloads;
  readonly env: Environment;
  readonly cargoHome: string;
  /** Where the user would run cargo, if that is known. */
  readonly cwd: string | undefined;
}

type Origin = Package['origin'];

/** How deep a package may lie in a git checkout or an override folder. Also what ends a cycle of symbolic links. */
const MAX_SEARCH_DEPTH = 8;

export class Workspace {
  private readonly packages = new Map<Table, ReadPackage | undefined>();
  private readonly requests = new Map<Dependency, Request>();
  private readonly located = new Map<Dependency, Package | undefined>();
  private readonly searched = new Map<string, Table[]>();
  /** The names of the packages that were looked for in cargo's folder in vain. */
  private readonly notDownloaded = new Set<string>();
  private loadedLockFile: LockFile | undefined;
  private loadedConfig: CargoConfig | undefined;

  constructor(
    private readonly surroundings: RunState,
    readonly root: Table,
  ) {}

  /** Whether a package has one set of features for all its uses, build-time ones included (resolver 1). */
  get unifiesBuildFeatures(): boolean {
    const [workspace, packageTable] = [this.root.table('workspace'), packageTableOf(this.root)];
    const resolver = workspace?.get('resolver') ?? packageTable?.get('resolver');
    if (resolver !== undefined) return resolver === '1';
    const holder = packageTable?.isTable('edition') ? workspace?.table('package') : packageTable;
    return ((holder && readEdition(holder)) ?? 2015) < 2021;
  }

  /** `undefined` for a virtual manifest. */
  read(manifest: Table, origin: Origin): ReadPackage | undefined {
    return memoize(this.packages, manifest, () => {
      const { manifests } = this.surroundings;
      const packageTable = packageTableOf(manifest);
      if (!packageTable) return undefined;
      // Publishing and vendoring write out all that a manifest inherits.
      const root = origin === 'registry' || origin === 'vendored' ? manifest : manifests.rootOf(manifest);
      const read = readPackage(manifests.fileSystem, { manifest, packageTable, root }, origin);
      for (const [dependency, request] of read.requests) this.requests.set(dependency, request);
      return read;
    });
  }

  locate(dependent: Package, dependency: Dependency): Package | undefined {
    return memoize(this.located, dependency, () => {
      const request = this.requests.get(dependency);
      return request && unlessInvalid(() => this.find(dependent, request));
    });
  }

  /** For a dependency whose source is absent: false when the lock file shows that it does not lead to `name`. */
  mayLeadTo(dependent: Package, dependency: Dependency, name: string): boolean {
    const locked = this.lockFile.dependenciesNamed(dependent, dependency.packageName);
    return locked.length === 0 || locked.some(start => this.lockFile.leadsTo(start, name));
  }

  /** Whether the lock file pins the dependency, and so all below it, and has no package of that name there. */
  isUnrelated(dependent: Package, dependency: Dependency, name: string): boolean {
    const request = this.requests.get(dependency);
    if (!request || request.path !== undefined || this.config.overridePaths.length > 0) return false;
    const locked = this.lockFile.dependenciesNamed(dependent, dependency.packageName);
    return (
      this.lockFile.named(name).length > 0 &&
      locked.every(start => start.source !== undefined && !this.lockFile.leadsTo(start, name)) &&
      locked.some(({ version }) => fits(version, request.requirement))
    );
  }

  /** Whether an up-to-date lock file shows that nothing else in the build of `root` depends on `target`. */
  isOnlyUser(root: Package, target: Package): boolean {
    const { lockFile } = this;
    const entryOf = ({ name, version, origin }: Package): LockedPackage | undefined =>
      lockFile.named(name).find(entry => entry.version === version && !entry.source === (origin === 'local'));
    const [start, end] = [entryOf(root), entryOf(target)];
    if (!start || !end) return false;
    const isLocked = ({ packageName }: Dependency): boolean =>
      start.dependencies.some(reference => reference.split(' ', 1)[0] === packageName);
    const usesItself = target === root && root.dependencies.some(({ packageName }) => packageName === root.name);
    return !usesItself && root.dependencies.every(isLocked) && !lockFile.leadsIndirectly(start, end);
  }

  isGuessed(root: Package, { name, version, origin }: Package): boolean {
    if (origin !== 'registry' && origin !== 'git') return false;
    const isPinned = (request: Request | undefined): boolean =>
      request?.packageName === name &&
      (request.requirement?.replace(/\s/g, '') === `=${version}` ||
        (request.git?.rev ?? request.git?.tag) !== undefined);
    return (
      !this.lockFile.named(name).some(locked => locked.version === version) &&
      !root.dependencies.some(dependency => isPinned(this.requests.get(dependency)))
    );
  }

  /** Cargo fetches what the lock file lists, once it has brought that up to date. */
  absenceOf(dependent: Package, dependency: Dependency): Absence {
    const isLocked = this.lockFile.named(dependent.name).some(({ version }) => version === dependent.version);
    const isListed = this.lockFile.dependenciesNamed(dependent, dependency.packageName).length > 0;
    if (dependency.isOptional && isLocked && !isListed && !this.hasMember(dependent)) return 'never-built';
    return this.notDownloaded.has(dependency.packageName) ? 'not-fetched' : 'unreadable';
  }

  hasMember({ manifestPath }: Package): boolean {
    const members = unlessInvalid(() => this.surroundings.manifests.membersOf(this.root));
    return members?.some(member => member.filePath === manifestPath) ?? false;
  }

  /** The other packages of a member's name, such as the older release of it that a dev-dependency uses. */
  lockedNamesakesOf(member: Package): LockedPackage[] {
    const locked = this.lockFile.named(member.name);
    return locked.length > 1
      ? locked.filter(({ source, version }) => source !== undefined || version !== member.version)
      : [];
  }

  private find(dependent: Package, request: Request): Package | undefined {
    const override = this.config.overridePaths.flatMap(path => this.search(path, request.packageName, 'local')).at(0);
    if (override) return override;
    if (request.path !== undefined && (dependent.origin === 'local' || dependent.origin === 'git')) {
      return this.at(request.path, dependent.origin);
    }
    const patch = this.patchFor(dependent, request);
    if (patch) return patch.package;
    const locked = this.lockedFor(dependent, request);
    const found = this.fromSource(request, locked);
    const version = locked?.version ?? found?.version;
    const replacement = version === undefined ? undefined : this.replacementFor(request.packageName, version);
    return replacement ? this.standIn(dependent, replacement) : found;
  }

  /** The lock file's choice, unless the manifest has changed since so that it no longer fits. */
  private lockedFor(dependent: Package, request: Request): LockedPackage | undefined {
    const isFromItsSource = ({ source }: LockedPackage): boolean => {
      if (source === undefined) return false;
      // A vendored git package keeps its paths to its siblings, which are vendored from the same repository.
      if (request.path !== undefined) return true;
      const git = parseGitSource(source);
      return git && request.git ? isSameGitRequest(git, request.git) : !git && !request.git;
    };
    const best = (candidates: LockedPackage[]): LockedPackage | undefined =>
      highestFitting(candidates.filter(isFromItsSource), request.requirement);
    return (
      best(this.lockFile.dependenciesNamed(dependent, request.packageName)) ??
      best(this.lockFile.named(request.packageName))
    );
  }

  /** `undefined` when no patch applies. A patch whose source is absent still applies: it has no `package`. */
  private patchFor(dependent: Package, request: Request): { package: Package | undefined } | undefined {
    const own = this.root.table('patch');
    const tables = [...this.config.patches, ...(own ? [{ table: own, base: own.directory }] : [])];
    const patches = tables.flatMap(({ table, base }) =>
      table
        .subtables()
        .filter(
          ([source]) => this.config.sourceOf(source) === this.config.sourceOf(request.git?.url ?? request.registry),
        )
        .flatMap(([, entries]) => entries.keys.map(key => readRequest(entries, key, base)))
        .filter(patch => patch.packageName === request.packageName),
    );
    for (const patch of patches) {
      const found = this.standIn(dependent, patch);
      const version = found?.version ?? this.lockedFor(dependent, patch)?.version;
      if (version === undefined) return { package: undefined };
      if (fits(version, request.requirement) && !this.lockFile.isUnusedPatch(patch.packageName, version)) {
        return { package: found };
      }
    }
    return undefined;
  }

  /** The entry of `[replace]`, whose keys are `name:version` or `name@version`, perhaps after `URL#`. */
  private replacementFor(packageName: string, version: string): Request | undefined {
    const table = this.root.table('replace');
    const key = table?.keys.find(
      key => key.replace(/^.*[#/](?=[^\d])/, '').replace(/[:#]/, '@') === `${packageName}@${version}`,
    );
    return table && key !== undefined ? { ...readRequest(table, key), packageName } : undefined;
  }

  /** The package that an entry of `[patch]` or `[replace]` names. */
  private standIn(dependent: Package, request: Request): Package | undefined {
    if (request.path !== undefined) return this.at(request.path, 'local');
    return this.fromSource(request, this.lockedFor(dependent, request));
  }

  private fromSource(request: Request, locked: LockedPackage | undefined): Package | undefined {
    const { downloads } = this.surroundings;
    const name = request.packageName;
    const requirement = locked ? `=${locked.version}` : request.requirement;
    const lockedGit = parseGitSource(locked?.source);
    const git = lockedGit ?? request.git;
    const registry = locked?.source ? canonicalSource(locked.source) : this.config.sourceOf(request.registry);
    const replacement = this.config.replacementOf(git ?? registry);
    if (replacement?.directory !== undefined) return this.vendored(replacement.directory, name, requirement);
    if (git) {
      const checkouts = downloads.checkouts(git, lockedGit?.commit);
      if (checkouts.length === 0) this.notDownloaded.add(name);
      return highestFitting(
        checkouts.flatMap(checkout => this.search(checkout, name, 'git')),
        requirement,
      );
    }
    const mirror = replacement?.registry ?? registry;
    const directory = locked
      ? downloads.release(mirror, name, locked.version)
      : highestFitting(downloads.releases(mirror, name), requirement)?.directory;
    if (directory === undefined) this.notDownloaded.add(name);
    return directory === undefined ? undefined : this.at(directory, 'registry');
  }

  /** `cargo vendor` names a folder `name` or `name-version`, but cargo reads one of any name. */
  private vendored(directory: string, name: string, requirement: string | undefined): Package | undefined {
    const entries = this.surroundings.manifests.fileSystem.list(directory);
    const among = (folders: string[]): Package | undefined => {
      const packages = folders.flatMap(folder => this.at(join(directory, folder), 'vendored') ?? []);
      return highestFitting(
        packages.filter(candidate => candidate.name === name),
        requirement,
      );
    };
    return among(entries.filter(entry => entry === name || entry.startsWith(`${name}-`))) ?? among(entries);
  }

  /** The packages called `name` at or below a directory, the shallowest first. */
  private search(directory: string, name: string, origin: Origin): Package[] {
    return memoize(this.searched, directory, () => this.manifestsBelow(directory))
      .filter(manifest => packageTableOf(manifest)?.get('name') === name)
      .flatMap(manifest => this.at(manifest.directory, origin) ?? []);
  }

  private manifestsBelow(top: string): Table[] {
    const { manifests } = this.surroundings;
    const found: Table[] = [];
    for (let level = [top], depth = 0; level.length > 0 && depth <= MAX_SEARCH_DEPTH; depth++) {
      found.push(...level.flatMap(directory => unlessInvalid(() => manifests.in(directory)) ?? []));
      level = level.flatMap(directory =>
        manifests.fileSystem
          .list(directory)
          .filter(entry => !entry.startsWith('.') && entry !== 'target')
          .map(entry => join(directory, entry))
          .filter(path => manifests.fileSystem.kind(path) === 'directory'),
      );
    }
    return found;
  }

  private at(directory: string, origin: Origin): Package | undefined {
    return unlessInvalid(() => {
      const manifest = this.surroundings.manifests.in(directory);
      return manifest && this.read(manifest, origin)?.package;
    });
  }

  private get lockFile(): LockFile {
    if (this.loadedLockFile) return this.loadedLockFile;
    const { cwd = this.root.directory, manifests } = this.surroundings;
    const { fileSystem } = manifests;
    const path = unlessInvalid(() => this.config.lockFilePath(cwd)) ?? join(this.root.directory, 'Cargo.lock');
    return (this.loadedLockFile = new LockFile(
      fileSystem.kind(path) === 'file' ? fileSystem.read(path).toString() : '',
    ));
  }

  private get config(): CargoConfig {
    const { manifests, env, cargoHome } = this.surroundings;
    return (this.loadedConfig ??= new CargoConfig(manifests.fileSystem, env, this.root.directory, cargoHome));
  }
}
