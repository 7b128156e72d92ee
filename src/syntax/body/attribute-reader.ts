/** Reads attributes: the conditions that they put on what follows, and the macros that they name. */
import { attributeList, readAttributes, type Attribute } from '../attributes.js';
import { T } from '../codes.js';
import { readPath } from '../paths.js';
import { isInertAttribute, isPreludeAttribute, isTool } from '../std/builtin-attributes.js';
import { nameOf, type TokenRange } from '../tokens.js';
import { ExpressionReader } from './expression-reader.js';
import { isPlaceholder, isWildcard } from './placeholders.js';

export abstract class AttributeReader<Author> extends ExpressionReader<Author> {
  /** They hold until the enclosing `scoped` ends. */
  protected attributes(): Attribute[] {
    const attributes: Attribute[] = [];
    const { tokens } = this;
    let after = readAttributes(tokens, readAttributes(tokens, this.index, true, attributes), false, attributes);
    // In `#$attribute` the caller passes the brackets too.
    while (tokens.code(after) === T.pound && isWildcard(tokens.code(after + 1)))
      after = readAttributes(tokens, after + 2, false, attributes);
    if (after === this.index) return attributes;
    for (const attribute of attributes) this.attribute(attribute);
    this.index = Math.min(after, this.end);
    return attributes;
  }

  /** Those at the top of a block hold for all of it: `fn f() { #![cfg(unix)] .. }`. */
  protected innerAttributes(): void {
    const attributes: Attribute[] = [];
    const after = readAttributes(this.tokens, this.index, true, attributes);
    for (const attribute of attributes) this.attribute(attribute);
    this.index = Math.min(after, this.end);
  }

  /** Looks up the attribute macros of an item, which may rewrite all of it. */
  protected applyAttributeMacros(attributes: readonly Attribute[]): void {
    const mayBeHelper = attributes.some(({ code }) => code === T.derive);
    for (const { path, code, predicates } of attributes) {
      const head = path.segments[0].code;
      const name = nameOf(head);
      const isBuiltIn = code === 0 ? isTool(name) : isInertAttribute(name) || isPreludeAttribute(name);
      if (isBuiltIn || isPlaceholder(head) || (code !== 0 && mayBeHelper)) continue;
      this.scoped(() => {
        for (const predicate of predicates) this.narrow(predicate);
        this.use(path, 'attribute');
      });
      this.at = { ...this.at, isTentative: true };
    }
  }

  protected narrow(predicate: TokenRange): void {
    const { at } = this;
    const condition = this.listener.onPredicate(predicate, at.condition);
    this.at = condition === undefined ? { ...at, isGated: true } : { ...at, condition };
  }

  private attribute(attribute: Attribute): void {
    const { code, input, predicates } = attribute;
    const { at, end } = this;
    for (const predicate of predicates) this.narrow(predicate);
    const parts = code === T.derive || code === T.cfg ? (attributeList(attribute) ?? []) : [];
    if (code === T.derive) {
      const paths = parts.map(part => readPath(part.tokens, part.start, part.end));
      for (const path of paths) if (path.segments.length > 0) this.use(path, 'derive');
    } else if (isInertAttribute(nameOf(code)) && this.tokens.code(input) === T.equals) {
      this.index = input + 1;
      this.end = attribute.end;
      this.whole(() => this.expression(), false);
      this.end = end;
    }
    this.at = at;
    if (code === T.cfg && parts.length > 0) this.narrow(parts[0]);
  }
}
