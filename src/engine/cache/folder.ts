/**
 * The cache's folder: files by key, within a bound.
 *
 * Invariant: nothing here throws. A file that is absent, damaged or unreadable is a miss, and one that cannot be
 * written is dropped. A file appears whole or not at all, so runs need no lock.
 */
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { posix, win32, join, resolve } from 'node:path';
import { digestOf } from './digest.js';

export const FOLDER_BOUNDS = { bytes: 256 * 1024 * 1024, files: 1_000 };

/** The user may name a folder that holds other things. Only files named like this are ever removed. */
const OWN_FILE = /^[\w-]{22}\.results(\.\d+-\w+)?$/;
const DIGEST_LENGTH = digestOf('').length;

/** `undefined` when the user has no home. */
export function cacheDirectory(env: NodeJS.ProcessEnv, cwd: string, platform = process.platform): string | undefined {
  if (env.MACROSCOPE_CACHE_DIR) return resolve(cwd, env.MACROSCOPE_CACHE_DIR);
  const paths = platform === 'win32' ? win32 : posix;
  // A relative one would lead into the project.
  const below = (base: string | undefined, ...rest: string[]): string | undefined =>
    base && paths.isAbsolute(base) ? paths.join(base, ...rest, 'macroscope') : undefined;
  if (platform === 'win32') return below(env.LOCALAPPDATA) ?? below(env.USERPROFILE, 'AppData', 'Local');
  return below(env.XDG_CACHE_HOME) ?? below(env.HOME, platform === 'darwin' ? 'Library/Caches' : '.cache');
}

export class CacheFolder {
  constructor(
    private readonly directory: string,
    private readonly bounds = FOLDER_BOUNDS,
  ) {}

  read(key: string): Buffer | undefined {
    const path = this.pathOf(key);
    const bytes = attempt(() => readFileSync(path));
    const content = bytes?.subarray(DIGEST_LENGTH);
    if (!content || bytes?.toString('latin1', 0, DIGEST_LENGTH) !== sealOf(key, content)) return undefined;
    // The files that were used longest ago go first.
    attempt(() => utimesSync(path, new Date(), new Date()));
    return content;
  }

  write(key: string, content: Uint8Array): void {
    const path = this.pathOf(key);
    const draft = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}`;
    attempt(() => {
      // Results quote the user's source.
      mkdirSync(this.directory, { recursive: true, mode: 0o700 });
      writeFileSync(draft, Buffer.concat([Buffer.from(sealOf(key, content)), content]), { mode: 0o600, flag: 'wx' });
      renameSync(draft, path);
    });
    attempt(() => rmSync(draft, { force: true }));
    attempt(() => this.prune());
  }

  private prune(): void {
    const files = readdirSync(this.directory)
      .filter(name => OWN_FILE.test(name))
      .map(name => join(this.directory, name))
      .flatMap(path => attempt(() => ({ path, stats: statSync(path) })) ?? [])
      .sort((left, right) => right.stats.mtimeMs - left.stats.mtimeMs);
    let bytes = 0;
    for (const [index, { path, stats }] of files.entries()) {
      bytes += stats.size;
      if (index >= this.bounds.files || bytes > this.bounds.bytes) attempt(() => rmSync(path));
    }
  }

  private pathOf(key: string): string {
    return join(this.directory, `${digestOf(key)}.results`);
  }
}

/** Covers the key too, so that a file under the wrong name is a miss. */
function sealOf(key: string, content: Uint8Array): string {
  return digestOf(key + digestOf(content));
}

function attempt<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
