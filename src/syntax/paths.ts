/** Simple paths, which name macros, attributes and imports, and the `use` trees made of them. */
import { isPathSegment, T } from './codes.js';
import { nameText } from './names.js';
import { Kind, kindOf, nameOf, type TokenCode, type Mark, type Position, type Range, type Tokens } from './tokens.js';

/** One identifier, apart from the tokens around it. */
export interface Ident {
  readonly code: TokenCode;
  readonly position: Position;
  readonly mark: Mark;
}

export interface Path {
  /** The leading `::`, if any. */
  readonly root: Ident | undefined;
  readonly segments: readonly Ident[];
}

/** One name or glob that a `use` imports. `start` and `end` cover its own part of the tree. */
export interface UseLeaf extends Range {
  /** For a glob, the path before `::*`. For `a::{self}`, the path `a`. */
  readonly path: Path;
  /** The name it binds, which may be `_`; `undefined` for a glob. */
  readonly binding: Ident | undefined;
  /** `a::{self}` imports from the type namespace only. */
  readonly isSelf: boolean;
  /** The brace group that lists it, if any. */
  readonly list: number | undefined;
}

const EMPTY_PATH: Path = { root: undefined, segments: [] };

export function identAt(tokens: Tokens, index: number): Ident {
  return { code: tokens.code(index), position: tokens.position(index), mark: tokens.mark(index) };
}

export function lastIdent(path: Path): Ident {
  return path.segments[path.segments.length - 1];
}

/** One segment and no leading `::`. */
export function isBare(path: Path): boolean {
  return path.segments.length === 1 && path.root === undefined;
}

export function identText(ident: Ident): string {
  return kindOf(ident.code) === Kind.DollarCrate ? '$crate' : nameText(nameOf(ident.code));
}

export function pathText(path: Path): string {
  return (path.root ? '::' : '') + path.segments.map(identText).join('::');
}

/** A key that is equal for paths whose first `count` segments are the same words, from the same expansion. */
export function spellingOf({ root, segments }: Path, count: number = segments.length): string {
  let key = `${root?.mark ?? ''}:${segments[0].mark}`;
  for (let at = 0; at < count; at++) key += ` ${segments[at].code}`;
  return key;
}

/** The path in the run, which may be wrapped in fragments, appended to `prefix`. */
export function readPath(tokens: Tokens, start: number, end: number, prefix: Path = EMPTY_PATH): Path {
  if (end === start + 1 && prefix === EMPTY_PATH && isPathSegment(tokens.code(start)))
    return { root: undefined, segments: [identAt(tokens, start)] };
  const segments: Ident[] = [];
  let { root } = prefix;
  for (let index = start; index < end; index++) {
    const code = tokens.code(index);
    if (isPathSegment(code)) segments.push(identAt(tokens, index));
    else if (code === T.pathSeparator && segments.length + prefix.segments.length === 0) root = identAt(tokens, index);
  }
  // A list that has been pushed to keeps room for sixteen more; a copy does not.
  return { root, segments: prefix.segments.concat(segments) };
}

/** The index after the simple path at `start`; `start` itself when there is none. */
export function simplePathEnd(tokens: Tokens, start: number): number {
  let end = start;
  for (let index = tokens.code(start) === T.pathSeparator ? start + 1 : start; ; index = end + 1) {
    const code = tokens.code(index);
    if (!isPathSegment(code) && code !== T.pathFragment && code !== T.tyFragment) return end;
    end = tokens.next(index);
    if (tokens.code(end) !== T.pathSeparator) return end;
  }
}

export function readUseTree(tokens: Tokens, start: number, end: number): UseLeaf[] {
  const leaves: UseLeaf[] = [];
  visit(start, end, EMPTY_PATH, undefined);
  return leaves;

  function visit(from: number, to: number, prefix: Path, list: number | undefined): void {
    const pathEnd = Math.min(simplePathEnd(tokens, from), to);
    const tail = tokens.code(pathEnd) === T.pathSeparator ? pathEnd + 1 : pathEnd;
    const path = readPath(tokens, from, tail, prefix);
    const code = tail < to ? tokens.code(tail) : 0;
    if (code === T.openBrace) {
      for (const part of tokens.split(T.comma, tail + 1, tokens.next(tail) - 1))
        visit(part.start, part.end, path, tail);
    } else if (code === T.star) {
      leaves.push({ start: from, end: to, path, binding: undefined, isSelf: false, list });
    } else if (path.segments.length > 0) {
      const isSelf = path.segments.length > 1 && lastIdent(path).code === T.self;
      const source = isSelf ? { root: path.root, segments: path.segments.slice(0, -1) } : path;
      const binding = code === T.as && tail + 1 < to ? identAt(tokens, tail + 1) : lastIdent(source);
      leaves.push({ start: from, end: to, path: source, binding, isSelf, list });
    }
  }
}
