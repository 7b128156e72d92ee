import { relative, sep } from 'node:path';

/** A relative path with forward slashes on every platform, as globs, reports and stored files spell it. */
export function relativePath(directory: string, path: string): string {
  return relative(directory, path).replaceAll(sep, '/');
}
