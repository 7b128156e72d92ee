/**
 * Token trees, stored flat: four integers a token, and a token is its index.
 *
 * Invariant: delimiters balance, and a tree's width is relative, so any run of whole trees can be copied as it is.
 */
import { intern, nameText, type Name } from './names.js';

export const enum Kind {
  None,
  Identifier,
  RawIdentifier,
  /** `$crate` after transcription. Its payload is the number of the crate. */
  DollarCrate,
  Lifetime,
  Literal,
  Punctuation,
  Open,
  /** Opens the invisible group around a matched fragment. Its name is the fragment specifier. */
  Fragment,
  Close,
  /** The payload of the three documentation kinds is the comment's length. */
  OuterDoc,
  InnerDoc,
  /** A doc comment's text, as the literal of the `#[doc = ".."]` that a macro receives for it. */
  DocText,
}

/** A token's kind and name in one number, so that one comparison recognises it. */
export type TokenCode = number;

/** An offset into the concatenation of all files read; see `Sources`. */
export type Position = number;

/** The number of the expansion that copied a token out of a transcriber, or 0 for a token as it was written. */
export type Mark = number;

/** For the loops over every token, where a call of `kindOf` would be most of the work. */
export const KIND_MASK = 15;

export function codeOf(kind: Kind, payload: number): TokenCode {
  return (payload << 4) | kind;
}

export function kindOf(code: TokenCode): Kind {
  return code & 15;
}

export function nameOf(code: TokenCode): Name {
  return code >>> 4;
}

export function spell(kind: Kind, text: string): TokenCode {
  return codeOf(kind, intern(text));
}

/** Tokens `start` up to, but not including, `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface TokenRange extends Range {
  readonly tokens: Tokens;
}

export const STRIDE = 4;

export class Tokens {
  readonly length: number;

  constructor(readonly data: Int32Array) {
    this.length = data.length / STRIDE;
  }

  /** 0 outside the tokens, so that looking ahead needs no check. */
  code(index: number): TokenCode {
    return index < this.length && index >= 0 ? this.data[index * STRIDE] : 0;
  }

  kind(index: number): Kind {
    return index < this.length && index >= 0 ? this.data[index * STRIDE] & 15 : 0;
  }

  name(index: number): Name {
    return this.code(index) >>> 4;
  }

  /** The spelling, without `r#`. Not for documentation or `$crate`. */
  text(index: number): string {
    return nameText(this.name(index));
  }

  /** The index after the tree that starts at `index`. */
  next(index: number): number {
    return index + this.data[index * STRIDE + 1];
  }

  position(index: number): Position {
    return this.data[index * STRIDE + 2];
  }

  mark(index: number): Mark {
    return this.data[index * STRIDE + 3];
  }

  /** Keywords included. */
  isIdentifier(index: number): boolean {
    const kind = this.kind(index);
    return kind === Kind.Identifier || kind === Kind.RawIdentifier;
  }

  /** What lies between the delimiters of the group that opens at `index`. */
  inside(index: number): TokenRange {
    return { tokens: this, start: index + 1, end: this.next(index) - 1 };
  }

  all(): TokenRange {
    return { tokens: this, start: 0, end: this.length };
  }

  /** Looks inside groups too. */
  contains(code: TokenCode, start: number, end: number): boolean {
    const { data } = this;
    for (let at = start * STRIDE; at < end * STRIDE; at += STRIDE) if (data[at] === code) return true;
    return false;
  }

  /** Looks inside groups too. The engine's own search is faster than a loop that it has yet to optimise. */
  indicesOf(code: TokenCode): number[] {
    const indices: number[] = [];
    for (let at = this.data.indexOf(code); at >= 0; at = this.data.indexOf(code, at + 1))
      if (at % STRIDE === 0) indices.push(at / STRIDE);
    return indices;
  }

  /** As `indicesOf`, for the first from `start` on; `end` if none lies before that. */
  indexOf(code: TokenCode, start: number, end: number): number {
    let at = this.data.indexOf(code, start * STRIDE);
    while (at >= 0 && at % STRIDE !== 0) at = this.data.indexOf(code, at + 1);
    return at < 0 ? end : Math.min(at / STRIDE, end);
  }

  /** Whether more than `limit` groups, visible or not, lie inside one another. */
  nestsDeeperThan(limit: number): boolean {
    const ends: number[] = [];
    for (let index = 0; index < this.length && ends.length <= limit;) {
      const next = this.next(index);
      if (index === ends.at(-1)) ends.pop();
      // A group needs two tokens for each level, so most are too short to enter.
      else if (next - index <= 2 * (limit - ends.length) || next === index + 1) index = next;
      else {
        ends.push(next);
        index++;
      }
    }
    return ends.length > limit;
  }

  /** The first tree of the run that starts with `code`, or `end`. */
  find(code: TokenCode, start: number, end: number): number {
    let index = start;
    while (index < end && this.code(index) !== code) index = this.next(index);
    return index;
  }

  /** The runs between separators, leaving out empty ones. */
  split(separator: TokenCode, start: number, end: number): TokenRange[] {
    const runs: TokenRange[] = [];
    for (let from = start; from < end;) {
      const to = this.find(separator, from, end);
      if (to > from) runs.push({ tokens: this, start: from, end: to });
      from = to + 1;
    }
    return runs;
  }
}

/** The run without the invisible groups that wrap the whole of it. */
export function unwrapFragments(range: TokenRange): TokenRange {
  const { tokens } = range;
  let inner = range;
  while (
    inner.start < inner.end &&
    tokens.kind(inner.start) === Kind.Fragment &&
    tokens.next(inner.start) === inner.end
  ) {
    inner = tokens.inside(inner.start);
  }
  return inner;
}
