import { FILE_HEADERS_ONLY, formatPatch, structuredPatch } from 'diff';
import type { FileChange } from '../engine/apply-edits.js';
import { relativePath } from '../engine/paths.js';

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
