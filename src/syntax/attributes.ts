/** Attributes, with `cfg_attr` taken apart. Documentation that is plain text is stepped over. */
import { T } from './codes.js';
import { stringValue } from './literals.js';
import { isBare, pathText, readPath, simplePathEnd, type Path } from './paths.js';
import { Kind, unwrapFragments, type TokenCode, type TokenRange, type Tokens } from './tokens.js';

/** `start` and `end` cover the path and its input, without `#[` and `]`. */
export interface Attribute extends TokenRange {
  readonly path: Path;
  /** The path's only identifier, or 0 for a longer path. */
  readonly code: TokenCode;
  /** The index after the path: a group, an `=`, or `end`. */
  readonly input: number;
  /** The predicates of the `cfg_attr`s around it, the outermost first. */
  readonly predicates: readonly TokenRange[];
  /** The whole `#[..]` or `#![..]` in which it is written. */
  readonly written: TokenRange;
  readonly isInner: boolean;
}

const NO_PREDICATES: readonly TokenRange[] = [];

/** Appends the outer or the inner attributes at `start` to `into`, and returns the index after them. */
export function readAttributes(tokens: Tokens, start: number, isInner: boolean, into: Attribute[]): number {
  const docKind = isInner ? Kind.InnerDoc : Kind.OuterDoc;
  for (let index = start; ;) {
    if (tokens.kind(index) === docKind) {
      index++;
      continue;
    }
    const bracket = isInner ? index + 2 : index + 1;
    if (tokens.code(index) !== T.pound || tokens.code(bracket) !== T.openBracket) return index;
    if (isInner && tokens.code(index + 1) !== T.bang) return index;
    const end = tokens.next(bracket);
    const isPlainDoc =
      end === bracket + 5 && tokens.code(bracket + 1) === T.doc && tokens.code(bracket + 2) === T.equals;
    if (!isPlainDoc) flatten(tokens.inside(bracket), NO_PREDICATES, { tokens, start: index, end }, isInner, into);
    index = end;
  }
}

/** The comma-separated parts of `name(a, b)`; `undefined` when the attribute has no list. */
export function attributeList(attribute: Attribute): TokenRange[] | undefined {
  const { tokens, input, end } = attribute;
  if (input >= end || tokens.kind(input) !== Kind.Open) return undefined;
  return tokens.split(T.comma, input + 1, tokens.next(input) - 1).map(unwrapFragments);
}

/** Whether the attribute's list has the word, as `doc(hidden)` has `hidden`. */
export function listsWord(attribute: Attribute, word: TokenCode): boolean {
  return attributeList(attribute)?.some(part => part.tokens.code(part.start) === word) ?? false;
}

/** Whether one of the attributes is `name(word)`, under whatever condition. */
export function hasAttribute(attributes: readonly Attribute[], name: TokenCode, word: TokenCode): boolean {
  return attributes.some(attribute => attribute.code === name && listsWord(attribute, word));
}

export function hasDeprecation(attributes: readonly Attribute[]): boolean {
  return attributes.some(({ path }) => pathText(path) === 'deprecated');
}

/** The text of `name = "text"`. */
export function attributeString({ tokens, input, end }: Attribute): string | undefined {
  return tokens.code(input) === T.equals ? stringValue({ tokens, start: input + 1, end }) : undefined;
}

function flatten(
  meta: TokenRange,
  predicates: readonly TokenRange[],
  written: TokenRange,
  isInner: boolean,
  into: Attribute[],
): void {
  const { tokens, start, end } = unwrapFragments(meta);
  if (tokens.code(start) === T.unsafe && tokens.kind(start + 1) === Kind.Open) {
    flatten(tokens.inside(start + 1), predicates, written, isInner, into);
    return;
  }
  const input = simplePathEnd(tokens, start);
  const path = readPath(tokens, start, input);
  if (path.segments.length === 0) return;
  const code = isBare(path) ? path.segments[0].code : 0;
  const attribute = { tokens, start, end, path, code, input, predicates, written, isInner };
  if (code !== T.cfg_attr) {
    into.push(attribute);
    return;
  }
  const [predicate, ...parts] = attributeList(attribute) ?? [];
  for (const part of parts) flatten(part, [...predicates, predicate], written, isInner, into);
}
