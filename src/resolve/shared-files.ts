import { dirname } from 'node:path';
import { shared, type FileSystem } from '../base/file-system.js';
import { memoize } from '../base/memoize.js';
import { isWithin } from '../cargo/paths.js';
import type { Package, Target } from '../cargo/types.js';
import { Sources } from '../syntax/sources.js';
import { TargetText } from './externs/target-text.js';

/**
 * All that the analyses of several packages share.
 *
 * Invariant: each answer is a function of the files' contents. Positions and names are numbered on first use, so across
 * files they may be compared for equality, and never for order. Each is kept through `shared`.
 */
export class SharedFiles {
  readonly sources: Sources;
  private readonly texts = new Map<Target, () => TargetText>();

  constructor(fileSystem: FileSystem) {
    this.sources = new Sources(fileSystem);
  }

  /** For a file or a folder that has changed, between two analyses. */
  forget(path: string): void {
    this.sources.forget(path);
    for (const target of this.texts.keys()) if (isWithin(path, dirname(target.rootFile))) this.texts.delete(target);
  }

  textOf(owner: Package, target: Target): TargetText {
    const create = (fileSystem: FileSystem): TargetText => new TargetText(fileSystem, owner, target);
    return memoize(this.texts, target, () => shared(this.sources.fileSystem, create))();
  }
}
