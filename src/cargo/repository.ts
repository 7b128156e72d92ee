/** Which packages are one project's own. */
import { join } from 'node:path';
import type { FileSystem } from '../base/file-system.js';
import { ancestorsOf, isWithin } from './paths.js';
import type { Package } from './types.js';

/** The top of the git checkout that holds the folder. A submodule is a checkout of its own. */
export function repositoryOf(fileSystem: FileSystem, directory: string): string | undefined {
  return [...ancestorsOf(directory)].find(ancestor => fileSystem.kind(join(ancestor, '.git')) !== undefined);
}

/** Outside git, as in an unpacked archive, it is enough that one's workspace lies within the other's. */
export function sharesRepository(fileSystem: FileSystem, first: Package, second: Package): boolean {
  if (first.origin !== 'local' || second.origin !== 'local') return false;
  const [one, other] = [first.workspaceDirectory, second.workspaceDirectory];
  if (one === other) return true;
  const repository = repositoryOf(fileSystem, one);
  if (repository !== repositoryOf(fileSystem, other)) return false;
  return repository !== undefined || isWithin(one, other) || isWithin(other, one);
}
