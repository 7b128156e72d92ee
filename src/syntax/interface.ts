/**
 * The part of a module's file that a dependent's analysis walks. An edit elsewhere leaves the dependent's result as it is:
 *
 *     /// Docs.                      // not the docs of a function,
 *     #[cfg(unix)]
 *     pub fn open() -> File { .. }   // nor its body,
 *     impl File { .. }               // nor this,
 *     #[cfg(test)] mod tests { .. }  // nor this
 *
 * Invariant: it holds all that `resolve/collect/walker.ts` takes from a crate that is not linted.
 */
import type { Attribute } from './attributes.js';
import { T } from './codes.js';
import { NO_MATCH } from './grammar/type-grammar.js';
import { outline, type ItemNode } from './outline.js';
import { tokenEnd } from './sources.js';
import { isInertAttribute } from './std/builtin-attributes.js';
import { Kind, nameOf, type Range, type TokenRange, type Tokens } from './tokens.js';

/** The tokens are those of the whole text, which has no fault, and their positions are offsets into it. */
export function interfaceOf(text: string, tokens: Tokens): string[] {
  return rangesIn(tokens.all())
    .filter(({ start, end }) => start < end)
    .map(({ start, end }) =>
      text.slice(tokens.position(start), tokenEnd(text, tokens.position(end - 1), tokens.code(end - 1))),
    );
}

function rangesIn(items: TokenRange): Range[] {
  const { tokens } = items;
  const ranges: Range[] = [];
  let index = items.start;
  // Inner attributes, and whatever begins no item.
  const keepUpTo = (end: number): void => {
    for (; index < end; index = tokens.next(index))
      if (tokens.kind(index) !== Kind.InnerDoc) ranges.push({ start: index, end: tokens.next(index) });
  };
  for (const node of outline(items, 'items')) {
    keepUpTo(node.start);
    for (const range of node.type === 'item' ? rangesOf(node) : [node]) ranges.push(range);
    index = node.end;
  }
  keepUpTo(items.end);
  return ranges;
}

function rangesOf(node: ItemNode): Range[] {
  const { attributes, end, shape, start, tokens, visibility } = node;
  const written = attributes.map(attribute => attribute.written);
  if (attributes.length === 1 && isForTests(attributes[0])) return [];
  // A procedural macro may do anything with its item, and an export counts wherever it stands.
  const isPlain = attributes.every(({ code }) => code !== 0 && isInertAttribute(nameOf(code)) && code !== T.derive);
  if (!isPlain || (shape.kind !== 'module' && tokens.contains(T.macro_export, start, end))) return [node];
  const isUnnamed = shape.kind === 'impl' || (shape.kind === 'const' && tokens.code(shape.head) === T.underscore);
  if (isUnnamed) return written.length === 0 ? [] : [...written, { start: visibility.end, end: shape.head }];
  if (shape.body === NO_MATCH) return [node];
  if (shape.kind === 'function') return [...written, { start: visibility.start, end: shape.body + 1 }];
  if (shape.kind !== 'module') return [node];
  return [{ start, end: shape.body + 1 }, ...rangesIn(tokens.inside(shape.body)), { start: end - 1, end }];
}

/** `#[cfg(test)]` */
function isForTests({ code, predicates, tokens, input, end }: Attribute): boolean {
  return code === T.cfg && predicates.length === 0 && end === input + 3 && tokens.code(input + 1) === T.test;
}
