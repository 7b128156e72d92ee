/** The dependencies of corpus crates, as crates of their own. */
import { copyFileSync, cpSync, existsSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { CORPUS_DIRECTORY, type CorpusCrate } from './crates.js';
import { cargoMetadata } from './metadata.js';

/** Each is a copy in `.corpus/dependencies`, with the lock file of a crate that uses it: those versions are here. */
export function dependenciesOf(crates: readonly CorpusCrate[]): CorpusCrate[] {
  const seen = new Set(crates.map(crate => crate.id));
  const dependencies: CorpusCrate[] = [];
  for (const crate of crates) {
    for (const { name, version, manifest_path: manifestPath } of cargoMetadata(crate.directory).packages) {
      const id = `${name}-${version}`;
      if (seen.has(id)) continue;
      seen.add(id);
      const directory = join(CORPUS_DIRECTORY, 'dependencies', id);
      if (!existsSync(directory)) copyWithLockFile(dirname(manifestPath), directory, crate);
      dependencies.push({ name, version, id, directory });
    }
  }
  return dependencies.sort((a, b) => (a.id < b.id ? -1 : 1));
}

function copyWithLockFile(source: string, directory: string, dependent: CorpusCrate): void {
  const staging = `${directory}.partial`;
  // The mark would make it vendored code, and a toolchain file would choose another compiler.
  const filter = (path: string): boolean => !/^(\.cargo.*|rust-toolchain.*)$/.test(basename(path));
  cpSync(source, staging, { recursive: true, filter });
  copyFileSync(join(dependent.directory, 'Cargo.lock'), join(staging, 'Cargo.lock'));
  renameSync(staging, directory);
}
