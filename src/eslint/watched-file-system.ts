import { statSync } from 'node:fs';
import { diskFileSystem, type EntryKind, type FileSystem } from '../base/file-system.js';

/** The disk, remembering what it answered, so that a long-lived editor process can tell when an analysis is stale. */
export class WatchedFileSystem implements FileSystem {
  private readonly checks = new Map<string, () => boolean>();

  get size(): number {
    return this.checks.size;
  }

  hasChanged(): boolean {
    return [...this.checks.values()].some(isSame => !isSame());
  }

  read(path: string): Buffer {
    this.watch(`read ${path}`, () => stampOf(path));
    return diskFileSystem.read(path);
  }

  kind(path: string): EntryKind | undefined {
    return this.watch(`kind ${path}`, () => diskFileSystem.kind(path));
  }

  list(path: string): string[] {
    return this.watch(`list ${path}`, () => diskFileSystem.list(path));
  }

  realPath(path: string): string {
    return diskFileSystem.realPath(path);
  }

  private watch<Answer>(key: string, ask: () => Answer): Answer {
    const answer = ask();
    const first = String(answer);
    if (!this.checks.has(key)) this.checks.set(key, () => String(ask()) === first);
    return answer;
  }
}

function stampOf(path: string): string | undefined {
  try {
    const { ino, size, ctimeNs } = statSync(path, { bigint: true });
    return `${ino} ${size} ${ctimeNs}`;
  } catch {
    return undefined;
  }
}
