/** Reads patterns, and tells the names that they bind from the paths that they use. */
import { isPathSegment, T } from '../codes.js';
import { isRangeOperator } from '../grammar/type-grammar.js';
import { VALUE } from '../namespaces.js';
import { identAt } from '../paths.js';
import { Kind, kindOf, nameOf } from '../tokens.js';
import { TypeReader } from './type-reader.js';
import type { Local } from './types.js';

export interface Bindings {
  readonly names: Local[];
  /** Only where a pattern may fail to match is a lone name likely to be a constant. */
  readonly isRefutable: boolean;
}

export abstract class PatternReader<Author> extends TypeReader<Author> {
  /** Returns its bindings, which are not yet in scope. */
  protected pattern(isRefutable: boolean, allowsAlternatives = true): Local[] {
    const bindings: Bindings = { names: [], isRefutable };
    if (allowsAlternatives) this.alternatives(bindings);
    else this.single(bindings);
    return bindings.names;
  }

  protected bind(names: readonly Local[]): void {
    this.enter('bindings');
    for (const local of names) this.at.rib.declare(nameOf(local.ident.code), { namespaces: VALUE, local });
  }

  private alternatives(bindings: Bindings): void {
    this.eat(T.or);
    do this.nested(() => this.single(bindings));
    while (this.eat(T.or));
  }

  private single(bindings: Bindings): void {
    let isBinding = false;
    for (;;) {
      if (this.eatCharacter('&') || this.eat(T.box)) isBinding = false;
      else if (this.eat(T.ref) || this.eat(T.mut)) isBinding = true;
      else if (this.peek(1) === T.at && isPathSegment(this.code)) {
        bindings.names.push(this.local);
        this.index += 2;
      } else break;
    }
    if (this.isLoneName) this.loneName(bindings, isBinding);
    else if (!isRangeOperator(this.code)) this.patternOperand(bindings);
    if (!isRangeOperator(this.code)) return;
    this.advance();
    const kind = kindOf(this.code);
    if (this.beginsPath || this.code === T.minus || kind === Kind.Literal || kind === Kind.Fragment)
      this.patternOperand(bindings);
  }

  private get local(): Local {
    return { ident: identAt(this.tokens, this.index), condition: this.at.condition };
  }

  private get isLoneName(): boolean {
    const next = this.peek(1);
    const goesOn = [T.pathSeparator, T.bang, T.openParenthesis, T.openBrace].includes(next) || isRangeOperator(next);
    return this.tokens.isIdentifier(this.index) && isPathSegment(this.code) && !goesOn;
  }

  private loneName({ names, isRefutable }: Bindings, isBinding: boolean): void {
    const { tokens, index } = this;
    if (isRefutable && !isBinding && /^\p{Lu}/u.test(tokens.text(index)))
      this.use({ root: undefined, segments: [identAt(tokens, index)] }, 'constant');
    names.push(this.local);
    this.advance();
  }

  private patternOperand(bindings: Bindings): void {
    this.eat(T.minus);
    const { code } = this;
    const elements = (): void => this.list(() => this.alternatives(bindings));
    if (code === T.openParenthesis || code === T.openBracket || code === T.patFragment) this.group(elements);
    else if (code === T.exprFragment) this.group(() => this.expression());
    else if (this.eat(T.const)) this.block();
    else if (this.beginsPath) {
      const path = this.pathOrCall('pattern');
      if (path && this.code === T.openBrace) this.namedStruct(path);
      else this.named(path, 'value');
      if (path && this.code === T.openParenthesis) this.group(elements);
      else if (path && this.code === T.openBrace)
        this.group(() => this.list(() => this.scoped(() => this.field(bindings))));
    } else if (kindOf(code) === Kind.Literal || [T.literalFragment, T.underscore, T.true, T.false].includes(code))
      this.advance();
    else this.fail();
  }

  private field(bindings: Bindings): void {
    this.attributes();
    if (this.peek(1) !== T.colon) return this.single({ ...bindings, isRefutable: false });
    this.index += 2;
    this.alternatives(bindings);
  }
}
