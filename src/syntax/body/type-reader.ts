/** Reads paths, types, bounds and generic parameters. */
import { isPathSegment, T } from '../codes.js';
import { angleChange, canBeginType } from '../grammar/type-grammar.js';
import { TYPE_OR_VALUE } from '../namespaces.js';
import { identAt, type Path, type Ident } from '../paths.js';
import { Kind, kindOf } from '../tokens.js';
import { Cursor } from './cursor.js';
import { isWildcard } from './placeholders.js';
import type { Role, Syntax } from './types.js';

/** `segments` is empty for a path such as `<T as Trait>::name`, which names nothing more by itself. */
interface ReadPath extends Path {
  root: Ident | undefined;
  segments: Ident[];
  argumentCount: number;
}

export abstract class TypeReader<Author> extends Cursor<Author> {
  protected abstract expression(): void;
  protected abstract block(): void;
  protected abstract attributes(): void;

  protected get beginsPath(): boolean {
    const { code } = this;
    return (
      isPathSegment(code) ||
      code === T.pathSeparator ||
      code === T.pathFragment ||
      code === T.tyFragment ||
      code === T.less ||
      code === T.shiftLeft
    );
  }

  /** Reads a path, and the input too if it names a macro. Returns it if it does not, for `named`. */
  protected pathOrCall(syntax: Syntax): ReadPath | undefined {
    const path: ReadPath = { root: undefined, segments: [], argumentCount: 0 };
    this.nested(() => this.path(path, syntax === 'type'));
    const hasInput = kindOf(this.peek(1)) === Kind.Open || isWildcard(this.peek(1));
    if (this.code !== T.bang || !hasInput || path.segments.length === 0) return path;
    this.advance();
    const { tokens, index } = this;
    const input = tokens.kind(index) === Kind.Open ? tokens.inside(index) : { tokens, start: index, end: index + 1 };
    this.advance();
    this.listener.onCall({ use: this.use(path, 'bang'), input, syntax });
    return undefined;
  }

  protected named(path: ReadPath | undefined, role: Role): void {
    // The caller's tokens may go on with the path, or make a macro call of it.
    if (path && path.segments.length > 0) this.use(path, isWildcard(this.code) ? 'any' : role, path.argumentCount);
  }

  /** The path before the braces at the cursor, in an expression or a pattern. */
  protected namedStruct(path: ReadPath): void {
    if (path.segments.length > 0) this.use(path, 'type', path.argumentCount, false, this.tokens.inside(this.index));
  }

  protected type(role: Role = 'type'): void {
    this.nested(() => {
      const { code } = this;
      if (code === T.openParenthesis) this.group(() => this.list(() => this.type()));
      else if (code === T.openBracket) this.group(() => this.arrayType());
      else if (this.eatCharacter('&') || this.eat(T.star)) {
        this.eatKind(Kind.Lifetime);
        if (!this.eat(T.mut)) this.eat(T.const);
        this.type();
      } else if (code === T.impl || this.beginsTraitObject || code === T.for) {
        if (code !== T.for) this.advance();
        this.bounds();
      } else if (this.beginsFunctionType) this.functionType();
      else if (!this.eat(T.bang) && !this.eat(T.underscore)) this.named(this.pathOrCall('type'), role);
    });
  }

  /** A type that may be a trait object without `dyn`. */
  protected typeWithBounds(role?: Role): void {
    this.type(role);
    if (this.eat(T.plus)) this.bounds();
  }

  protected bounds(): void {
    do {
      if (this.eatKind(Kind.Lifetime)) continue;
      while (this.eat(T.question) || this.eat(T.tilde) || this.eat(T.const) || this.eat(T.async));
      if (this.eat(T.for)) this.generics();
      if (this.eat(T.use)) this.genericArguments();
      else if (this.code === T.openParenthesis) this.group(() => this.bounds());
      else if (this.beginsFunctionType) this.functionType();
      else if (this.beginsPath) this.named(this.pathOrCall('type'), 'type');
    } while (this.eat(T.plus));
  }

  /** Declares the parameters, if there are any, in a rib of their own. */
  protected generics(): void {
    if (!this.eat(T.less)) return;
    this.enter('bindings');
    while (!this.eatCharacter('>')) {
      this.attributes();
      const isConst = this.eat(T.const);
      if (!this.eatKind(Kind.Lifetime)) {
        if (!this.tokens.isIdentifier(this.index)) this.fail();
        this.at.rib.declare(this.tokens.name(this.index), { namespaces: TYPE_OR_VALUE });
        this.advance();
      }
      if (this.eat(T.colon)) {
        if (isConst) this.type();
        else this.bounds();
      }
      if (this.eat(T.equals)) this.genericArgument();
      this.eat(T.comma);
    }
  }

  protected whereClause(): void {
    this.skipWildcards();
    if (!this.eat(T.where)) return;
    while (canBeginType(this.code)) {
      if (!this.eatKind(Kind.Lifetime)) this.type();
      if (this.eat(T.colon)) this.bounds();
      this.eat(T.comma);
    }
  }

  protected skipWildcards(): void {
    while (isWildcard(this.code)) this.advance();
  }

  /** Returns how many there are. */
  protected genericArguments(): number {
    if (!this.eatCharacter('<')) this.fail();
    let count = 0;
    for (; !this.eatCharacter('>'); count++) {
      const next = this.peek(1);
      const isBinding = next === T.equals || next === T.colon || (next === T.less && this.bindsGenericType());
      if (this.tokens.isIdentifier(this.index) && isBinding) {
        this.advance();
        if (this.code === T.less) this.genericArguments();
        if (this.eat(T.colon)) this.bounds();
        else if (this.eatCharacter('=')) this.genericArgument();
      } else this.genericArgument();
      this.eat(T.comma);
    }
    return count;
  }

  /** As `Item<'a> = T` does. */
  private bindsGenericType(): boolean {
    const after = this.grammar.angles(this.index + 1);
    return this.grammar.overshot !== after - 1 && [T.equals, T.colon].includes(this.tokens.code(after));
  }

  private genericArgument(): void {
    const { code } = this;
    if (code === T.openBrace || code === T.blockFragment) this.block();
    else if (code === T.exprFragment) this.group(() => this.expression());
    else if (canBeginType(code) && kindOf(code) !== Kind.Lifetime) this.typeWithBounds('operand');
    else if (kindOf(code) !== Kind.Punctuation || this.eat(T.minus)) this.advance();
    else this.fail();
  }

  private path(path: ReadPath, isType: boolean): void {
    let isQualified = false;
    if (this.code === T.pathFragment) this.group(() => this.path(path, true));
    else if (this.code === T.tyFragment) {
      isQualified = true;
      this.group(() => this.typeWithBounds(isType ? 'operand' : 'any'));
    } else if (this.eatCharacter('<')) {
      isQualified = true;
      this.typeWithBounds();
      if (this.eat(T.as)) this.type();
      if (!this.eatCharacter('>')) this.fail();
    } else {
      if (this.code === T.pathSeparator) path.root = identAt(this.tokens, this.index++);
      this.segment(path, isType);
    }
    while (this.code === T.pathSeparator) {
      const next = this.peek(1);
      if (angleChange(next) <= 0 && next !== T.pathFragment && !isPathSegment(next)) break;
      this.advance();
      if (next === T.pathFragment) this.group(() => this.path(path, true));
      else if (isPathSegment(next)) this.segment(path, isType);
      else path.argumentCount = this.genericArguments();
    }
    if (isQualified) path.segments = [];
  }

  private segment(path: ReadPath, isType: boolean): void {
    if (!isPathSegment(this.code)) this.fail();
    path.segments.push(identAt(this.tokens, this.index++));
    path.argumentCount = 0;
    if (!isType) return;
    if (angleChange(this.code) > 0) path.argumentCount = this.genericArguments();
    else if (this.code === T.openParenthesis) this.signature();
  }

  private arrayType(): void {
    this.type();
    if (this.eat(T.semicolon)) this.expression();
  }

  /** In edition 2015 `dyn` is also a name, and `dyn ::a` a path. */
  private get beginsTraitObject(): boolean {
    if (this.code !== T.dyn) return false;
    return this.peek(1) !== T.pathSeparator || this.listener.editionOf(identAt(this.tokens, this.index)) > 2015;
  }

  private get beginsFunctionType(): boolean {
    return this.code === T.fn || this.code === T.unsafe || this.code === T.extern;
  }

  private functionType(): void {
    while (!this.eat(T.fn)) this.advance();
    this.signature();
  }

  private signature(): void {
    this.group(() =>
      this.list(() => {
        this.attributes();
        if (this.peek(1) === T.colon) this.index += 2;
        if (!this.eat(T.dotDotDot)) this.typeWithBounds();
      }),
    );
    if (this.eat(T.arrow)) this.type();
  }
}
