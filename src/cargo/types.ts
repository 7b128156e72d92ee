/** What the layers above know of Cargo. All paths are absolute. */

export type Edition = 2015 | 2018 | 2021 | 2024;

export type TargetKind = 'lib' | 'bin' | 'test' | 'example' | 'bench' | 'build-script';

export interface Target {
  readonly kind: TargetKind;
  /** As cargo's flags spell it, hyphens included. */
  readonly name: string;
  readonly crateName: string;
  readonly rootFile: string;
  readonly edition: Edition;
  /** `lib`, `rlib`, `cdylib`, `proc-macro`, `bin` and so on. */
  readonly crateTypes: readonly string[];
  readonly requiredFeatures: readonly string[];
  /** The manifest's `test` key, or its default: whether `--tests` builds the target with `cfg(test)`. */
  readonly isTested: boolean;
  readonly hasHarness: boolean;
}

export type DependencyKind = 'normal' | 'dev' | 'build';

/** One entry of a dependency table, with workspace inheritance applied. */
export interface Dependency {
  /** The key in the manifest, which feature lists use. */
  readonly key: string;
  readonly packageName: string;
  /** It has a `package` key, so code knows it by `key` and not by its library's name. */
  readonly isRenamed: boolean;
  readonly kind: DependencyKind;
  readonly isOptional: boolean;
  readonly usesDefaultFeatures: boolean;
  readonly features: readonly string[];
  /** The `X` of `[target.X.dependencies]`: `cfg(..)` or a target triple. */
  readonly platform: string | undefined;
}

export interface Package {
  readonly name: string;
  readonly version: string;
  /** `undefined` for a lone `.rs` file, which stands in for a package. */
  readonly manifestPath: string | undefined;
  readonly directory: string;
  /** The directory of its workspace's root manifest, or its own. */
  readonly workspaceDirectory: string;
  readonly origin: 'local' | 'registry' | 'git' | 'vendored';
  readonly edition: Edition;
  /** Each feature's entries as written (`x`, `dep:x`, `x/y`, `x?/y`), with the implicit features of optional dependencies. */
  readonly features: ReadonlyMap<string, readonly string[]>;
  readonly dependencies: readonly Dependency[];
  readonly library: Target | undefined;
  /** The library first. */
  readonly targets: readonly Target[];
  /** They are among `targets`, and can be had without a search for a dependency's tests and examples. */
  readonly buildScripts: readonly Target[];
  /** Lints that `[lints]` sets to `allow`, as attributes spell them: `unused_macros`, `clippy::crate_in_macro_def`. */
  readonly allowedLints: ReadonlySet<string>;
  /** The oldest Rust that it supports, as `rust-version` spells it. */
  readonly rustVersion: string | undefined;
  /** `publish` allows some registry, and it has a `version`. */
  readonly canBePublished: boolean;
}

/** `name`, or `name = "value"`. */
export interface CfgOption {
  readonly name: string;
  readonly value: string | undefined;
}

/** What Cargo's config and the profiles add to the builds of a package. */
export interface BuildSettings {
  /** `build.target`: triples, `host-tuple`, or the paths of target specifications. */
  readonly targets: readonly string[];
  /** The options that `rustflags` set: those of every `[target.X]` that matches, or with none, the others. */
  readonly rustflags: {
    readonly byPlatform: ReadonlyMap<string, readonly CfgOption[]>;
    readonly otherwise: readonly CfgOption[];
  };
  /** By profile, `dev` and `release` first; `host` is for build scripts and procedural macros. */
  readonly debugAssertions: Readonly<Record<'target' | 'host', ReadonlyMap<string, boolean>>>;
}

/** What a cargo command needs to find a package from the working directory. Its paths start there. */
export interface PackageLocation {
  /** `undefined` when `-p` is enough. */
  readonly manifestPath: string | undefined;
  /** Those that cargo reads in the package's folder and not in the working directory, the weakest first. */
  readonly configFiles: readonly string[];
}

/** Why a source is not there. `never-built` is an optional dependency that nothing in the workspace switches on. */
export type Absence = 'not-fetched' | 'unreadable' | 'never-built';

/** The features of the root, one of which must be on; `any` when it takes none. */
export type Enablers = readonly string[] | 'any';

/** Finds dependencies. One package is one object, however it is reached from the same workspace. */
export interface PackageGraph {
  /** `undefined` when the source is not on this machine. */
  locate(dependent: Package, dependency: Dependency): Package | undefined;
  /**
   * Whether some package other than `root`, in the build of `root`, may switch on `feature` of `target` (which may be
   * `root` itself, through a cycle of dev-dependencies). True when a missing source leaves that open. Slow: it reads
   * the manifests of the whole graph.
   */
  othersMayEnable(root: Package, target: Package, feature: string, withDevDependencies: boolean): boolean;
  /** What it takes for that to happen. */
  enablersOf(root: Package, target: Package, feature: string, withDevDependencies: boolean): Enablers;
  /** Whether `root` has no lock file that chooses this release, so that cargo may well fetch a newer one. */
  isGuessed(root: Package, dependency: Package): boolean;
  /** For a dependency that `locate` did not find. */
  absenceOf(dependent: Package, dependency: Dependency): Absence;
  /** The members of its workspace that list it as a normal dependency. */
  dependentsOf(member: Package): Package[];
  /** Whether its workspace has cargo's first resolver, which gives a dependency the features of every table that lists it. */
  unifiesAllTables(member: Package): boolean;
  /** What `cargo -p` needs: the name, or more when the lock file has another package of that name. */
  specificationOf(member: Package): string;
  locationOf(member: Package): PackageLocation;
  /** The `cargo fetch` that brings its dependencies; `undefined` for a lone file. */
  fetchCommandOf(member: Package): string | undefined;
  buildSettingsOf(member: Package): BuildSettings;
  /** Throws an `InputError`. The `path` that it returns starts at the working directory. */
  readTargetFile(member: Package, path: string): { path: string; specification: Readonly<Record<string, unknown>> };
}

/** How code spells the name of a package, a target or a dependency. */
export function crateNameOf(name: string): string {
  return name.replaceAll('-', '_');
}

/** Whether it is a test, an example or a bench. */
export function isTestTarget({ kind }: Pick<Target, 'kind'>): boolean {
  return kind === 'test' || kind === 'example' || kind === 'bench';
}
