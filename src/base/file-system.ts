/** The one interface through which files are read, so that tests, editors and rewrites can overlay text. */
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';

export type EntryKind = 'file' | 'directory';

/** Paths are absolute, in the platform's spelling. */
export interface FileSystem {
  /** Throws Node's own error when the file cannot be read. */
  read(path: string): Buffer;
  /** Follows symbolic links; `undefined` when nothing is there. */
  kind(path: string): EntryKind | undefined;
  /** The names in a directory; none when it cannot be listed. */
  list(path: string): string[];
  /** The path with symbolic links resolved, or the path itself when that fails. */
  realPath(path: string): string;
  /** Only one that records what is read has these. Call `shared` and `readInterface`. */
  share?<Reader>(create: (fileSystem: FileSystem) => Reader): () => Reader;
  readInterface?(path: string): Buffer;
  /** Takes back what `readInterface` promised: the result under way may depend on all of the file. */
  relyOnWhole?(path: string): void;
}

/** As `read`, for a Rust file of which only the interface will be used. The cache then outlasts edits to the rest. */
export function readInterface(fileSystem: FileSystem, path: string): Buffer {
  return fileSystem.readInterface ? fileSystem.readInterface(path) : fileSystem.read(path);
}

/**
 * For something that remembers what it reads, and serves several packages. Whoever gets it from the returned function
 * counts as having read all that it does, so that the cache knows what each package's result depends on.
 */
export function shared<Reader>(fileSystem: FileSystem, create: (fileSystem: FileSystem) => Reader): () => Reader {
  if (fileSystem.share) return fileSystem.share(create);
  const reader = create(fileSystem);
  return () => reader;
}

export const diskFileSystem: FileSystem = {
  read: path => readFileSync(path),
  kind: path =>
    orElse<EntryKind | undefined>(undefined, () => {
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats?.isFile() ? 'file' : stats?.isDirectory() ? 'directory' : undefined;
    }),
  list: path => orElse([], () => readdirSync(path)),
  realPath: path => orElse(path, () => realpathSync.native(path)),
};

/** `base`, with the text of some files replaced or added. */
export function withOverlay(base: FileSystem, texts: ReadonlyMap<string, string>): FileSystem {
  return {
    read(path) {
      const text = texts.get(path);
      return text === undefined ? base.read(path) : Buffer.from(text);
    },
    kind: path => (texts.has(path) ? 'file' : base.kind(path)),
    list: path => base.list(path),
    realPath: path => base.realPath(path),
  };
}

function orElse<T>(fallback: T, attempt: () => T): T {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}
