import { relativePath } from '../base/relative-path.js';
import { lineOf } from '../base/source-file.js';
import type { LintResult } from '../engine/lint.js';

const MAX_NAMED_DEPENDENCIES = 5;

export function strayNotices({ strayFiles }: LintResult, cwd: string): string[] {
  return strayFiles.map(
    path => `${relativePath(cwd, path)} belongs to no crate: no target of its package loads it, so it was not checked`,
  );
}

export function limitNotices({ limitNotes }: LintResult, cwd: string): string[] {
  const notices = limitNotes.map(
    ({ span, limit }) =>
      `${relativePath(cwd, span.file.path)}:${lineOf(span)}: this call, and any like it, was not checked: ${limit}`,
  );
  return [...new Set(notices)];
}

/** One line, however many are missing. */
export function fetchNotices(missing: readonly string[]): string[] {
  if (missing.length === 0) return [];
  const more = missing.length - MAX_NAMED_DEPENDENCIES;
  const list = missing.slice(0, MAX_NAMED_DEPENDENCIES).join(', ') + (more > 0 ? ` and ${more} more` : '');
  return [`no source for ${list}, so calls that may come from there were not checked. Run \`cargo fetch\`.`];
}
