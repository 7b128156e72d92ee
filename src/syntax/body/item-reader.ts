/** Reads items and statements, and declares what they name. */
import type { Attribute } from '../attributes.js';
import { T } from '../codes.js';
import type { ItemKind, ItemShape } from '../grammar/grammar.js';
import { NO_MATCH } from '../grammar/type-grammar.js';
import { itemNamespaces, NAMESPACES, TYPE } from '../namespaces.js';
import { readUseTree, simplePathEnd, identAt, type UseLeaf } from '../paths.js';
import { SYSROOT_CRATES } from '../std/crates.js';
import { Kind, kindOf, nameOf, spell } from '../tokens.js';
import { AttributeReader } from './attribute-reader.js';
import { hasPlaceholder, isWildcard, TREES } from './placeholders.js';
import type { Local } from './types.js';

const SELF_TYPE = spell(Kind.Identifier, 'Self');

export abstract class ItemReader<Author> extends AttributeReader<Author> {
  protected block(): void {
    if (isWildcard(this.code)) return this.advance();
    // A condition has taken the wildcard that stands for the block.
    if (
      isWildcard(this.tokens.code(this.index - 1)) &&
      kindOf(this.code) !== Kind.Open &&
      this.code !== T.blockFragment
    )
      return;
    if (this.code === T.blockFragment) return this.group(() => this.block());
    if (this.code !== T.openBrace) this.fail();
    this.body('block', false);
  }

  /** `areMembers`: they are in an impl or a trait, so no scope names them. */
  protected statements(areMembers: boolean): void {
    while (!this.isDone) {
      if (!this.eat(T.semicolon)) this.attempt(() => this.statement(areMembers), true, true);
    }
  }

  protected imports(head: number, end: number): UseLeaf[] {
    const { tokens } = this;
    const { block } = this.at.rib;
    const leaves = readUseTree(tokens, head, tokens.find(T.semicolon, head, end));
    for (const { path, binding, isSelf } of leaves.filter(leaf => leaf.path.segments.length > 0)) {
      const source = this.use(path, binding && !isSelf ? 'any' : 'type', 0, true);
      if (binding) block.declare(nameOf(binding.code), { namespaces: NAMESPACES, source });
      else block.globs.push(source);
    }
    return leaves;
  }

  protected body(kind: 'block' | 'module', areMembers: boolean): void {
    this.scoped(() => {
      this.enter(kind);
      this.group(() => {
        this.innerAttributes();
        this.statements(areMembers);
      });
    });
  }

  private statement(isMember: boolean): void {
    const { at, grammar } = this;
    const attributes = this.attributes();
    const { code, index } = this;
    const afterVisibility = grammar.visibility(index);
    const hasQualifiers = afterVisibility > index && grammar.code(afterVisibility) === TREES;
    const shape = this.isDone ? undefined : grammar.itemShape(afterVisibility + (hasQualifiers ? 1 : 0));
    if (shape) this.scoped(() => this.item(shape, attributes, isMember));
    else if (code === T.itemFragment || code === T.stmtFragment) this.group(() => this.statements(isMember));
    else if (this.eat(T.let)) this.letStatement();
    else if (code === TREES && this.isRunOfStatements) this.advance();
    else if (this.isStatementCall) this.pathOrCall(isMember ? 'members' : this.callSyntax);
    else if (!this.isDone && !this.expressionStatement() && !this.isDone) this.expect(T.semicolon);
    this.at = this.at.rib === at.rib ? at : { ...at, rib: this.at.rib };
  }

  private get callSyntax(): 'statements' | 'unknown' {
    return this.operandRole === 'value' ? 'statements' : 'unknown';
  }

  private get isRunOfStatements(): boolean {
    const next = this.peek(1);
    const kind = kindOf(next);
    return next === T.pound || (kind !== Kind.Punctuation && kind !== Kind.Open && next !== T.as);
  }

  private get isStatementCall(): boolean {
    const { tokens, index, end } = this;
    const bang = simplePathEnd(tokens, index);
    if (bang === index || tokens.code(bang) !== T.bang || tokens.kind(bang + 1) !== Kind.Open) return false;
    const after = tokens.next(bang + 1);
    const next = tokens.code(after);
    const isBraced = tokens.code(bang + 1) === T.openBrace && next !== T.dot && next !== T.question;
    return after >= end || next === T.semicolon || isBraced;
  }

  private letStatement(): void {
    const names = this.pattern(this.hasElse);
    try {
      if (this.eat(T.colon)) this.type();
      if (this.eat(T.equals)) this.expression();
      if (this.eat(T.else)) this.block();
    } finally {
      this.bind(names);
    }
    if (!this.isDone) this.expect(T.semicolon);
  }

  private get hasElse(): boolean {
    const { tokens, index, end } = this;
    const last = tokens.find(T.semicolon, index, end);
    return tokens.find(T.else, index, last) < tokens.find(T.if, index, last);
  }

  protected item(shape: ItemShape, attributes: readonly Attribute[], isMember: boolean): void {
    const { tokens, index: start } = this;
    const { kind, head, body, end } = shape;
    const range = { tokens, start, end };
    const isPrivate = this.grammar.visibility(start) === start && tokens.code(start - 1) !== TREES;
    const emit = (name: number, leaves: readonly UseLeaf[] = []): void =>
      this.listener.onItem({ kind, ident: identAt(tokens, name), leaves, attributes, range, isPrivate }, this.at);
    this.applyAttributeMacros(attributes);
    const namespaces = itemNamespaces(shape);
    // Only a member can speak of `self` in its signature.
    const isMethod =
      kind === 'function' &&
      [T.self, SELF_TYPE].some(code => tokens.contains(code, head, body === NO_MATCH ? end : body));
    if (isMethod) this.at.rib.block.holdsMethods = true;
    else if (namespaces && !isMember) {
      this.at.rib.block.declare(tokens.name(head), { namespaces });
      emit(head);
    }
    this.index = namespaces ? head + 1 : head;
    if (kind === 'use') emit(head - 1, this.imports(head, end));
    else if (kind === 'extern-crate') this.externCrate(head);
    else if (kind === 'macro-rules') this.listener.onMacroRules({ tokens, start: head, end }, this.at);
    else if (kind !== 'macro') return this.itemContents(kind);
    this.index = end;
  }

  private externCrate(head: number): void {
    const { tokens } = this;
    const ident = identAt(tokens, head);
    // Every caller can load the standard library's crates.
    const source = SYSROOT_CRATES.includes(tokens.text(head))
      ? undefined
      : this.use({ root: ident, segments: [ident] }, 'type', 0, true);
    const name = tokens.name(tokens.code(head + 1) === T.as ? head + 2 : head);
    this.listener.pin(ident);
    this.at.rib.block.declare(name, { namespaces: TYPE, source });
  }

  private itemContents(kind: ItemKind): void {
    if (kind !== 'impl' || this.beginsGenerics) this.generics();
    if (kind === 'impl') this.implHeader();
    else this.skipWildcards();
    if (kind === 'function') this.functionHeader();
    else if (this.code === T.openParenthesis) this.group(() => this.fields(false));
    else if (this.eat(T.colon)) {
      if (kind === 'const' || kind === 'static') this.typeWithBounds();
      else this.bounds();
    }
    this.whereClause();
    if (this.eat(T.equals)) {
      if (kind === 'type' || kind === 'trait') this.typeWithBounds();
      else this.expression();
      this.whereClause();
    }
    if (this.code === T.blockFragment) this.block();
    else if (this.code !== T.openBrace) {
      if (!this.isDone && !isWildcard(this.tokens.code(this.index - 1))) this.expect(T.semicolon);
    } else if (kind === 'struct' || kind === 'union') this.group(() => this.fields(true));
    else if (kind === 'enum') this.group(() => this.list(() => this.scoped(() => this.variant())));
    else if (kind === 'extern-block') this.group(() => this.statements(false));
    else this.body(kind === 'module' ? 'module' : 'block', kind === 'impl' || kind === 'trait');
  }

  /** In `impl <T as Trait>::Name`, the bracket starts a type. */
  private get beginsGenerics(): boolean {
    return this.peek(2) !== T.as;
  }

  private implHeader(): void {
    const next = this.peek(1);
    if (
      isWildcard(this.code) &&
      (kindOf(next) === Kind.DollarCrate || (kindOf(next) === Kind.Identifier && next !== T.for && next !== T.where))
    )
      this.advance();
    if (!this.eat(T.const)) this.eat(T.bang);
    this.typeWithBounds();
    this.skipWildcards();
    if (this.eat(T.for)) this.typeWithBounds();
  }

  private functionHeader(): void {
    const names: Local[] = [];
    if (this.code === T.openParenthesis)
      this.group(() => this.list(() => this.scoped(() => names.push(...this.parameter()))));
    this.bind(names);
    if (this.eat(T.arrow)) this.typeWithBounds();
  }

  private parameter(): Local[] {
    this.attributes();
    if (this.code === T.ampersand && kindOf(this.peek(1)) === Kind.Lifetime) this.index += 2;
    if (this.eat(T.dotDotDot)) return [];
    const isUnnamed = this.isUnnamedParameter;
    const names = isUnnamed ? [] : this.pattern(false, false);
    if ((isUnnamed || this.eat(T.colon)) && !this.eat(T.dotDotDot)) this.typeWithBounds();
    return names;
  }

  /** In edition 2015 a trait's method may give just the type: `fn write(&self, &[u8]);`. */
  private get isUnnamedParameter(): boolean {
    const { tokens, index, end } = this;
    const last = tokens.find(T.comma, index, end);
    if (tokens.find(T.colon, index, last) < last || tokens.code(last - 1) === T.self) return false;
    return (
      !hasPlaceholder({ tokens, start: index, end: last }) && this.listener.editionOf(identAt(tokens, index)) === 2015
    );
  }

  private fields(areNamed: boolean): void {
    this.list(() =>
      this.scoped(() => {
        this.attributes();
        if (areNamed) while (isWildcard(this.code) && this.peek(1) !== T.colon) this.advance();
        if (this.isDone) return;
        this.index = this.grammar.visibility(this.index);
        if (areNamed) {
          this.advance();
          this.expect(T.colon);
        }
        this.typeWithBounds();
      }),
    );
  }

  private variant(): void {
    this.attributes();
    this.advance();
    const isNamed = this.code === T.openBrace;
    if (isNamed || this.code === T.openParenthesis) this.group(() => this.fields(isNamed));
    if (this.eat(T.equals)) this.expression();
  }
}
