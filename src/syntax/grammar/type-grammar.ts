/**
 * Where paths, types and patterns end.
 *
 * Invariant: each method takes the index at which its construct starts and returns the index after it, or `NO` when
 * none starts there. Groups are stepped over whole, and no tree is built. Valid Rust is measured exactly; what is not
 * valid may be accepted.
 */
import { LIMITS } from '../../base/limits.js';
import { codeSet, isPathSegment, T } from '../codes.js';
import { Kind, kindOf, STRIDE, type TokenCode, type Tokens } from '../tokens.js';

export const NO_MATCH = -1;

const TYPE_STARTS = new Set([
  ...codeSet(Kind.Identifier, '_ for impl fn unsafe extern typeof'),
  ...codeSet(Kind.Punctuation, '! * & && ? < << ::'),
  ...[T.openParenthesis, T.openBracket, T.tyFragment, T.pathFragment],
]);
const PATTERN_STARTS = new Set([
  ...codeSet(Kind.Punctuation, '& && - .. ... :: < <<'),
  ...[T.openParenthesis, T.openBracket, T.patFragment, T.pathFragment, T.literalFragment, T.exprFragment],
  ...[T.tyFragment, T.metaFragment],
]);
const RANGE_OPERATORS = codeSet(Kind.Punctuation, '.. ... ..=');

export function canBeginType(code: TokenCode): boolean {
  return isPathSegment(code) || kindOf(code) === Kind.Lifetime || TYPE_STARTS.has(code);
}

export function canBeginPattern(code: TokenCode): boolean {
  const kind = kindOf(code);
  return kind === Kind.Identifier || kind === Kind.Literal || isPathSegment(code) || PATTERN_STARTS.has(code);
}

export function isRangeOperator(code: TokenCode): boolean {
  return RANGE_OPERATORS.has(code);
}

/** How many angle brackets the token opens, or closes when negative. */
export function angleChange(code: TokenCode): number {
  if (kindOf(code) !== Kind.Punctuation) return 0;
  if (code === T.less || code === T.lessMinus) return 1;
  if (code === T.greater || code === T.greaterEquals) return -1;
  return code === T.shiftLeft ? 2 : code === T.shiftRight || code === T.shiftRightEquals ? -2 : 0;
}

export class TypeGrammar {
  /** A token such as `>>` of which only the first character belonged to the last construct, or `NO`. */
  overshot = NO_MATCH;
  /** Some construct was given up on, because it nests past the limit. */
  hasReachedLimit = false;
  protected depth = 0;
  private readonly data: Int32Array;

  /** Constructs never run past a closing delimiter, so `end` matters only for a run that stops inside a group. */
  constructor(
    readonly tokens: Tokens,
    readonly end: number = tokens.length,
  ) {
    this.data = tokens.data;
  }

  code(index: number): TokenCode {
    return index < this.end && index >= 0 ? this.data[index * STRIDE] : 0;
  }

  isEnd(index: number): boolean {
    const kind = kindOf(this.code(index));
    return kind === Kind.None || kind === Kind.Close;
  }

  isGroup(index: number): boolean {
    return kindOf(this.code(index)) === Kind.Open;
  }

  /** Steps over `code` if it is there. */
  optional(code: TokenCode, index: number): number {
    return this.code(index) === code ? this.tokens.next(index) : index;
  }

  /** Generic parameters or arguments; `start` itself when there are none. */
  angles(start: number): number {
    if (angleChange(this.code(start)) <= 0) return start;
    let depth = 0;
    for (let index = start; !this.isEnd(index) && this.code(index) !== T.semicolon; index = this.tokens.next(index)) {
      const code = this.code(index);
      depth += angleChange(code);
      if (depth > 0) continue;
      if (depth < 0 || code === T.greaterEquals || code === T.shiftRightEquals) this.overshot = index;
      return index + 1;
    }
    return NO_MATCH;
  }

  /** In a type, generic arguments need no `::`, and `Fn(A) -> B` is a path. */
  path(start: number, isType: boolean): number {
    let index = start;
    const first = this.code(index);
    if (first === T.pathFragment || first === T.tyFragment) index = this.tokens.next(index);
    else if (angleChange(first) > 0) index = this.angles(index);
    else index = this.segment(this.optional(T.pathSeparator, index), isType);
    while (index !== NO_MATCH && this.code(index) === T.pathSeparator) {
      if (angleChange(this.code(index + 1)) > 0) index = this.angles(index + 1);
      else if (isPathSegment(this.code(index + 1))) index = this.segment(index + 1, isType);
      else break;
    }
    return index;
  }

  type(start: number, allowsPlus = true): number {
    if (this.isAtLimit()) return NO_MATCH;
    this.depth++;
    const end = this.unguardedType(start, allowsPlus);
    this.depth--;
    return end;
  }

  pattern(start: number, allowsAlternatives = true): number {
    let index = this.singlePattern(allowsAlternatives ? this.optional(T.or, start) : start);
    while (allowsAlternatives && index !== NO_MATCH && this.code(index) === T.or) index = this.singlePattern(index + 1);
    return index;
  }

  /** `start` itself when there is none. */
  visibility(start: number): number {
    if (this.code(start) === T.visFragment) return this.tokens.next(start);
    if (this.code(start) !== T.pub) return start;
    if (this.code(start + 1) !== T.openParenthesis) return start + 1;
    const first = this.code(start + 2);
    const isShorthand = (first === T.crate || first === T.self || first === T.super) && this.isEnd(start + 3);
    return isShorthand || first === T.in ? this.tokens.next(start + 1) : start + 1;
  }

  /** Outer attributes and doc comments; `start` itself when there are none. */
  attributes(start: number): number {
    for (let index = start; ;) {
      if (kindOf(this.code(index)) === Kind.OuterDoc) index++;
      else if (this.code(index) === T.pound && this.code(index + 1) === T.openBracket)
        index = this.tokens.next(index + 1);
      else return index;
    }
  }

  protected isAtLimit(): boolean {
    if (this.depth < LIMITS.nesting) return false;
    return (this.hasReachedLimit = true);
  }

  /** `index` is after a path: steps over `!(..)` if the path names a macro. */
  protected macroInput(index: number): number {
    return index !== NO_MATCH && this.code(index) === T.bang && this.isGroup(index + 1)
      ? this.tokens.next(index + 1)
      : index;
  }

  private segment(start: number, isType: boolean): number {
    if (!isPathSegment(this.code(start))) return NO_MATCH;
    if (!isType) return start + 1;
    return this.code(start + 1) === T.openParenthesis
      ? this.returnType(this.tokens.next(start + 1))
      : this.angles(start + 1);
  }

  private returnType(index: number): number {
    return this.code(index) === T.arrow ? this.type(index + 1, false) : index;
  }

  private unguardedType(start: number, allowsPlus: boolean): number {
    const code = this.code(start);
    if (code === T.openBracket || code === T.tyFragment || code === T.bang || code === T.underscore) {
      return this.tokens.next(start);
    }
    if (code === T.star) return this.type(start + 2, false);
    if (code === T.ampersand || code === T.andAnd) {
      const afterLifetime = kindOf(this.code(start + 1)) === Kind.Lifetime ? start + 2 : start + 1;
      return this.type(this.optional(T.mut, afterLifetime), false);
    }
    // A forwarded type is no bound, so in `impl $ty` the type is the bare `impl`.
    if (code === T.impl && this.code(start + 1) === T.tyFragment) return start + 1;
    if (
      code === T.impl ||
      (code === T.dyn && this.beginsBound(start + 1) && this.code(start + 1) !== T.pathSeparator)
    ) {
      return this.bounds(start + 1, allowsPlus);
    }
    let index = code === T.for ? this.angles(start + 1) : start;
    if (index === NO_MATCH) return NO_MATCH;
    index = this.optional(T.unsafe, index);
    if (this.code(index) === T.extern) index = this.code(index + 1) === T.fn ? index + 1 : this.tokens.next(index + 1);
    if (this.code(index) !== T.fn) return this.bounds(start, allowsPlus);
    return this.code(index + 1) === T.openParenthesis ? this.returnType(this.tokens.next(index + 1)) : NO_MATCH;
  }

  private beginsBound(index: number): boolean {
    const code = this.code(index);
    if (isPathSegment(code) || kindOf(code) === Kind.Lifetime) return true;
    return [T.question, T.for, T.openParenthesis, T.pathSeparator, T.pathFragment, T.use, T.tilde].includes(code);
  }

  /** A plain path is a list of one bound. */
  private bounds(start: number, allowsPlus: boolean): number {
    let index = this.bound(start);
    while (allowsPlus && index !== NO_MATCH && this.code(index) === T.plus) {
      if (!this.beginsBound(index + 1)) return index + 1;
      index = this.bound(index + 1);
    }
    return index;
  }

  private bound(start: number): number {
    const code = this.code(start);
    if (kindOf(code) === Kind.Lifetime || code === T.openParenthesis) return this.tokens.next(start);
    if (code === T.use) return this.angles(start + 1);
    let index = this.optional(T.const, this.optional(T.tilde, this.optional(T.question, start)));
    if (this.code(index) === T.for) index = this.angles(index + 1);
    if (index === NO_MATCH) return NO_MATCH;
    if (this.code(index) === T.async && isPathSegment(this.code(index + 1))) index++;
    return this.macroInput(this.path(index, true));
  }

  private singlePattern(start: number): number {
    let index = start;
    for (;;) {
      const code = this.code(index);
      if (code === T.ampersand || code === T.andAnd || code === T.ref || code === T.mut || code === T.box) index++;
      else if (isPathSegment(code) && this.code(index + 1) === T.at) index += 2;
      else break;
    }
    if (!isRangeOperator(this.code(index))) index = this.patternOperand(index);
    if (index === NO_MATCH || !isRangeOperator(this.code(index))) return index;
    const upper = this.patternOperand(index + 1);
    return upper === NO_MATCH ? index + 1 : upper;
  }

  private patternOperand(start: number): number {
    const index = this.optional(T.const, this.optional(T.minus, start));
    const code = this.code(index);
    const kind = kindOf(code);
    if (kind === Kind.Literal || code === T.underscore || code === T.true || code === T.false) return index + 1;
    if (code === T.openBrace && index === start) return NO_MATCH;
    if (kind === Kind.Open || (kind === Kind.Fragment && code !== T.pathFragment && code !== T.tyFragment)) {
      return this.tokens.next(index);
    }
    const afterPath = this.path(index, false);
    if (afterPath === NO_MATCH) return NO_MATCH;
    const next = this.code(afterPath);
    return next === T.openParenthesis || next === T.openBrace
      ? this.tokens.next(afterPath)
      : this.macroInput(afterPath);
  }
}
