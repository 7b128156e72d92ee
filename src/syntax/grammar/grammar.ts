/** Where expressions, statements and items end, under the same contract as `TypeGrammar`. */
import { codeSet, isPathSegment, T } from '../codes.js';
import { Kind, kindOf, type TokenCode } from '../tokens.js';
import { angleChange, isRangeOperator, NO_MATCH, TypeGrammar } from './type-grammar.js';

export type ItemKind =
  | 'const'
  | 'enum'
  | 'extern-block'
  | 'extern-crate'
  | 'function'
  | 'impl'
  | 'macro'
  | 'macro-rules'
  | 'module'
  | 'static'
  | 'struct'
  | 'trait'
  | 'type'
  | 'union'
  | 'use';

export interface ItemShape {
  readonly kind: ItemKind;
  /** The token after the keywords: the name, for an item that has one. */
  readonly head: number;
  /** The group that ends the item, or `NO` when a semicolon does. */
  readonly body: number;
  readonly end: number;
}

export const BINARY_OPERATORS = codeSet(
  Kind.Punctuation,
  '+ - * / % ^ & | << >> && || == != < <- > <= >= = += -= *= /= %= ^= &= |= <<= >>=',
);
const EXPRESSION_STARTS = new Set([
  ...codeSet(
    Kind.Identifier,
    'box break const continue do false for if let loop match move return static true unsafe while yield',
  ),
  ...codeSet(Kind.Punctuation, '! - * | || & && .. ... ..= < << :: #'),
  ...[T.exprFragment, T.literalFragment, T.pathFragment, T.blockFragment],
]);
export const JUMPS = codeSet(Kind.Identifier, 'return break continue yield become');
export const BLOCK_QUALIFIERS = codeSet(Kind.Identifier, 'unsafe async const try gen move static loop');
const ITEM_QUALIFIERS = codeSet(Kind.Identifier, 'default const async unsafe safe auto gen');
const ITEM_KEYWORDS = new Map<TokenCode, ItemKind>([
  [T.fn, 'function'],
  [T.struct, 'struct'],
  [T.enum, 'enum'],
  [T.union, 'union'],
  [T.trait, 'trait'],
  [T.type, 'type'],
  [T.mod, 'module'],
  [T.macro, 'macro'],
  [T.static, 'static'],
  [T.const, 'const'],
]);

export function canBeginExpression(code: TokenCode): boolean {
  const kind = kindOf(code);
  return (
    kind === Kind.Literal ||
    kind === Kind.Open ||
    kind === Kind.Lifetime ||
    isPathSegment(code) ||
    EXPRESSION_STARTS.has(code)
  );
}

export class Grammar extends TypeGrammar {
  /** In a condition, `name {` does not start a struct expression. */
  expression(start: number, isCondition = false): number {
    if (this.isAtLimit()) return NO_MATCH;
    this.depth++;
    const end = this.operators(this.operand(start, isCondition), isCondition);
    this.depth--;
    return end;
  }

  /** Without its semicolon, unless it is an item. */
  statement(start: number): number {
    const index = this.attributes(start);
    const code = this.code(index);
    if (code === T.stmtFragment || code === T.itemFragment) return this.tokens.next(index);
    if (code === T.semicolon) return index + 1;
    if (code === T.let) return this.letStatement(index);
    return this.itemShape(this.visibility(index))?.end ?? this.expressionStatement(index);
  }

  /** As a statement or an arm's body, an expression that ends in a block ends there. */
  expressionStatement(start: number): number {
    let end = this.blockLike(start);
    if (end === NO_MATCH) {
      const bang = this.path(start, false);
      if (bang !== NO_MATCH && this.code(bang) === T.bang && this.code(bang + 1) === T.openBrace)
        end = this.tokens.next(bang + 1);
    }
    return end === NO_MATCH || this.code(end) === T.dot || this.code(end) === T.question ? this.expression(start) : end;
  }

  /** With its attributes and visibility. A macro call counts. */
  item(start: number): number {
    const index = this.visibility(this.attributes(start));
    if (this.code(index) === T.itemFragment) return this.tokens.next(index);
    const shape = this.itemShape(index);
    if (shape) return shape.end;
    const bang = this.path(index, false);
    const end = this.macroInput(bang);
    if (end === bang) return NO_MATCH;
    return this.code(bang + 1) === T.openBrace ? end : this.optional(T.semicolon, end);
  }

  /** The contents of an attribute. */
  meta(start: number): number {
    const code = this.code(start);
    if (code === T.metaFragment) return this.tokens.next(start);
    const index = code === T.unsafe ? start + 1 : this.path(start, false);
    if (index === NO_MATCH) return NO_MATCH;
    if (this.isGroup(index)) return this.tokens.next(index);
    return this.code(index) === T.equals ? this.expression(index + 1) : index;
  }

  /** `start` is after the item's attributes and visibility. */
  itemShape(start: number): ItemShape | undefined {
    if (kindOf(this.code(start)) !== Kind.Identifier) return undefined;
    let index = start;
    const last = start + ITEM_QUALIFIERS.size;
    while (index < last && ITEM_QUALIFIERS.has(this.code(index)) && this.isQualified(index + 1)) index++;
    if (this.code(index) === T.extern) {
      if (this.code(index + 1) === T.crate) return this.toSemicolon('extern-crate', index + 2);
      const hasAbi = kindOf(this.code(index + 1)) === Kind.Literal || kindOf(this.code(index + 1)) === Kind.Fragment;
      index = hasAbi ? this.tokens.next(index + 1) : index + 1;
      if (this.code(index) === T.openBrace) return this.toBody('extern-block', index);
    }
    const code = this.code(index);
    if (code === T.use) return angleChange(this.code(index + 1)) > 0 ? undefined : this.toSemicolon('use', index + 1);
    if (code === T.impl) return this.toBody('impl', index + 1);
    if (code === T.macro_rules) return this.macroRules(index);
    const kind = ITEM_KEYWORDS.get(code);
    const head = code === T.static ? this.optional(T.mut, index + 1) : index + 1;
    if (kind === undefined || !(isPathSegment(this.code(head)) || this.code(head) === T.underscore)) return undefined;
    return kind === 'const' || kind === 'static' || kind === 'type'
      ? this.toSemicolon(kind, head)
      : this.toBody(kind, head);
  }

  /** Whether the word before `index` qualifies an item, and is not a name or the item's own keyword. */
  private isQualified(index: number): boolean {
    const code = this.code(index);
    if (code === T.fn || code === T.impl || code === T.trait || code === T.extern || code === T.mod) return true;
    if (code === T.type || code === T.static) return true;
    return ITEM_QUALIFIERS.has(code) && kindOf(this.code(index + 1)) === Kind.Identifier;
  }

  private macroRules(start: number): ItemShape | undefined {
    const body = start + 3;
    if (this.code(start + 1) !== T.bang || !this.tokens.isIdentifier(start + 2) || !this.isGroup(body))
      return undefined;
    const end = this.tokens.next(body);
    return {
      kind: 'macro-rules',
      head: start + 2,
      body,
      end: this.code(body) === T.openBrace ? end : this.optional(T.semicolon, end),
    };
  }

  private toSemicolon(kind: ItemKind, head: number, from = head): ItemShape {
    for (let index = from; ; index = this.tokens.next(index)) {
      const code = this.code(index);
      if (code === T.semicolon) return { kind, head, body: NO_MATCH, end: index + 1 };
      if (code === 0 || kindOf(code) === Kind.Close) return { kind, head, body: NO_MATCH, end: index };
    }
  }

  private toBody(kind: ItemKind, head: number): ItemShape {
    for (let index = head, angles = 0; ; index = this.tokens.next(index)) {
      const code = this.code(index);
      const tokenKind = kindOf(code);
      if (code === T.semicolon || code === 0 || tokenKind === Kind.Close) return this.toSemicolon(kind, head, index);
      if (tokenKind === Kind.Punctuation) angles += angleChange(code);
      // Braces inside `<>` hold a const argument, and after `name!` a macro's input.
      else if ((code === T.openBrace || code === T.blockFragment) && angles <= 0 && !this.followsMacroName(index))
        return { kind, head, body: index, end: this.tokens.next(index) };
    }
  }

  private followsMacroName(index: number): boolean {
    return this.code(index - 1) === T.bang && isPathSegment(this.code(index - 2));
  }

  private letStatement(start: number): number {
    let index = this.pattern(start + 1);
    if (index !== NO_MATCH && this.code(index) === T.colon) index = this.type(index + 1);
    // In `let a: B<C>= d` the type's last token holds the `=` too.
    if (index !== NO_MATCH && this.overshot === index - 1) index = this.expression(index);
    else if (index !== NO_MATCH && this.code(index) === T.equals) index = this.expression(index + 1);
    return index !== NO_MATCH && this.code(index) === T.else ? this.block(index + 1) : index;
  }

  private operators(afterOperand: number, isCondition: boolean): number {
    let index = afterOperand;
    while (index !== NO_MATCH) {
      const code = this.code(index);
      if (code === T.as) index = this.type(index + 1, false);
      else if (isRangeOperator(code)) index = this.optionalOperand(index + 1, isCondition);
      else if (BINARY_OPERATORS.has(code)) index = this.operand(index + 1, isCondition);
      else break;
    }
    return index;
  }

  private beginsOperand(index: number, isCondition: boolean): boolean {
    return canBeginExpression(this.code(index)) && !(isCondition && this.code(index) === T.openBrace);
  }

  private optionalOperand(index: number, isCondition: boolean): number {
    return this.beginsOperand(index, isCondition) ? this.operand(index, isCondition) : index;
  }

  /** With its prefix and postfix operators. */
  operand(start: number, isCondition: boolean): number {
    let index = this.attributes(start);
    for (; ; index++) {
      const code = this.code(index);
      if (code === T.ampersand || code === T.andAnd) {
        const isRaw =
          this.code(index + 1) === T.raw && (this.code(index + 2) === T.const || this.code(index + 2) === T.mut);
        index += isRaw ? 2 : this.code(index + 1) === T.mut ? 1 : 0;
      } else if (isRangeOperator(code)) {
        if (!this.beginsOperand(index + 1, isCondition)) return index + 1;
      } else if (code !== T.minus && code !== T.bang && code !== T.star && code !== T.box) break;
    }
    return this.postfix(this.primary(index, isCondition));
  }

  private postfix(afterPrimary: number): number {
    let index = afterPrimary;
    while (index !== NO_MATCH) {
      const code = this.code(index);
      if (code === T.question || code === T.openParenthesis || code === T.openBracket) index = this.tokens.next(index);
      else if (code !== T.dot || this.isEnd(index + 1)) break;
      else if (this.code(index + 2) === T.pathSeparator) index = this.angles(index + 3);
      else index = this.tokens.next(index + 1);
    }
    return index;
  }

  private primary(start: number, isCondition: boolean): number {
    const code = this.code(start);
    const kind = kindOf(code);
    if (kind === Kind.Literal || kind === Kind.DocText || code === T.true || code === T.false || code === T.underscore)
      return start + 1;
    if (kind === Kind.Open || (kind === Kind.Fragment && code !== T.pathFragment && code !== T.tyFragment))
      return this.tokens.next(start);
    if (JUMPS.has(code)) {
      const index = kindOf(this.code(start + 1)) === Kind.Lifetime ? start + 2 : start + 1;
      return this.beginsOperand(index, isCondition) ? this.expression(index, isCondition) : index;
    }
    if (code === T.let) {
      const equals = this.pattern(start + 1);
      return equals !== NO_MATCH && this.code(equals) === T.equals
        ? this.expression(equals + 1, isCondition)
        : NO_MATCH;
    }
    let end = this.closure(start, isCondition);
    if (end === NO_MATCH) end = this.blockLike(start);
    if (end !== NO_MATCH) return end;
    end = this.path(start, false);
    return end !== NO_MATCH && !isCondition && this.code(end) === T.openBrace
      ? this.tokens.next(end)
      : this.macroInput(end);
  }

  private closure(start: number, isCondition: boolean): number {
    let index = this.code(start) === T.for && this.code(start + 1) === T.less ? this.angles(start + 1) : start;
    if (index === NO_MATCH) return NO_MATCH;
    while (BLOCK_QUALIFIERS.has(this.code(index))) index++;
    if (this.code(index) === T.or) {
      do index = this.tokens.next(index);
      while (!this.isEnd(index) && this.code(index) !== T.or && this.code(index) !== T.orOr);
      if (this.isEnd(index)) return NO_MATCH;
      // `|a|| b` lexes the second and third bars as one token.
      if (this.code(index) === T.orOr)
        while (!this.isEnd(++index) && this.code(index) !== T.or) index = this.tokens.next(index) - 1;
    } else if (this.code(index) !== T.orOr) return NO_MATCH;
    return this.code(index + 1) === T.arrow
      ? this.block(this.type(index + 2))
      : this.expression(index + 1, isCondition);
  }

  private block(index: number): number {
    const code = index === NO_MATCH ? 0 : this.code(index);
    return code === T.openBrace || code === T.blockFragment ? this.tokens.next(index) : NO_MATCH;
  }

  /** An expression that ends a statement with its block: `if`, `match`, a loop or a block. */
  blockLike(start: number): number {
    let index = kindOf(this.code(start)) === Kind.Lifetime && this.code(start + 1) === T.colon ? start + 2 : start;
    const code = this.code(index);
    if (code === T.match || code === T.while) return this.block(this.expression(index + 1, true));
    if (code === T.for) {
      index = this.pattern(index + 1);
      return index !== NO_MATCH && this.code(index) === T.in ? this.block(this.expression(index + 1, true)) : NO_MATCH;
    }
    while (this.code(index) === T.if) {
      index = this.block(this.expression(index + 1, true));
      if (index === NO_MATCH || this.code(index) !== T.else) return index;
      index++;
    }
    while (BLOCK_QUALIFIERS.has(this.code(index))) index++;
    return this.block(index);
  }
}
