/** Keeps what cargo said under `.corpus`, so that a second run of a proof costs only the linter. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { CORPUS_DIRECTORY } from './crates.js';

/** `key` is a path under `.corpus`, without its extension. */
export function cached<T>(key: readonly string[], compute: () => T): T {
  const path = `${join(CORPUS_DIRECTORY, ...key)}.json`;
  if (existsSync(path)) return JSON.parse(readFileSync(path, 'utf8')) as T;
  const value = compute();
  mkdirSync(dirname(path), { recursive: true });
  writeFileAtomic.sync(path, JSON.stringify(value));
  return value;
}

/** A short name for any JSON value. */
export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}
