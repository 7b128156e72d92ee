/** The only place that changes a user's files. Invariant: however the process ends, each file is whole, old or new. */
import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import writeFileAtomic from 'write-file-atomic';
import { InputError } from '../syntax/input-error.js';
import type { FileChange } from './apply-edits.js';

/** Why the change must not be written, if there is a reason. Ask just before writing. */
export function obstacleTo({ path, before }: FileChange): string | undefined {
  try {
    if (!readFileSync(path).equals(Buffer.from(before))) return 'it changed while macroscope was running';
    // A rename would replace a read-only file without complaint.
    if ((statSync(path).mode & 0o222) === 0) return 'it is read-only';
    accessSync(path, constants.W_OK);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** Writes all of the changes, or restores what it wrote and throws. */
export function writeChanges(changes: readonly FileChange[]): void {
  for (const [index, { path, after }] of changes.entries()) {
    try {
      writeWhole(path, after);
    } catch (error) {
      for (const written of changes.slice(0, index)) writeWhole(written.path, written.before);
      throw error;
    }
  }
}

/** Writes beside the file and renames. It follows a symbolic link, and keeps the mode and the owner. */
export function writeWhole(path: string, content: string): void {
  try {
    writeFileAtomic.sync(path, content);
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${(error as Error).message}`);
  }
}
