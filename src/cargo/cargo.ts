/**
 * Cargo's view of the packages on this machine, from its files alone: cargo is never run.
 *
 * Invariant: a fault in the manifest of a package that is asked for is an `InputError`; a fault in a dependency's
 * manifest makes the dependency absent.
 */
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { FileSystem } from '../base/file-system.js';
import { InputError } from '../base/input-error.js';
import { memoize } from '../base/memoize.js';
import { readBuildSettings } from './build-settings.js';
import { CargoConfig, type Environment } from './config.js';
import { Downloads } from './sources/downloads.js';
import { Manifests, packageTableOf } from './manifests.js';
import { lonePackage } from './package.js';
import { unlessInvalid, type Table } from './toml-file.js';
import type {
  Absence,
  BuildSettings,
  Dependency,
  Edition,
  Enablers,
  Package,
  PackageGraph,
  PackageLocation,
} from './types.js';
import { Unification } from './unification.js';
import { fetchCommandOf, locationOf, readTargetFile } from './working-directory.js';
import { Workspace, type RunState } from './workspace.js';

export interface CargoOptions {
  /** For `CARGO_HOME`, `RUSTFLAGS` and the variables that stand for Cargo's config. The default is the process's own. */
  readonly env?: Environment;
  /** The edition of a lone file. */
  readonly edition?: Edition;
  /** Where the user would run cargo. Without it, commands are for the package's own workspace. */
  readonly cwd?: string;
}

const LONE_FILE_EDITION: Edition = 2021;

export class Cargo implements PackageGraph {
  private readonly surroundings: RunState;
  private readonly loneEdition: Edition;
  private readonly workspaces = new Map<Table, Workspace>();
  private readonly workspaceOf = new Map<Package, Workspace>();
  private readonly locations = new Map<Package, PackageLocation>();
  private readonly loneFiles = new Map<string, Package>();
  private readonly onlyUses = new Map<Package, Map<Package, boolean>>();
  private readonly unifications = new Map<Package, Map<boolean, Unification>>();

  constructor(
    readonly fileSystem: FileSystem,
    { env = process.env, edition = LONE_FILE_EDITION, cwd }: CargoOptions = {},
  ) {
    const cargoHome = env.CARGO_HOME ? resolve(env.CARGO_HOME) : join(homedir(), '.cargo');
    const manifests = new Manifests(fileSystem, cargoHome);
    this.surroundings = { manifests, downloads: new Downloads(fileSystem, cargoHome), env, cargoHome, cwd };
    this.loneEdition = edition;
  }

  /** `undefined` for a virtual manifest. */
  packageAt(manifestPath: string): Package | undefined {
    const manifest = this.manifestAt(manifestPath);
    const root = this.surroundings.manifests.rootOf(manifest);
    const workspace = memoize(this.workspaces, root, () => new Workspace(this.surroundings, root));
    const read = workspace.read(manifest, 'local');
    if (!read) return undefined;
    read.validateTargets();
    this.workspaceOf.set(read.package, workspace);
    return read.package;
  }

  /** The manifest paths of a workspace's members, given its root; for any other manifest, just its own. */
  memberManifests(manifestPath: string): string[] {
    return this.surroundings.manifests.membersOf(this.manifestAt(manifestPath)).map(member => member.filePath);
  }

  /** A package with no dependencies, whose one crate root is the file. */
  loneFile(path: string): Package {
    return memoize(this.loneFiles, path, () =>
      lonePackage(path, this.fileSystem.read(path).toString(), this.loneEdition),
    );
  }

  /** The `[workspace.metadata]` and `[package.metadata]` tables. */
  metadataOf({ manifestPath, workspaceDirectory }: Package): { workspace: unknown; package: unknown } {
    if (manifestPath === undefined) return { workspace: undefined, package: undefined };
    return {
      workspace: this.surroundings.manifests.in(workspaceDirectory)?.table('workspace')?.get('metadata'),
      package: packageTableOf(this.manifestAt(manifestPath))?.get('metadata'),
    };
  }

  locate(dependent: Package, dependency: Dependency): Package | undefined {
    const workspace = this.workspaceOf.get(dependent);
    const located = workspace?.locate(dependent, dependency);
    if (workspace && located) this.workspaceOf.set(located, workspace);
    return located;
  }

  othersMayEnable(root: Package, target: Package, feature: string, withDevDependencies: boolean): boolean {
    const enablers = this.enablersOf(root, target, feature, withDevDependencies);
    return enablers === 'any' || enablers.length > 0;
  }

  enablersOf(root: Package, target: Package, feature: string, withDevDependencies: boolean): Enablers {
    const workspace = this.workspaceOf.get(root);
    if (!workspace) return [];
    const onlyUses = memoize(this.onlyUses, root, () => new Map<Package, boolean>());
    if (memoize(onlyUses, target, () => workspace.isOnlyUser(root, target))) return [];
    const builds = memoize(this.unifications, root, () => new Map<boolean, Unification>());
    const unify = (): Unification =>
      new Unification(this, root, {
        withDevDependencies,
        unifiesBuildFeatures: workspace.unifiesBuildFeatures,
        isUnrelated: (dependent, dependency, name) => workspace.isUnrelated(dependent, dependency, name),
        mayLeadTo: (dependent, dependency, name) => workspace.mayLeadTo(dependent, dependency, name),
      });
    return memoize(builds, withDevDependencies, unify).enablersOf(target, feature);
  }

  isGuessed(root: Package, dependency: Package): boolean {
    return this.workspaceOf.get(root)?.isGuessed(root, dependency) ?? false;
  }

  absenceOf(dependent: Package, dependency: Dependency): Absence {
    return this.workspaceOf.get(dependent)?.absenceOf(dependent, dependency) ?? 'unreadable';
  }

  dependentsOf(member: Package): Package[] {
    const workspace = this.workspaceOf.get(member);
    const paths = (workspace && unlessInvalid(() => this.memberManifests(workspace.root.filePath))) ?? [];
    const others = workspace?.root.table('workspace')
      ? paths.map(path => unlessInvalid(() => this.packageAt(path)))
      : [workspace && unlessInvalid(() => this.packageAbove(member, workspace))];
    return others
      .filter(other => other !== undefined)
      .filter(other =>
        other.dependencies.some(
          each => each.kind === 'normal' && each.packageName === member.name && this.locate(other, each) === member,
        ),
      );
  }

  unifiesAllTables(member: Package): boolean {
    return this.workspaceOf.get(member)?.unifiesBuildFeatures ?? false;
  }

  specificationOf(member: Package): string {
    const namesakes = this.workspaceOf.get(member)?.lockedNamesakesOf(member) ?? [];
    if (namesakes.length === 0) return member.name;
    const versioned = `${member.name}@${member.version}`;
    const isEnough = namesakes.every(({ version }) => version !== member.version);
    return isEnough ? versioned : `path+${pathToFileURL(member.directory).href}#${versioned}`;
  }

  locationOf(member: Package): PackageLocation {
    return memoize(this.locations, member, () => locationOf(member, this.workspaceOf.get(member), this.surroundings));
  }

  fetchCommandOf(member: Package): string | undefined {
    const workspace = this.workspaceOf.get(member);
    // Cargo fetches nothing for a package that lies in a workspace's folder and is neither listed nor excluded.
    return workspace?.hasMember(member) ? fetchCommandOf(workspace, this.surroundings) : undefined;
  }

  buildSettingsOf(member: Package): BuildSettings {
    const { env, cargoHome } = this.surroundings;
    const config = new CargoConfig(this.fileSystem, env, member.directory, cargoHome);
    return readBuildSettings(member, this.workspaceOf.get(member)?.root, config);
  }

  readTargetFile(member: Package, path: string): ReturnType<typeof readTargetFile> {
    return readTargetFile(member, path, this.surroundings);
  }

  /** A package may keep its macros in `derive/` without declaring a workspace. */
  private packageAbove({ directory, origin }: Package, workspace: Workspace): Package | undefined {
    const manifest = origin === 'local' ? this.surroundings.manifests.in(dirname(directory)) : undefined;
    const above = manifest && workspace.read(manifest, origin)?.package;
    if (above) this.workspaceOf.set(above, workspace);
    return above;
  }

  private manifestAt(manifestPath: string): Table {
    const manifest = this.surroundings.manifests.in(dirname(manifestPath));
    if (!manifest) throw new InputError(`${manifestPath}: no such manifest`);
    return manifest;
  }
}
