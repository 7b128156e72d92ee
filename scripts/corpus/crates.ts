/**
 * Where the corpus is, and scratch copies of its crates.
 *
 * Invariant: only `npm run corpus:fetch` writes to `.corpus/crates`. Whatever edits a crate edits a copy.
 */
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PINNED } from './pinned.js';

export interface CorpusCrate {
  readonly name: string;
  readonly version: string;
  /** `NAME-VERSION`. */
  readonly id: string;
  readonly directory: string;
}

export const PROJECT_DIRECTORY = fileURLToPath(new URL('../..', import.meta.url));

mkdirSync(join(PROJECT_DIRECTORY, '.corpus'), { recursive: true });
export const CORPUS_DIRECTORY = realpathSync(join(PROJECT_DIRECTORY, '.corpus'));
// The command, in whichever script runs it, keeps out of the user's cache.
process.env.MACROSCOPE_CACHE_DIR = join(CORPUS_DIRECTORY, 'command-cache');

/** The fetched crates that the filters name (`rand` or `rand-0.4.6`), or all of them. */
export function corpusCrates(filters: readonly string[] = []): CorpusCrate[] {
  const crates = pinnedCrates(filters).filter(crate => existsSync(crate.directory));
  if (crates.length === 0) throw new Error('The corpus is not here. Run `npm run corpus:fetch` first.');
  return crates;
}

/** Like `corpusCrates`, fetched or not. */
export function pinnedCrates(filters: readonly string[] = []): CorpusCrate[] {
  const crates = PINNED.map(pin => {
    const [name, version] = pin.split('@');
    const id = `${name}-${version}`;
    return { name, version, id, directory: join(CORPUS_DIRECTORY, 'crates', id) };
  });
  const stray = filters.find(filter => !crates.some(crate => isNamedBy(crate, [filter])));
  if (stray !== undefined) throw new Error(`\`${stray}\` is not in the corpus. See scripts/corpus/pinned.ts.`);
  return crates.filter(crate => filters.length === 0 || isNamedBy(crate, filters));
}

export function isNamedBy(crate: CorpusCrate, filters: readonly string[]): boolean {
  return filters.includes(crate.name) || filters.includes(crate.id);
}

/** Gives `use` the directory of a writable copy, and removes the copy afterwards. `use` must be synchronous. */
export function withScratchCopy<T>(crate: Pick<CorpusCrate, 'directory'>, use: (directory: string) => T): T {
  const directory = scratchCopy(crate);
  try {
    return use(directory);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

/** The directory of a writable copy, which the caller removes. */
export function scratchCopy(crate: Pick<CorpusCrate, 'directory'>): string {
  const directory = scratchDirectory();
  cpSync(crate.directory, directory, { recursive: true });
  return directory;
}

export function scratchDirectory(): string {
  return realpathSync(mkdtempSync(join(tmpdir(), 'macroscope-')));
}
