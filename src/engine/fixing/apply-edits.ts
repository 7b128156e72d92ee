/** Edits as text. Invariant: what no edit covers stays as it is, and new lines end as the file's own do. */
import type { Edit } from '../../base/edit.js';
import { groupBy } from '../../base/groups.js';
import type { Span } from '../../base/source-file.js';

/** A file's whole content, byte-order mark included, before and after. */
export interface FileChange {
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

/** The edits may lie in any files, and must not overlap. Insertions at one place keep their order. */
export function applyEdits(edits: readonly Edit[]): FileChange[] {
  return [...editsByPath(edits)].map(([path, inFile]) => {
    const { span, text } = mergeEdits(inFile);
    const { file } = span;
    const mark = file.hasByteOrderMark ? '\uFEFF' : '';
    return {
      path,
      before: mark + file.text,
      after: mark + file.text.slice(0, span.start) + text + file.text.slice(span.end),
    };
  });
}

/** One edit that does the work of several in one file. */
export function mergeEdits(edits: readonly Edit[]): Edit {
  const sorted = inOrder(edits);
  const { file, start } = sorted[0].span;
  let text = '';
  let end = start;
  for (const edit of sorted) {
    if (edit.span.start < end) throw new Error(`edits overlap in ${file.path}`);
    text += file.text.slice(end, edit.span.start) + replacementOf(edit);
    end = edit.span.end;
  }
  return { span: { file, start, end }, text };
}

/** The edit's text, with the line endings of the place where it goes. */
export function replacementOf({ span, text }: Edit): string {
  if (!text.includes('\n')) return text;
  const replacement = text.replace(/\r?\n/g, lineEndingAt(span));
  // An edit placed at a `\n` may have the file's `\r` just before it.
  return span.file.text[span.start - 1] === '\r' && replacement.startsWith('\r\n')
    ? replacement.slice(1) + trailingReturn(span)
    : replacement;
}

/** Whether the edits can all be applied. */
export function areDisjoint(edits: readonly Edit[]): boolean {
  return [...editsByPath(edits).values()]
    .map(inOrder)
    .every(sorted => sorted.every(({ span }, at) => at === 0 || span.start >= sorted[at - 1].span.end));
}

export function editsByPath(edits: readonly Edit[]): Map<string, Edit[]> {
  return groupBy(edits, edit => edit.span.file.path);
}

function inOrder(edits: readonly Edit[]): Edit[] {
  return edits.toSorted((left, right) => left.span.start - right.span.start || left.span.end - right.span.end);
}

function lineEndingAt({ file, start }: Span): string {
  const next = file.text.indexOf('\n', start);
  return file.text[(next < 0 ? file.text.lastIndexOf('\n') : next) - 1] === '\r' ? '\r\n' : '\n';
}

function trailingReturn({ file, end }: Span): string {
  return file.text[end] === '\n' ? '\r' : '';
}
