import { FILE_HEADERS_ONLY, formatPatch, structuredPatch } from 'diff';
import picocolors from 'picocolors';
import { relativePath } from '../base/relative-path.js';
import type { FileChange } from '../engine/fixing/apply-edits.js';
import { printable } from './text.js';

/** A unified diff that `git apply` accepts in `cwd`. */
export function unifiedDiff(changes: readonly FileChange[], cwd: string): string {
  return changes
    .toSorted((left, right) => (left.path < right.path ? -1 : 1))
    .map(({ path, before, after }) => {
      const name = relativePath(cwd, path);
      return formatPatch(
        structuredPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, { context: 3 }),
        FILE_HEADERS_ONLY,
      );
    })
    .join('');
}

/** For a person to read. Unlike the diff itself, it holds no control character of the source. */
export function readableDiff(diff: string, hasColour: boolean): string {
  const { bold, cyan, green, red } = picocolors.createColors(hasColour);
  const paints: Record<string, (text: string) => string> = { '+': green, '-': red, '@': cyan };
  return diff
    .split(/\r?\n/)
    .map(line => (/^(--- "?a|\+\+\+ "?b)\//.test(line) ? bold : (paints[line[0]] ?? String))(printable(line)))
    .join('\n');
}
