/** The ways into the readers: an expansion, the input of a standard macro, and tokens of no known grammar. */
import { isPathSegment, T } from '../codes.js';
import { NAMESPACES, TYPE_OR_VALUE } from '../namespaces.js';
import { isBare, readPath, simplePathEnd } from '../paths.js';
import { builtinInput, cfgSelectArms } from '../std/builtin-macros.js';
import { Kind, kindOf } from '../tokens.js';
import { capturedNames, formatArgumentOf, PANICKING } from './format-strings.js';
import { ItemReader } from './item-reader.js';
import { isPlaceholder, TREES } from './placeholders.js';
import type { Rib } from './rib.js';
import type { Syntax } from './types.js';

export class Reader<Author> extends ItemReader<Author> {
  /** Whether the tokens are known to end up as code, so that a block among them is one. */
  private isCode = true;
  /** A macro's local variables are hygienic, so its callers cannot break a `"{count}"`. */
  protected readonly readsCapturedLocals: boolean = false;

  /** Returns the rib of its last `let` or its pattern. */
  expansion(syntax: Syntax): Rib<Author> {
    const chosen = syntax === 'unknown' ? this.guessSyntax() : syntax;
    if (chosen === 'type') this.whole(() => this.typeWithBounds(), true);
    else if (chosen === 'pattern') this.whole(() => this.bind(this.pattern(true)), true);
    else this.statements(chosen === 'members');
    return this.at.rib;
  }

  /** The input of the standard library's macro of that name. */
  standardInput(name: string, syntax: Syntax): void {
    const { tokens, index: start, end } = this;
    const input = builtinInput(name);
    if (name === 'cfg') this.narrow({ tokens, start, end });
    else if (input === 'statics') this.statements(false);
    else if (input === 'cfg_select') this.select(syntax);
    else if (name.endsWith('asm')) this.unknownInput();
    else if (name === 'offset_of') this.whole(() => this.offsetOf(), true);
    else if (input !== 'text') this.whole(() => this.standardArguments(name), true);
  }

  unknownInput(): void {
    this.isCode = false;
    this.skim(false);
  }

  protected skim(isStatement: boolean): void {
    const { tokens } = this;
    const outer = this.at;
    let hasFields = false;
    while (!this.isDone) {
      const { code, index } = this;
      const kind = kindOf(code);
      hasFields ||= code === T.enum || code === T.struct;
      if (code === T.openBrace && this.isCode && !hasFields) this.attempt(() => this.block(), false, isStatement);
      else if (kind === Kind.Open || kind === Kind.Fragment) this.group(() => this.skim(false));
      else if (code === T.pound) this.skimAttributes();
      else if (code === T.use) this.skimImport();
      else if (simplePathEnd(tokens, index) > index) this.skimPath();
      else this.advance();
      if (code !== T.semicolon && code !== T.openBrace) continue;
      this.at = outer;
      hasFields = false;
      if (isStatement && this.code !== T.else) return;
    }
    this.at = outer;
  }

  private guessSyntax(): Syntax {
    const { grammar, index, end } = this;
    const isType = grammar.type(index) === end;
    if (grammar.expression(index) !== end)
      return isType ? 'type' : grammar.pattern(index) === end ? 'pattern' : 'statements';
    if (isType) this.operandRole = 'operand';
    return 'statements';
  }

  private standardArguments(macro: string): void {
    const hasPattern = macro.endsWith('matches');
    for (let count = 0; !this.isDone; count++) {
      if (count === formatArgumentOf(macro)) this.formatString(macro);
      if (count > 0 && this.peek(1) === T.equals) this.index += 2;
      this.scoped(() => (hasPattern && count === 1 ? this.guardedPattern() : this.expression()));
      if (!this.isDone && !this.eat(T.semicolon)) this.expect(T.comma);
    }
  }

  private formatString(macro: string): void {
    const { tokens, index, end } = this;
    // The caller's tokens may give any name as an argument.
    if (tokens.find(TREES, index, end) < end) return;
    for (const ident of capturedNames(tokens, index, this.readsCapturedLocals)) {
      const given = tokens.find(ident.code, index, end);
      const isPlainText = PANICKING.has(macro) && index + 1 === end && this.listener.editionOf(ident) < 2021;
      if (isPlainText || (given < end && tokens.code(given + 1) === T.equals)) continue;
      this.listener.pin(ident);
      this.use({ root: undefined, segments: [ident] }, 'value');
    }
  }

  private offsetOf(): void {
    this.type();
    this.index = this.end;
  }

  private select(syntax: Syntax): void {
    const { tokens, index: start, end } = this;
    for (const { predicate, body } of cfgSelectArms({ tokens, start, end })) {
      this.scoped(() => {
        if (predicate) this.narrow(predicate);
        // Each arm also needs those above it to fail.
        new Reader(body, { ...this.at, isGated: true }, this.listener).expansion(syntax);
      });
    }
  }

  private skimAttributes(): void {
    const { index } = this;
    this.attributes();
    if (this.index === index) this.advance();
  }

  private skimImport(): void {
    const end = this.tokens.find(T.semicolon, this.index, this.end);
    this.imports(this.index + 1, end);
    this.index = end;
  }

  private skimPath(): void {
    const { tokens, index } = this;
    const end = Math.min(simplePathEnd(tokens, index), this.end);
    const path = readPath(tokens, index, end);
    const before = tokens.code(index - 1);
    const continues =
      path.root !== undefined && (before === T.greater || before === T.shiftRight || kindOf(before) === Kind.Close);
    const isPlain = tokens.find(T.tyFragment, index, end) === end;
    this.index = end;
    if (continues || !isPlain || before === T.dot || before === T.dollar || path.segments.length === 0) return;
    if (this.code === T.bang && kindOf(this.peek(1)) === Kind.Open) {
      const input = tokens.inside(end + 1);
      this.index = input.end + 1;
      this.listener.onCall({ use: this.use(path, 'bang'), input, syntax: 'unknown' });
    } else if (!isBare(path)) this.use(path, 'any');
    else if (isPathSegment(tokens.code(index)) && !isPlaceholder(tokens.code(index))) {
      // It may be the name in a declaration.
      const namespaces = before === T.bang ? NAMESPACES : TYPE_OR_VALUE;
      this.at.rib.declare(tokens.name(index), { namespaces });
    }
  }
}
