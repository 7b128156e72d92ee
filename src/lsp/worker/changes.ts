/** Which of the things that an analysis has read are no longer so. A file counts by its content, as it does in the cache. */
import { statSync } from 'node:fs';
import { memoize } from '../../base/memoize.js';
import { isWithin } from '../../cargo/paths.js';
import { createInputTest, subjectOf, type Input } from '../../engine/cache/inputs.js';
import type { EditorFiles, OpenDocument } from './editor-files.js';

/** The coarsest clock of any file system. A file this fresh may change again and keep its time. */
const CLOCK_STEP_MS = 2000;

export interface Change {
  /** Whether anything on disk may have changed, and not just one document. */
  readonly isOnDisk: boolean;
  breaks(input: Input): boolean;
}

export class Changes {
  /** What the disk said of each input's path when the input was last seen to hold. */
  private stamps = new Map<Input, string | undefined>();

  constructor(private readonly files: EditorFiles) {}

  /** The document was opened, edited or closed. */
  inDocument(document: OpenDocument): Change {
    const holds = createInputTest({ fileSystem: this.files, env: {} });
    const concerns = (path: string): boolean => isWithin(document.path, path) || this.files.leadsTo(path, document);
    return { isOnDisk: false, breaks: input => concerns(subjectOf(input)) && !holds(input) };
  }

  /** Only a file whose stamp has moved is read again. Inputs that nobody asks about are forgotten. */
  onDisk(): Change {
    const holds = createInputTest({ fileSystem: this.files, env: {} });
    const known = this.stamps;
    const stamps = (this.stamps = new Map());
    const current = new Map<string, string | undefined>();
    const breaks = (input: Input): boolean => {
      const path = subjectOf(input);
      const stamp = memoize(current, path, () => stampOf(path));
      if ((stamp === undefined || stamp !== known.get(input)) && !holds(input)) return true;
      stamps.set(input, stamp);
      return false;
    };
    return { isOnDisk: true, breaks };
  }
}

/** `undefined` where it proves nothing. */
function stampOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return 'absent';
    const { ino, size, mtimeMs, ctimeMs } = stats;
    return Date.now() - ctimeMs < CLOCK_STEP_MS ? undefined : `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}
