/**
 * The files below a folder that are the project's own: not ignored by git, not built, not vendored.
 *
 * Invariant: the folder itself was asked for by name, so no rule keeps it out, only what lies below it.
 */
import ignore, { type Ignore } from 'ignore';
import { existsSync, readdirSync, readFileSync, type Dirent } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import type { FileSystem } from '../base/file-system.js';
import { ancestorsOf, MANIFEST_NAME } from './paths.js';

/** What `cargo vendor` leaves in each package. */
export const VENDORED_MARK = '.cargo-checksum.json';

/** What cargo leaves in a target folder, whatever its name. */
const BUILD_OUTPUT_MARK = 'CACHEDIR.TAG';

/** Beside a manifest, or outside any package, these names mean what they usually do. `src/target` is a module. */
const FOREIGN_FOLDERS = new Set(['target', 'vendor', 'node_modules']);

interface IgnoreFile {
  readonly directory: string;
  /** Read only when something is tested against it. */
  patterns?: Ignore;
}

/** The manifests below a folder, and perhaps its `.rs` files; a folder's own come before those of its subfolders. */
export function projectFiles(folder: string, { withSources }: { withSources: boolean }): string[] {
  const files: string[] = [];
  const visit = (directory: string, entries: Dirent[], inherited: IgnoreFile[], isInside: boolean): void => {
    const ignoreFiles = has(entries, '.gitignore') ? [{ directory }, ...inherited] : inherited;
    const hasManifest = has(entries, MANIFEST_NAME);
    const isSource = (entry: Dirent): boolean =>
      !entry.isDirectory() && (entry.name === MANIFEST_NAME || (withSources && entry.name.endsWith('.rs')));
    for (const path of entries.filter(isSource).map(entry => join(directory, entry.name))) {
      if (!isIgnored(path, ignoreFiles)) files.push(path);
    }
    for (const entry of entries) {
      if (entry.name.startsWith('.') || entry.isFile()) continue;
      const path = join(directory, entry.name);
      if (isIgnored(path + sep, ignoreFiles)) continue;
      const below = entriesOf(path);
      const isForeign = FOREIGN_FOLDERS.has(entry.name) && (hasManifest || !isInside) && !has(below, MANIFEST_NAME);
      if (isForeign || has(below, VENDORED_MARK) || has(below, BUILD_OUTPUT_MARK)) continue;
      // A link is followed only as far as a manifest, so that a cycle of links ends.
      const followed = entry.isDirectory() ? below : below.filter(({ name }) => name === MANIFEST_NAME);
      visit(path, followed, ignoreFiles, isInside || hasManifest);
    }
  };
  const isInside = [...ancestorsOf(folder)].some(directory => existsSync(join(directory, MANIFEST_NAME)));
  visit(folder, entriesOf(folder), ignoreFilesAbove(folder), isInside);
  return files;
}

/** Whether a file that another tool has picked lies in a project's build output or vendored code. */
export function isBuiltOrVendored(fileSystem: FileSystem, path: string): boolean {
  const holds = (directory: string, name: string): boolean => fileSystem.kind(join(directory, name)) === 'file';
  return [...ancestorsOf(dirname(path))].some(directory => {
    if (holds(directory, MANIFEST_NAME)) return holds(directory, VENDORED_MARK);
    const name = basename(directory);
    // The mark alone is not enough: a whole checkout may lie in a cache.
    return holds(dirname(directory), MANIFEST_NAME)
      ? FOREIGN_FOLDERS.has(name) || holds(directory, BUILD_OUTPUT_MARK)
      : name === 'target' && holds(directory, BUILD_OUTPUT_MARK);
  });
}

/** The nearest first, up to the root of the repository. None outside a repository, or when they ignore the folder. */
function ignoreFilesAbove(folder: string): IgnoreFile[] {
  const ancestors = [...ancestorsOf(folder)];
  const repository = ancestors.findIndex(directory => existsSync(join(directory, '.git')));
  const ignoreFiles = ancestors
    .slice(1, repository + 1)
    .filter(directory => existsSync(join(directory, '.gitignore')))
    .map(directory => ({ directory }));
  return isIgnored(folder + sep, ignoreFiles) ? [] : ignoreFiles;
}

/** A folder's path ends in a separator. The nearest file that has an opinion decides. */
function isIgnored(path: string, ignoreFiles: readonly IgnoreFile[]): boolean {
  for (const file of ignoreFiles) {
    file.patterns ??= ignore({ ignorecase: false, allowRelativePaths: true }).add(patternsIn(file.directory));
    const relativePath = path.slice(join(file.directory, sep).length).replaceAll(sep, '/');
    const { ignored, unignored } = file.patterns.test(relativePath);
    if (ignored || unignored) return ignored;
  }
  return false;
}

function patternsIn(directory: string): string {
  try {
    return readFileSync(join(directory, '.gitignore'), 'utf8');
  } catch {
    return '';
  }
}

function entriesOf(directory: string): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

function has(entries: readonly Dirent[], name: string): boolean {
  return entries.some(entry => entry.name === name);
}
