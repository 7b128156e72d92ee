/** Fixes a copy of a crate with the built command. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { digestOf } from './cache.js';
import { lint } from './run-linter.js';

/** Returns a digest of the Rust files afterwards, by which a verdict can be kept; `undefined` if none changed. */
export function fixCopy(directory: string, flags: readonly string[]): string | undefined {
  const before = sourceDigest(directory);
  lint(directory, ['--fix', ...flags]);
  const after = sourceDigest(directory);
  return after === before ? undefined : after;
}

function sourceDigest(directory: string): string {
  const files = readdirSync(directory, { recursive: true, encoding: 'utf8' }).filter(name => name.endsWith('.rs'));
  return digestOf(files.sort().map(name => [name, readFileSync(join(directory, name), 'utf8')]));
}
