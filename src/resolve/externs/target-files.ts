/** A target's files as plain bytes, for questions that a search can answer without a walk. */
import { dirname, join } from 'node:path';
import type { FileSystem } from '../../base/file-system.js';
import type { Package, Target } from '../../cargo/types.js';

/** Ends a cycle of symbolic links. */
const MAX_DEPTH = 12;
/** What lies beside a root file in the package's own folder, and belongs to other targets. */
const OTHER_TARGETS = new Set(['tests', 'examples', 'benches', 'target']);

/** The Rust files beside and below the target's root. A build script beside the manifest is just itself. */
export function* targetFiles(
  fileSystem: FileSystem,
  owner: Package,
  target: Target,
  read: (path: string) => Buffer = path => fileSystem.read(path),
): Generator<[path: string, bytes: Buffer]> {
  const home = dirname(target.rootFile);
  const isAlone = home === owner.directory && target.kind === 'build-script';
  for (const path of isAlone ? [target.rootFile] : rustFilesIn(fileSystem, home, home === owner.directory, 0)) {
    let bytes: Buffer;
    try {
      bytes = read(path);
    } catch {
      continue;
    }
    yield [path, bytes];
  }
}

function rustFilesIn(fileSystem: FileSystem, directory: string, isPackage: boolean, depth: number): string[] {
  return fileSystem.list(directory).flatMap(name => {
    const path = join(directory, name);
    if (name.endsWith('.rs')) return path;
    const isSkipped = name.includes('.') || depth === MAX_DEPTH || (isPackage && OTHER_TARGETS.has(name));
    return isSkipped ? [] : rustFilesIn(fileSystem, path, false, depth + 1);
  });
}
