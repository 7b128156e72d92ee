import { dirname } from 'node:path';
import type { FileSystem } from '../base/file-system.js';
import { memoize } from '../base/memoize.js';
import { isWithin } from '../cargo/paths.js';
import type { Package, Target } from '../cargo/types.js';
import { Sources } from '../syntax/sources.js';
import { TargetText } from './externs/target-text.js';

/** The text, and the tokens that it usually has. */
const BYTES_PER_LEXED_CHARACTER = 4;

/**
 * All that the analyses of several packages share.
 *
 * Invariant: each answer is a function of the files' contents. Positions and names are numbered on first use, so across
 * files they may be compared for equality, and never for order. Each is kept through `shared`.
 */
export class SharedFiles {
  readonly sources: Sources;

  constructor(
    fileSystem: FileSystem,
    private readonly texts = new Map<Target, TargetText>(),
  ) {
    this.sources = new Sources(fileSystem);
  }

  /** Roughly the memory that it holds, in bytes. */
  get size(): number {
    const searched = [...this.texts.values()].reduce((sum, text) => sum + text.size, 0);
    return this.sources.size * BYTES_PER_LEXED_CHARACTER + searched;
  }

  /** One that has only the answers of the searches so far. */
  lightened(): SharedFiles {
    for (const text of this.texts.values()) text.release();
    return new SharedFiles(this.sources.fileSystem, this.texts);
  }

  /** For a file or a folder that has changed, between two analyses. */
  forget(path: string): void {
    this.sources.forget(path);
    for (const target of this.texts.keys()) if (isWithin(path, dirname(target.rootFile))) this.texts.delete(target);
  }

  textOf(owner: Package, target: Target): TargetText {
    return memoize(this.texts, target, () => new TargetText(this.sources.fileSystem, owner, target));
  }
}
