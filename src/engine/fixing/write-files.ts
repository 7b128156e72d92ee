/** The only place that changes a user's files. Invariant: however the process ends, each file is whole, old or new. */
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { diskFileSystem } from '../../base/file-system.js';
import { InputError } from '../../base/input-error.js';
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

/**
 * Writes beside the file and renames. It follows a symbolic link, and keeps the mode and the owner.
 * write-file-atomic would do this, but it takes a short write on a full disk for success.
 */
export function writeWhole(path: string, content: string): void {
  const target = diskFileSystem.realPath(path);
  const temporary = `${target}.${process.pid}.tmp`;
  try {
    const original = statSync(target, { throwIfNoEntry: false });
    writeFileSync(temporary, content, { flag: 'wx', flush: true, mode: original?.mode });
    if (original) {
      keepOwner(temporary, original);
      chmodSync(temporary, original.mode);
    }
    renameSync(temporary, target);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw new InputError(`cannot write ${path}: ${(error as Error).message}`);
  }
}

function keepOwner(path: string, { uid, gid }: Stats): void {
  try {
    chownSync(path, uid, gid);
  } catch {
    // Only root may give a file away, and some file systems have no owners.
  }
}
