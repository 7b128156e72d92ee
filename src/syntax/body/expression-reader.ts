/** Reads expressions. Precedence does not matter to names, so operators are read from left to right. */
import { codeSet, T } from '../codes.js';
import { BINARY_OPERATORS, BLOCK_QUALIFIERS, canBeginExpression, JUMPS } from '../grammar/grammar.js';
import { isRangeOperator } from '../grammar/type-grammar.js';
import { identAt } from '../paths.js';
import { Kind, kindOf } from '../tokens.js';
import { PatternReader } from './pattern-reader.js';
import { isWildcard } from './placeholders.js';
import type { Local, Role } from './types.js';

const PREFIXES = new Set([...codeSet(Kind.Punctuation, '- ! * & &&'), T.mut, T.box]);
const CONTROL = codeSet(Kind.Identifier, 'if match while for');

export abstract class ExpressionReader<Author> extends PatternReader<Author> {
  /** What a path that stands alone is: `operand` in tokens that would also make a type. */
  protected operandRole: Role = 'value';

  /** In a condition, `name {` does not start a struct expression, and a `let` binds for what follows. */
  protected expression(isCondition = false): void {
    this.nested(() => {
      this.operand(isCondition);
      this.operators(isCondition);
    });
  }

  /** As a statement or an arm's body, an expression that ends in a block ends there. Returns whether it did. */
  protected expressionStatement(): boolean {
    if (!this.beginsBlockLike) {
      this.expression();
      return false;
    }
    this.primary(false);
    if (this.code !== T.dot && this.code !== T.question) return true;
    this.postfix();
    this.operators(false);
    return false;
  }

  /** The elements of an array, a tuple or a call. */
  protected elements(): void {
    while (!this.isDone) {
      this.scoped(() => {
        this.attributes();
        this.expression();
      });
      if (!this.isDone && !this.eat(T.semicolon)) this.expect(T.comma);
    }
  }

  /** A pattern and its guard, whose bindings stay in scope. */
  protected guardedPattern(): void {
    this.bind(this.pattern(true));
    if (this.eat(T.if)) this.expression();
  }

  private get beginsBlockLike(): boolean {
    let offset = kindOf(this.code) === Kind.Lifetime ? 2 : 0;
    if (CONTROL.has(this.peek(offset))) return true;
    while (BLOCK_QUALIFIERS.has(this.peek(offset))) offset++;
    return this.peek(offset) === T.openBrace || this.peek(offset) === T.blockFragment;
  }

  private operators(isCondition: boolean): void {
    for (;;) {
      const { code } = this;
      if (this.eat(T.as)) this.type();
      else if (BINARY_OPERATORS.has(code) || isRangeOperator(code) || isWildcard(code)) {
        this.advance();
        if (BINARY_OPERATORS.has(code) || this.beginsOperand(isCondition)) this.operand(isCondition);
        else this.postfix();
      } else return;
    }
  }

  private beginsOperand(isCondition: boolean): boolean {
    return canBeginExpression(this.code) && !(isCondition && this.beginsBlock);
  }

  private get beginsBlock(): boolean {
    return this.code === T.openBrace || this.code === T.blockFragment;
  }

  private operand(isCondition: boolean): void {
    this.attributes();
    while (PREFIXES.has(this.code)) {
      this.advance();
      if (this.code === T.raw && (this.peek(1) === T.const || this.peek(1) === T.mut)) this.index += 2;
    }
    if (isRangeOperator(this.code)) return;
    this.primary(isCondition);
    this.postfix();
  }

  private postfix(): void {
    for (;;) {
      if (this.code === T.openParenthesis || this.code === T.openBracket) this.group(() => this.elements());
      else if (this.eat(T.dot)) {
        this.advance();
        if (this.eat(T.pathSeparator)) this.genericArguments();
      } else if (!this.eat(T.question)) return;
    }
  }

  private primary(isCondition: boolean): void {
    if (kindOf(this.code) === Kind.Lifetime && this.peek(1) === T.colon) this.index += 2;
    while (BLOCK_QUALIFIERS.has(this.code) && this.peek(1) !== T.bang && this.isQualified) this.advance();
    const { code } = this;
    const kind = kindOf(code);
    if (this.beginsBlock) this.block();
    else if (CONTROL.has(code)) this.scoped(() => this.control());
    else if (code === T.or || code === T.orOr) this.scoped(() => this.closure(isCondition));
    else if (kind === Kind.Open || code === T.exprFragment) this.group(() => this.elements());
    else if (this.eat(T.let)) {
      const names = this.pattern(true);
      this.expect(T.equals);
      this.scrutinee();
      this.bind(names);
    } else if (JUMPS.has(code)) {
      this.advance();
      this.eatKind(Kind.Lifetime);
      if (this.beginsOperand(isCondition)) this.expression(isCondition);
    } else if (this.beginsPath) this.pathExpression(isCondition);
    else if (kind === Kind.Literal || kind === Kind.DocText || kind === Kind.Fragment) this.advance();
    else if (!this.eat(T.true) && !this.eat(T.false)) this.expect(T.underscore);
  }

  /** `async`, `try` and `gen` are also names. */
  private get isQualified(): boolean {
    const next = this.peek(1);
    return (
      [T.openBrace, T.blockFragment, T.or, T.orOr].includes(next) || BLOCK_QUALIFIERS.has(next) || isWildcard(next)
    );
  }

  /** It ends before `&&`, after which its bindings are in scope. */
  private scrutinee(): void {
    const { end } = this;
    this.end = this.tokens.find(T.andAnd, Math.min(this.tokens.next(this.index), end), end);
    try {
      this.expression(true);
    } finally {
      this.end = end;
    }
  }

  private pathExpression(isCondition: boolean): void {
    const path = this.pathOrCall(this.operandRole === 'value' ? 'expression' : 'unknown');
    const isStruct = path !== undefined && !isCondition && this.code === T.openBrace;
    // Before a `<` it may as well be a type, in tokens that only look like an expression.
    const role = this.code === T.openParenthesis ? 'value' : this.code === T.less ? 'operand' : this.operandRole;
    if (!isStruct) return this.named(path, role);
    this.namedStruct(path);
    this.group(() => this.list(() => this.scoped(() => this.fieldValue())));
  }

  private fieldValue(): void {
    this.attributes();
    if (this.peek(1) === T.colon) this.index += 2;
    else this.listener.pin(identAt(this.tokens, this.index));
    this.expression();
  }

  private control(): void {
    if (this.eat(T.match)) {
      this.expression(true);
      if (!this.isDone) this.group(() => this.arms());
    } else if (this.eat(T.for)) {
      const names = this.pattern(false);
      this.expect(T.in);
      this.expression(true);
      this.bind(names);
      this.block();
    } else {
      while (this.eat(T.if) || this.eat(T.while)) {
        this.scoped(() => {
          this.expression(true);
          this.block();
        });
        if (!this.eat(T.else)) return;
      }
      this.block();
    }
  }

  private arms(): void {
    while (!this.isDone) {
      while (isWildcard(this.code) && this.peek(1) !== T.fatArrow && this.peek(1) !== T.if) this.advance();
      if (this.isDone) return;
      this.scoped(() => {
        this.attributes();
        this.guardedPattern();
        this.expect(T.fatArrow);
        this.expressionStatement();
      });
      this.eat(T.comma);
    }
  }

  private closure(isCondition: boolean): void {
    const names: Local[] = [];
    this.eatCharacter('|');
    while (!this.eatCharacter('|')) {
      this.scoped(() => {
        this.attributes();
        names.push(...this.pattern(false, false));
        if (this.eat(T.colon)) this.type();
      });
      this.eat(T.comma);
    }
    this.bind(names);
    if (this.eat(T.arrow)) this.type();
    this.expression(isCondition);
  }
}
