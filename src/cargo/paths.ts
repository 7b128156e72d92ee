/** Paths are compared as cargo compares them: by their spelling, without following symbolic links. */
import { dirname, sep } from 'node:path';

export const MANIFEST_NAME = 'Cargo.toml';

/** The directory itself, then each one above it. */
export function* ancestorsOf(directory: string): Generator<string> {
  for (let current = directory; ; current = dirname(current)) {
    yield current;
    if (dirname(current) === current) return;
  }
}

/** Whether `path` is `directory` or lies below it. */
export function isWithin(path: string, directory: string): boolean {
  return path === directory || path.startsWith(directory.endsWith(sep) ? directory : directory + sep);
}
