/** What the cache and a second core gain on large workspaces. */
import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { diskFileSystem } from '../../src/base/file-system.js';
import { memoize } from '../../src/base/memoize.js';
import { Cargo } from '../../src/cargo/cargo.js';
import { workspace } from '../corpus/workspaces.js';
import { geometricMean, measureLinter, printTable, withScratchDirectory, type Measurement } from './measure.js';

/** `--only` chooses any other that is pinned. esp-hal would double the benchmark's time. */
export const LARGE_WORKSPACES = ['arrow-rs', 'bevy', 'helix'];

const FEW_DEPENDENTS = 2;
const UNCACHED = { flags: ['--no-cache'] };

const uncachedRuns = new Map<string, Measurement>();

function uncachedRunOf(directory: string): Measurement {
  return memoize(uncachedRuns, directory, () => measureLinter(directory, 1, UNCACHED));
}

export function benchCache(names: readonly string[], folder: string | undefined): void {
  const titles = ['`--no-cache` (s)', 'first run (s)', 'unchanged (s)', 'ratio', 'after an edit (s)', 'ratio'];
  printTable(['workspace', ...titles], names, name =>
    withScratchDirectory(scratch => {
      const [original, copy, cache] = [workspace(name, folder), join(scratch, name), join(scratch, 'cache')];
      cpSync(original, copy, { recursive: true, filter: path => basename(path) !== '.git' });
      // Ignore files and settings count from the top of a repository.
      mkdirSync(join(copy, '.git'));
      const uncached = uncachedRunOf(original).seconds;
      const first = measureLinter(copy, 1, { cache }).seconds;
      const unchanged = measureLinter(copy, 3, { cache }).seconds;
      const edited = geometricMean(
        filesToEdit(copy).map(path => {
          appendFileSync(path, '\nconst _: u32 = 1;\n');
          return measureLinter(copy, 1, { cache }).seconds;
        }),
      );
      return [name, uncached, first, unchanged, uncached / unchanged, edited, uncached / edited];
    }),
  );
}

export function benchCores(names: readonly string[], folder: string | undefined): void {
  if (spawnSync('taskset', ['--version']).status !== 0) return console.log('\nThis part needs `taskset`.');
  printTable(['workspace', 'one core (s)', 'peak (MB)', 'every core (s)', 'peak (MB)', 'ratio'], names, name => {
    const directory = workspace(name, folder);
    const [one, every] = [measureLinter(directory, 1, { ...UNCACHED, isOnOneCore: true }), uncachedRunOf(directory)];
    return [name, one.seconds, one.megabytes, every.seconds, every.megabytes, one.seconds / every.seconds];
  });
}

/** Of the libraries that few other members depend on, the roots of the first and the last by name. */
function filesToEdit(directory: string): string[] {
  const cargo = new Cargo(diskFileSystem);
  const members = cargo.memberManifests(join(directory, 'Cargo.toml')).flatMap(path => cargo.packageAt(path) ?? []);
  const dependentsOf = (name: string): number =>
    members.filter(({ dependencies }) => dependencies.some(({ packageName }) => packageName === name)).length;
  const roots = members
    .filter(({ name }) => dependentsOf(name) <= FEW_DEPENDENTS)
    .sort((left, right) => (left.name < right.name ? -1 : 1))
    .flatMap(({ library }) => library?.rootFile ?? []);
  return [0, roots.length - 1].map(index => roots[index]);
}
