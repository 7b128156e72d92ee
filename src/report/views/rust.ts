/**
 * Lays tokens out as Rust that a person can read.
 *
 * Invariant: only white space is added. The layout goes by neighbouring tokens, so it suits fragments of any kind.
 */
import { BINARY_PRECEDENCE, endsOperand, PREFIX_OPERATORS } from '../../inspect/precedence.js';
import type { SpelledToken } from '../../inspect/spelling.js';
import { codeSet, T } from '../../syntax/codes.js';
import { angleChange, isRangeOperator } from '../../syntax/grammar/type-grammar.js';
import { Kind, kindOf } from '../../syntax/tokens.js';

const WIDTH = 100;
const MAX_INLINE_BRACES = 40;
const MAX_INDENT = 40;

const BLOCK_KEYWORDS = codeSet(Kind.Identifier, 'fn struct enum union impl trait mod match if else while for loop');
const NO_SPACE_BEFORE = codeSet(Kind.Punctuation, ', ; : .');
const NO_SPACE_AFTER = codeSet(Kind.Punctuation, '. :: # $');
const AFTER_BLOCK = new Set([
  T.else,
  T.in,
  T.as,
  T.openBrace,
  ...codeSet(Kind.Punctuation, '. ? , ; => > + / == != = |'),
]);
const TAKE_PARAMETERS = new Set([T.fn, T.pub, T.impl, T.for, T.use]);

/** What an ambiguous token turned out to be. */
type Role = 'prefix' | 'angle-open' | 'angle-close' | 'closure-open' | 'closure-close' | 'bang' | 'plain';

interface Group {
  /** Its contents go on lines of their own. */
  readonly isBroken: boolean;
  readonly isPadded: boolean;
  readonly isAttribute: boolean;
  angles: number;
  isClosureParameters: boolean;
  /** A keyword has announced a body or a block, which is never kept on one line. */
  awaitsBlock: boolean;
  isWhereClause: boolean;
}

export function formatRust(tokens: readonly SpelledToken[]): string {
  return new Layout(tokens).run();
}

class Layout {
  private readonly lines: string[] = [];
  private line = '';
  private indent = 0;
  private readonly groups: Group[] = [createGroup(true, false, false)];
  private previousRole: Role = 'plain';

  constructor(private readonly tokens: readonly SpelledToken[]) {}

  run(): string {
    for (const [index, { code }] of this.tokens.entries()) {
      if (kindOf(code) === Kind.Close) this.close(index);
      else this.token(index);
    }
    this.breakLine();
    return this.lines.join('\n');
  }

  private get group(): Group {
    return this.groups[this.groups.length - 1];
  }

  private code(index: number): number {
    return index < 0 ? 0 : (this.tokens.at(index)?.code ?? 0);
  }

  private token(index: number): void {
    const { group } = this;
    const { code, text } = this.tokens[index];
    const kind = kindOf(code);
    const role = this.roleOf(index);
    const isDoc = kind === Kind.OuterDoc || kind === Kind.InnerDoc;
    if (isDoc) this.breakLine();
    this.write(text, this.needsSpace(index, role));
    this.previousRole = role;
    if (role === 'angle-open' || role === 'angle-close') group.angles = Math.max(0, group.angles + angleChange(code));
    if (role === 'closure-open' || role === 'closure-close') group.isClosureParameters = role === 'closure-open';
    if (BLOCK_KEYWORDS.has(code)) group.awaitsBlock = true;
    if (code === T.where) group.isWhereClause = true;
    if (kind === Kind.Open) return this.open(index);
    const endsEntry = code === T.comma && group.angles === 0 && !group.isClosureParameters && !group.isWhereClause;
    if (code === T.semicolon) Object.assign(group, { angles: 0, awaitsBlock: false, isWhereClause: false });
    if (isDoc || (group.isBroken && (code === T.semicolon || endsEntry))) this.breakLine();
  }

  private open(index: number): void {
    const { group } = this;
    const isBrace = this.code(index) === T.openBrace;
    const isBroken = this.isTooLong(index) || (isBrace && this.isBlock(index, group.awaitsBlock));
    const before = this.code(index - 1);
    const isAttribute = before === T.pound || (before === T.bang && this.code(index - 2) === T.pound);
    if (isBrace) Object.assign(group, { awaitsBlock: false, isWhereClause: false });
    this.groups.push(createGroup(isBroken, isBrace && before !== T.pathSeparator, isAttribute));
    if (!isBroken) return;
    this.breakLine();
    this.indent++;
  }

  private close(index: number): void {
    const { isBroken, isPadded, isAttribute } = this.group;
    this.groups.pop();
    if (isBroken) {
      this.breakLine();
      this.indent--;
    }
    this.write(this.tokens[index].text, isPadded && kindOf(this.code(index - 1)) !== Kind.Open);
    this.previousRole = 'plain';
    const endsBlock = isPadded && !AFTER_BLOCK.has(this.code(index + 1)) && this.group.angles === 0;
    const continues = !isBroken && BINARY_PRECEDENCE.has(this.code(index + 1));
    if (this.group.isBroken && (isAttribute || (endsBlock && !continues))) this.breakLine();
  }

  private isBlock(open: number, isAnnounced: boolean): boolean {
    const { last } = this.tokens[open];
    if (last === open + 1 || this.code(open - 1) === T.pathSeparator) return false;
    if (isAnnounced || last - open > MAX_INLINE_BRACES) return true;
    const inside = this.tokens.slice(open + 1, last);
    const breaks = ({ code }: SpelledToken): boolean =>
      [T.semicolon, T.openBrace, T.fatArrow, T.pound].includes(code) || kindOf(code) === Kind.OuterDoc;
    return inside.some(breaks) || inside.reduce((sum, { text }) => sum + text.length, 0) > MAX_INLINE_BRACES;
  }

  /** Whether the group is a list that overruns the line before a block in it breaks the line anyway. */
  private isTooLong(open: number): boolean {
    const { tokens } = this;
    const { last } = tokens[open];
    const opensBlock = (at: number): boolean => tokens[at].code === T.openBrace && this.isBlock(at, false);
    let width = this.line.length;
    for (let at = open + 1; at < last && width <= WIDTH && !opensBlock(at); at++)
      width += tokens[at].text.length + (tokens[at].code === T.comma || BINARY_PRECEDENCE.has(tokens[at].code) ? 1 : 0);
    if (width <= WIDTH) return false;
    for (let at = open + 1; at < last; at = tokens[at].last + 1) if (tokens[at].code === T.comma) return true;
    return false;
  }

  private followsOperand(index: number): boolean {
    return this.previousRole === 'angle-close' || (this.line !== '' && endsOperand(this.code(index - 1)));
  }

  private roleOf(index: number): Role {
    const { group } = this;
    const { code, followsSpace } = this.tokens[index];
    const followsOperand = this.followsOperand(index);
    if (code === T.less || code === T.shiftLeft) {
      // `$a<$b` is a comparison all the same when no `>` answers it.
      const opens = !followsOperand || (!followsSpace && this.findsAngleClose(index));
      return opens ? 'angle-open' : 'plain';
    }
    if (angleChange(code) < 0 && group.angles > 0) return 'angle-close';
    if (code === T.or && group.isClosureParameters) return 'closure-close';
    if (
      code === T.or &&
      !followsOperand &&
      this.code(index - 1) !== T.closeBrace &&
      !isRangeOperator(this.code(index - 1))
    )
      return 'closure-open';
    if (code === T.bang && (followsOperand || this.code(index - 1) === T.pound)) return 'bang';
    const isNever = code === T.bang && this.code(index - 1) === T.arrow;
    return !followsOperand && !isNever && (PREFIX_OPERATORS.has(code) || code === T.question) ? 'prefix' : 'plain';
  }

  private findsAngleClose(index: number): boolean {
    const { tokens } = this;
    for (let at = index + 1; at < tokens.length; at = tokens[at].last + 1) {
      const { code } = tokens[at];
      if (angleChange(code) < 0) return true;
      if (kindOf(code) === Kind.Close || [T.semicolon, T.andAnd, T.orOr, T.fatArrow].includes(code)) break;
    }
    return false;
  }

  private needsSpace(index: number, role: Role): boolean {
    const [before, code] = [this.code(index - 1), this.code(index)];
    const { previousRole } = this;
    const followsOperand = this.followsOperand(index);
    if (kindOf(before) === Kind.Open) return this.group.isPadded;
    if (NO_SPACE_BEFORE.has(code) || NO_SPACE_AFTER.has(before)) return false;
    if (role === 'angle-close' || role === 'closure-close' || role === 'bang') return false;
    if (previousRole === 'prefix' || previousRole === 'angle-open' || previousRole === 'closure-open') return false;
    if (previousRole === 'bang') return code !== T.openParenthesis && code !== T.openBracket;
    if (isRangeOperator(before)) return [T.openBrace, T.fatArrow, T.or, T.equals, T.if].includes(code);
    if (code === T.pathSeparator || code === T.question || isRangeOperator(code))
      return !followsOperand || before === T.closeBrace || (code === T.pathSeparator && this.startsPath(index));
    if (role === 'angle-open') return !followsOperand && !TAKE_PARAMETERS.has(before) ? true : this.startsPath(index);
    if (code === T.openParenthesis) return !followsOperand && before !== T.fn && before !== T.pub;
    return code !== T.openBracket || !followsOperand;
  }

  /** `impl Trait for <T as U>::V` and `impl<T> ::path` have a space that `for<'a>` and `a::b` lack. */
  private startsPath(index: number): boolean {
    const before = this.code(index - 1);
    const mayEndPrefix = before === T.for || before === T.closeBracket || this.previousRole === 'angle-close';
    return mayEndPrefix && this.tokens[index].followsSpace;
  }

  private write(text: string, followsSpace: boolean): void {
    if (this.line === '') this.line = '    '.repeat(Math.min(this.indent, MAX_INDENT)) + text;
    else this.line += followsSpace ? ` ${text}` : text;
  }

  private breakLine(): void {
    if (this.line !== '') this.lines.push(this.line);
    this.line = '';
  }
}

function createGroup(isBroken: boolean, isPadded: boolean, isAttribute: boolean): Group {
  return {
    isBroken,
    isPadded,
    isAttribute,
    angles: 0,
    isClosureParameters: false,
    awaitsBlock: false,
    isWhereClause: false,
  };
}
