/**
 * Edits that respect a file's lines: indentation, blank lines and the comments beside code.
 *
 * Invariant: new text ends its lines in `\n`; applying an edit gives them the file's own endings.
 */
import type { Edit } from '../../base/edit.js';
import type { SourceFile, Span } from '../../base/source-file.js';

export function insertAt(file: SourceFile, offset: number, text: string): Edit {
  return { span: { file, start: offset, end: offset }, text };
}

/** Puts lines above the code at the span's start, or beside it where it shares its line. */
export function insertBefore({ file, start }: Span, lines: readonly string[]): Edit {
  if (!startsLine(file, start)) return insertAt(file, start, `${lines.join(' ')} `);
  return insertAt(file, lineStart(file, start), indented(lines, indentAt(file, start)));
}

/** Puts lines below the span and the comment that follows it, or beside it where it shares its last line. */
export function insertAfter(span: Span, lines: readonly string[]): Edit {
  const { file, start } = span;
  const end = trailingCommentEnd(span);
  if (!endsLine(file, end)) return insertAt(file, span.end, ` ${lines.join(' ').trim()}`);
  const text = indented(lines, indentAt(file, start));
  const next = nextLineStart(file, end);
  return insertAt(file, next, file.text[next - 1] === '\n' ? text : `\n${text.slice(0, -1)}`);
}

/** Takes the span's lines with it if nothing else is on them, and leaves no doubled blank line. */
export function remove(span: Span): Edit {
  const { file, start, end } = span;
  const { text } = file;
  if (!endsLine(file, end)) return { span: { file, start, end: end + matchAt(/[ \t]*/y, text, end).length }, text: '' };
  const before = text.slice(lineStart(file, start), start);
  if (!startsLine(file, start))
    return { span: { file, start: start - (before.length - before.trimEnd().length), end }, text: '' };
  let from = lineStart(file, start);
  let to = nextLineStart(file, end);
  const above = lineAbove(file, from);
  if (to < text.length && endsLine(file, to) && (above === '' || above.endsWith('{'))) to = nextLineStart(file, to);
  else if (from > 0 && above === '' && (to === text.length || matchAt(/[ \t]*\}/y, text, to)))
    from = lineStart(file, from - 1);
  return { span: { file, start: from, end: to }, text: '' };
}

/** The span with the `//` comments directly above it and the comment after it. A licence header is the file's. */
export function withComments(span: Span): Span {
  const { file } = span;
  let { start } = span;
  if (startsLine(file, start)) {
    let top = lineStart(file, start);
    while (/^\/\/(?!!)/.test(lineAbove(file, top))) top = lineStart(file, top - 1);
    const isHeader = top === 0 && /copyright|licen[cs]e/i.test(file.text.slice(0, start));
    if (!isHeader) start = top + indentAt(file, top).length;
  }
  return { file, start, end: trailingCommentEnd(span) };
}

export function indented(lines: readonly string[], indent: string): string {
  return lines.map(line => (line === '' ? '\n' : `${indent}${line}\n`)).join('');
}

/** The white space that starts the offset's line. */
export function indentAt(file: SourceFile, offset: number): string {
  return matchAt(/[ \t]*/y, file.text, lineStart(file, offset));
}

/** One level of the file's indentation. */
export function indentUnit(file: SourceFile): string {
  return /\{\r?\n(\t| {2,4}(?=\S))/.exec(file.text)?.[1] ?? '    ';
}

export function startsLine(file: SourceFile, offset: number): boolean {
  return file.text.slice(lineStart(file, offset), offset).trim() === '';
}

export function endsLine(file: SourceFile, offset: number): boolean {
  return file.text.slice(offset, nextLineStart(file, offset)).trim() === '';
}

export function lineStart(file: SourceFile, offset: number): number {
  return offset === 0 ? 0 : file.text.lastIndexOf('\n', offset - 1) + 1;
}

/** The text of the line before the offset's, trimmed; empty at the top of the file. */
export function lineAbove(file: SourceFile, offset: number): string {
  const start = lineStart(file, offset);
  return start === 0 ? '' : file.text.slice(lineStart(file, start - 1), start).trim();
}

function nextLineStart({ text }: SourceFile, offset: number): number {
  return text.indexOf('\n', offset) + 1 || text.length;
}

function trailingCommentEnd({ file, end }: Span): number {
  return end + matchAt(/[ \t]*\/\/(?![/!])[^\r\n]*/y, file.text, end).length;
}

function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? '';
}
