/** Placing, moving and removing whole items. Invariant: an item's attributes, docs and comments go where it goes. */
import type { Edit } from '../../base/edit.js';
import { lineOf, textOf, type Span } from '../../base/source-file.js';
import { spanIn, type Body, type WrittenItem } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import { NO_MATCH } from '../../syntax/grammar/type-grammar.js';
import type { OutlineNode } from '../../syntax/outline.js';
import { Kind } from '../../syntax/tokens.js';
import {
  endsLine,
  indentAt,
  indented,
  indentUnit,
  insertAt,
  insertBefore,
  lineAbove,
  lineStart,
  remove,
  startsLine,
  withComments,
} from './layout.js';

/** Puts a paragraph at the top of a body: after its inner attributes and docs, its `extern crate`s and `mod name;`s. */
export function insertFirst(body: Body, lines: readonly string[]): Edit[] {
  let { start } = body;
  for (const node of body.nodes) if (node.start === start && isPreamble(node)) start = node.end;
  const { file } = body.file;
  if (start === body.end) return [insertLast(body, lines)];
  const next = withComments(spanIn(body, { start, end: start + 1 }));
  if (!startsLine(file, next.start)) return [insertBefore(next, lines)];
  const above = lineAbove(file, next.start);
  const isCrowded = above !== '' && !above.endsWith('{');
  // The blank line is an edit of its own so that two fixes that both start the paragraph take turns.
  return [insertBefore(next, isCrowded ? ['', ...lines] : lines), insertAt(file, lineStart(file, next.start), '\n')];
}

/** Puts a paragraph at the end of a module's body. */
export function insertLast(body: Body, lines: readonly string[]): Edit {
  const { file } = body.file;
  if (body.open === undefined) {
    const gap = file.text.trim() === '' || /\n\s*\n$/.test(file.text) ? '' : file.text.endsWith('\n') ? '\n' : '\n\n';
    return insertAt(file, file.text.length, gap + indented(lines, ''));
  }
  const close = spanIn(body, { start: body.end, end: body.end + 1 });
  const indent = indentAt(file, close.start);
  const isEmpty = body.end === body.open + 1;
  if (startsLine(file, close.start)) {
    const gap = isEmpty || lineAbove(file, close.start) === '' ? '' : '\n';
    return insertAt(file, lineStart(file, close.start), gap + indented(lines, indent + indentUnit(file)));
  }
  if (!isEmpty) return insertBefore(close, lines);
  return insertAt(file, close.start, `\n${indented(lines, indent + indentUnit(file))}${indent}`);
}

export function removeItem({ span }: WrittenItem<OutlineNode>): Edit {
  return remove(withComments(span));
}

/** `last` lets a run of neighbouring items move as one. */
export function moveBefore(
  item: WrittenItem<OutlineNode>,
  destination: WrittenItem<OutlineNode>,
  last: WrittenItem<OutlineNode> = item,
): Edit[] {
  const moved = withComments({ ...item.span, end: last.span.end });
  const next = withComments(destination.span);
  const { file } = next;
  const indent = indentAt(file, next.start);
  const text = reindent(item.body, moved, indent);
  if (!startsLine(file, next.start))
    return [insertAt(file, next.start, moved.end > last.span.end ? `${text}\n${indent}` : `${text} `), remove(moved)];
  const isOneLine = ({ start, end, file }: Span): boolean => lineOf({ file, start, end }) === file.locate(end).line;
  const standsApart = lineAbove(moved.file, moved.start) === '' && endsLine(moved.file, moved.end);
  const isTight = (isPreamble(item.node) && isPreamble(destination.node)) || (isOneLine(moved) && !standsApart);
  return [insertAt(file, lineStart(file, next.start), `${indent}${text}\n${isTight ? '' : '\n'}`), remove(moved)];
}

/** The span's text with its later lines at another depth. The lines of a string literal are its content, and stay. */
function reindent({ sources, file: { tokens, base } }: Body, span: Span, indent: string): string {
  const old = indentAt(span.file, span.start);
  if (old === indent) return textOf(span);
  const literals: Span[] = [];
  for (let index = 0; index < tokens.length && tokens.position(index) - base < span.end; index++)
    if (tokens.kind(index) === Kind.Literal) literals.push(sources.tokenSpan(tokens, index));
  return textOf(span).replace(new RegExp(`\\n${old}(?![\\r\\n])`, 'g'), (match, at: number) =>
    literals.some(({ start, end }) => start < span.start + at && span.start + at < end) ? match : `\n${indent}`,
  );
}

function isPreamble(node: OutlineNode): boolean {
  if (node.type !== 'item') return false;
  const { kind, body } = node.shape;
  const isTests = node.attributes.some(
    ({ code, tokens, input }) => code === T.cfg && tokens.text(input + 1) === 'test',
  );
  return kind === 'extern-crate' || (kind === 'module' && body === NO_MATCH && !isTests);
}
