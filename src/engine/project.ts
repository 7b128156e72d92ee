/** What a run is about: the selected packages, the configuration of each, and the way to analyse them. */
import { basename } from 'node:path';
import picomatch from 'picomatch';
import { diskFileSystem, withOverlay, type FileSystem } from '../base/file-system.js';
import { InputError } from '../base/input-error.js';
import { unknownName } from '../base/unknown-name.js';
import { Cargo } from '../cargo/cargo.js';
import { discover, type SkipListener } from '../cargo/discover.js';
import { MANIFEST_NAME } from '../cargo/paths.js';
import type { DependencyKind, Edition, Package, PackageGraph, Target } from '../cargo/types.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import { Session } from '../resolve/session.js';
import { SharedFiles } from '../resolve/shared-files.js';
import { checkFeature, type Configuration } from './config/cargo-flags.js';
import { ConfigLoader, type Config } from './config/config.js';
import type { Settings } from './config/settings.js';
import type { Rule } from './rules/create-rule.js';
import { unusedSuppression } from './silencing/suppressions.js';

export interface ProjectOptions extends Settings {
  readonly cwd: string;
  /** Folders, manifests, `.rs` files or globs. None means `cwd`. */
  readonly paths?: readonly string[];
  /** Keeps only the packages with these names. */
  readonly packages?: readonly string[];
  /** Leaves out the packages that these match: each is a name, `name@version` or a glob of names. */
  readonly exclude?: readonly string[];
  /** Narrows the check to one configuration, as cargo's flags do. */
  readonly configuration?: Configuration;
  /** For a file with no manifest above it. */
  readonly edition?: Edition;
  readonly env?: NodeJS.ProcessEnv;
  readonly fileSystem?: FileSystem;
  readonly onSkip?: SkipListener;
}

export interface Member {
  readonly package: Package;
  /** The files to report on; `undefined` for all. */
  readonly files: ReadonlySet<string> | undefined;
  readonly config: Config;
}

export interface Project {
  readonly members: readonly Member[];
  readonly rules: readonly Rule[];
  readonly graph: PackageGraph;
  readonly fileSystem: FileSystem;
  readonly configuration: Configuration | undefined;
  /** What it was opened with. */
  readonly options: ProjectOptions;
}

/** Throws an `InputError` when there is nothing to work on. Config files may name only `rules`. */
export async function openProject(options: ProjectOptions, rules: readonly Rule[]): Promise<Project> {
  const { cwd, configuration } = options;
  const paths = options.paths?.length ? options.paths : ['.'];
  const { project, cargo, loader } = startProject(options, rules);

  const found = await discover(cargo, paths, cwd, options.onSkip);
  if (found.length === 0) throw new InputError(`nothing to check: no Cargo package in ${paths.join(', ')}`);
  const names = new Set(found.map(each => each.package.name));
  const wanted = new Set(options.packages);
  for (const name of wanted) if (!names.has(name)) throw new InputError(unknownName('package', name, names));

  const excluded = packagesMatching(
    found.map(each => each.package),
    options,
  );
  const selected = found.filter(
    each => (wanted.size === 0 || wanted.has(each.package.name)) && !excluded.has(each.package),
  );
  if (selected.length === 0) throw new InputError('nothing to check: every package is excluded');

  const members = selected
    .map(each => ({ ...each, config: loader.configOf(each.package) }))
    .filter(({ package: pkg, config }) => !config.ignores(pkg.manifestPath ?? pkg.targets[0].rootFile));
  if (members.length === 0) throw new InputError('nothing to check: the configuration ignores every package');
  for (const feature of configuration?.features ?? [])
    checkFeature(
      feature,
      members.map(member => member.package),
    );
  return { ...project, members };
}

/** As in cargo, an `exclude` that matches nothing is no error, so a job outlives the package that it left out. */
function packagesMatching(packages: readonly Package[], { exclude = [], onSkip }: ProjectOptions): Set<Package> {
  return new Set(
    exclude.flatMap(pattern => {
      const isMatch = pattern === '' ? (): boolean => false : picomatch(pattern, { nonegate: true });
      const matched = packages.filter(
        ({ name, version }) => isMatch(name) || `${name}@${version}.`.startsWith(`${pattern}.`),
      );
      if (matched.length === 0)
        onSkip?.(
          `nothing is excluded by ${unknownName(
            'package',
            pattern,
            packages.map(({ name }) => name),
          )}`,
        );
      return matched;
    }),
  );
}

/** All of a project but its members, and what reads those. No file has been read yet. */
export function startProject(
  options: ProjectOptions,
  rules: readonly Rule[],
): { project: Omit<Project, 'members'>; cargo: Cargo; loader: ConfigLoader } {
  const { configuration, fileSystem = diskFileSystem } = options;
  const allRules = [...new Set([...rules, unusedSuppression])];
  const cargo = new Cargo(fileSystem, { env: options.env, edition: options.edition, cwd: options.cwd });
  const ruleNames = allRules.map(rule => rule.name);
  const loader = new ConfigLoader(cargo, ruleNames, options);
  return { project: { rules: allRules, graph: cargo, fileSystem, configuration, options }, cargo, loader };
}

/** The project with some files' text replaced. Where a manifest is among them, the packages are read again. */
export function withEdits(project: Project, texts: ReadonlyMap<string, string>): Project {
  const fileSystem = withOverlay(project.fileSystem, texts);
  if (![...texts.keys()].some(path => basename(path) === MANIFEST_NAME)) return { ...project, fileSystem };
  const { project: restarted, cargo, loader } = startProject({ ...project.options, fileSystem }, project.rules);
  const members = project.members.map(({ package: { manifestPath, targets }, files }) => {
    const pkg = (manifestPath !== undefined && cargo.packageAt(manifestPath)) || cargo.loneFile(targets[0].rootFile);
    return { package: pkg, files, config: loader.configOf(pkg) };
  });
  return { ...restarted, members };
}

/** The analyses share lexed files and nothing else, so their order cannot show. They are not kept. */
export function createAnalyser(
  { fileSystem, graph, configuration }: Pick<Project, 'fileSystem' | 'graph' | 'configuration'>,
  files: SharedFiles = new SharedFiles(fileSystem),
): (member: Pick<Member, 'package' | 'config'>, targets?: readonly Target[], focus?: string) => PackageAnalysis {
  return ({ package: pkg, config: { model, platforms, constraintsOf } }, targets, focus) =>
    new Session(files, graph, { model, platforms, constraintsOf, configuration, focus }).analyse(pkg, targets);
}

const MAX_SHARED_BYTES = 160 * 1024 * 1024;

/** For one package after another: when too many lexed files have piled up, it starts afresh. */
export function createBoundedAnalyser(project: Omit<Project, 'members'>): (member: Member) => PackageAnalysis {
  let files = new SharedFiles(project.fileSystem);
  return member => {
    if (files.size > MAX_SHARED_BYTES) files = files.lightened();
    return createAnalyser(project, files)(member);
  };
}

/** Each member after those that it depends on, as far as cycles allow. */
export function dependenciesFirst(
  members: readonly Member[],
  kinds: readonly DependencyKind[] = ['normal', 'dev', 'build'],
): Member[] {
  const visited = new Set<Member>();
  const visit = (member: Member): Member[] => {
    if (visited.has(member)) return [];
    visited.add(member);
    const needed = member.package.dependencies.filter(({ kind }) => kinds.includes(kind));
    const names = new Set(needed.map(({ packageName }) => packageName));
    return [...members.filter(other => names.has(other.package.name)).flatMap(visit), member];
  };
  return members.flatMap(visit);
}
