/**
 * From the paths on a command line to the packages to analyse and the files to report on.
 *
 * Invariant: a package appears once, however many paths lead to it.
 */
import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../base/input-error.js';
import type { Cargo } from './cargo.js';
import { ancestorsOf, isWithin, MANIFEST_NAME } from './paths.js';
import { projectFiles, VENDORED_MARK } from './project-files.js';
import type { Package } from './types.js';

export interface PackageSelection {
  readonly package: Package;
  /** The only files to report on; `undefined` for all of them. */
  readonly files: ReadonlySet<string> | undefined;
}

/** Told of what was found and passed over, with the reason. */
export type SkipListener = (message: string) => void;

/** `paths` are folders, manifests, `.rs` files or globs. None means `cwd`. */
export async function discover(
  cargo: Cargo,
  paths: readonly string[],
  cwd: string,
  onSkip?: SkipListener,
): Promise<PackageSelection[]> {
  const selector = new Selector(cargo, onSkip);
  for (const path of paths.length > 0 ? paths : ['.']) {
    if (cargo.fileSystem.kind(resolve(cwd, path))) selector.addNamed(resolve(cwd, path), path);
    else for (const match of await expandGlob(path, cwd)) selector.addMatch(match);
  }
  return selector.selections;
}

/** The package of the nearest manifest above a file. With none, the file is a crate root. */
export function packageOfFile(cargo: Cargo, path: string): Package {
  const manifestPath = manifestAbove(cargo, dirname(path));
  if (manifestPath === undefined) return cargo.loneFile(path);
  return cargo.packageAt(manifestPath) ?? memberReaching(cargo, manifestPath, path) ?? cargo.loneFile(path);
}

class Selector {
  private readonly selected = new Map<string, { package: Package; files: Set<string> | undefined }>();
  private readonly vendored = new Set<string>();

  constructor(
    private readonly cargo: Cargo,
    private readonly onSkip: SkipListener | undefined,
  ) {}

  get selections(): PackageSelection[] {
    return [...this.selected.values()];
  }

  addNamed(path: string, spelling: string): void {
    if (this.cargo.fileSystem.kind(path) === 'directory') {
      if (this.addFolder(path)) return;
      throw new InputError(`${spelling}: no Cargo package here. Name a folder with a ${MANIFEST_NAME}, or a .rs file.`);
    }
    if (!this.addFile(path)) throw new InputError(`${spelling}: not a folder, a ${MANIFEST_NAME} or a .rs file`);
  }

  /** Unlike a path that is named, a match that is not Rust is passed over. */
  addMatch(path: string): void {
    if (this.cargo.fileSystem.kind(path) === 'directory') this.addFolder(path);
    else if (this.isThere(path)) this.addFile(path);
  }

  /** Walks and globs read the disk, which may hold more than the file system does. */
  private isThere(path: string): boolean {
    return this.cargo.fileSystem.kind(path) !== undefined;
  }

  /** Whether it is a kind of file that we know. */
  private addFile(path: string): boolean {
    const isManifest = basename(path) === MANIFEST_NAME;
    if (!isManifest && !path.endsWith('.rs')) return false;
    // A commit hook names every file that changed, vendored ones too.
    const manifestPath = manifestAbove(this.cargo, dirname(path));
    if (manifestPath !== undefined && this.cargo.fileSystem.kind(join(dirname(manifestPath), VENDORED_MARK))) {
      if (!this.vendored.has(manifestPath)) this.onSkip?.(`${dirname(manifestPath)}: vendored code is not checked`);
      this.vendored.add(manifestPath);
    } else if (isManifest) {
      for (const member of this.cargo.memberManifests(path)) this.select(this.cargo.packageAt(member));
    } else {
      const owner = packageOfFile(this.cargo, path);
      this.select(owner, owner.manifestPath === undefined ? undefined : path);
    }
    return true;
  }

  /** Whether it holds a package, or a file of one. */
  private addFolder(folder: string): boolean {
    const above = manifestAbove(this.cargo, folder);
    const enclosing = above === undefined || dirname(above) === folder ? undefined : this.cargo.packageAt(above);
    const files = projectFiles(folder, { withSources: enclosing !== undefined }).filter(path => this.isThere(path));
    const manifests = files.filter(path => basename(path) === MANIFEST_NAME);
    const outer = above === undefined ? manifests : [above, ...manifests];
    const faults: string[] = [];
    const packages = manifests.flatMap(path => this.readFound(path, outer, faults) ?? []);
    if (faults.length > 0) {
      const others = faults.length > 1 ? `, like ${faults.length - 1} more` : '';
      this.onSkip?.(`${faults[0]} (not a member of the workspace, so skipped${others})`);
    }
    for (const found of packages) this.select(found);
    const ownFiles = files.filter(path => manifestAbove(this.cargo, dirname(path)) === above && path !== above);
    for (const path of ownFiles) this.select(enclosing, path);
    // Reading the members reports one that is listed and missing.
    if (above !== undefined && dirname(above) === folder) this.cargo.memberManifests(above);
    return packages.length + ownFiles.length > 0;
  }

  /** Projects keep templates and broken manifests as test data. Cargo never reads those, so they do not stop a run. */
  private readFound(path: string, manifests: readonly string[], faults: string[]): Package | undefined {
    try {
      return this.cargo.packageAt(path);
    } catch (error) {
      const around = manifests.filter(other => other !== path && isWithin(path, dirname(other)));
      if (!(error instanceof InputError) || around.length === 0) throw error;
      if (this.cargo.memberManifests(around[0]).includes(path)) throw error;
      faults.push(error.message);
      return undefined;
    }
  }

  private select(found: Package | undefined, file?: string): void {
    if (!found) return;
    const key = this.cargo.fileSystem.realPath(found.manifestPath ?? found.targets[0].rootFile);
    const selection = this.selected.get(key) ?? { package: found, files: new Set<string>() };
    if (file === undefined) selection.files = undefined;
    else selection.files?.add(file);
    this.selected.set(key, selection);
  }
}

async function expandGlob(path: string, cwd: string): Promise<string[]> {
  if (!/[*?[{]/.test(path)) throw new InputError(`${path}: no such file or folder`);
  // Loading globby takes as long as checking a small crate.
  const { globby } = await import('globby');
  const matches = await globby(path.replaceAll(sep, '/'), {
    cwd,
    ignore: ['**/node_modules/**'],
    onlyFiles: false,
    expandDirectories: false,
    followSymbolicLinks: false,
    suppressErrors: true,
  });
  const paths = matches.map(match => resolve(cwd, match)).sort();
  const own = ownPathsAmong(paths, resolve(cwd, path.replace(/[^\\/]*[*?[{].*/, '')));
  if (own.length === 0) throw new InputError(`${path}: nothing matches this pattern`);
  return own;
}

/** Those that a walk from `base` would reach, or reach something inside. */
function ownPathsAmong(paths: readonly string[], base: string): string[] {
  const reached = new Set(projectFiles(base, { withSources: true }).flatMap(file => [...ancestorsOf(file)]));
  return paths.filter(path => reached.has(path));
}

function manifestAbove(cargo: Cargo, directory: string): string | undefined {
  for (const ancestor of ancestorsOf(directory)) {
    const path = join(ancestor, MANIFEST_NAME);
    if (cargo.fileSystem.kind(path) === 'file') return path;
  }
  return undefined;
}

/** A member may keep a target outside its own folder: `path = "../tests/all.rs"`. */
function memberReaching(cargo: Cargo, rootManifest: string, path: string): Package | undefined {
  const members = cargo.memberManifests(rootManifest).flatMap(member => cargo.packageAt(member) ?? []);
  return (
    members.find(({ targets }) => targets.some(({ rootFile }) => rootFile === path)) ??
    members.find(({ targets }) => targets.some(({ rootFile }) => isWithin(path, dirname(rootFile))))
  );
}
