/**
 * The outline of a run of tokens: its items, macro calls and attributed code, and nothing else.
 *
 * Invariant: every macro call that is not inside another macro's input or definition is reached, through `children`
 * or `itemContents`, under all the attributes that cover it.
 */
import { LIMITS } from '../base/limits.js';
import { readAttributes, type Attribute } from './attributes.js';
import { isPathSegment, T } from './codes.js';
import { Grammar, type ItemShape } from './grammar/grammar.js';
import { angleChange, NO_MATCH } from './grammar/type-grammar.js';
import { readPath, simplePathEnd, type Path } from './paths.js';
import { Kind, kindOf, STRIDE, type TokenRange, type Tokens } from './tokens.js';

/** What a run of tokens holds, and so what a macro called there expands to. `members` are those of an impl or trait. */
export type OutlineSyntax = 'items' | 'members' | 'statements' | 'expression' | 'fields';

/** `start` and `end` cover the node with its attributes and doc comments. */
interface Attributed extends TokenRange {
  readonly attributes: readonly Attribute[];
}

export interface ItemNode extends Attributed {
  readonly type: 'item';
  readonly shape: ItemShape;
  /** Where the visibility is, or would be. */
  readonly visibility: TokenRange;
  /** A member of an impl or a trait, which no scope names. */
  readonly isMember: boolean;
}

export interface CallNode extends Attributed {
  readonly type: 'call';
  readonly path: Path;
  readonly pathStart: number;
  /** The group that holds the input. */
  readonly group: number;
  readonly syntax: OutlineSyntax;
}

/** A block, which is a scope, or a statement, field, arm or argument that has attributes. */
export interface CodeNode extends Attributed {
  readonly type: 'block' | 'code';
  readonly children: readonly OutlineNode[];
}

export type OutlineNode = ItemNode | CallNode | CodeNode;

const NO_ATTRIBUTES: readonly Attribute[] = [];

export function outline({ tokens, start, end }: TokenRange, syntax: OutlineSyntax): OutlineNode[] {
  const nodes: OutlineNode[] = [];
  new Outliner(tokens, end).run(start, end, syntax, nodes);
  return nodes;
}

/** What lies in an item's signature and body. It is read only on demand: most of a dependency never is. */
export function itemContents({ tokens, shape }: ItemNode): OutlineNode[] {
  const { kind, head, body, end } = shape;
  const nodes: OutlineNode[] = [];
  const outliner = new Outliner(tokens, end);
  const isValue = kind === 'const' || kind === 'static';
  outliner.run(head, body === NO_MATCH ? end : body, isValue ? 'expression' : 'fields', nodes);
  if (body === NO_MATCH) return nodes;
  if (kind === 'function') outliner.run(body, end, 'expression', nodes);
  else
    outliner.run(
      body + 1,
      end - 1,
      kind === 'impl' || kind === 'trait' ? 'members' : kind === 'extern-block' ? 'items' : 'fields',
      nodes,
    );
  return nodes;
}

class Outliner {
  private readonly grammar: Grammar;
  private readonly scratch: Attribute[] = [];
  private depth = 0;

  constructor(
    private readonly tokens: Tokens,
    end: number,
  ) {
    this.grammar = new Grammar(tokens, end);
  }

  run(start: number, end: number, syntax: OutlineSyntax, into: OutlineNode[]): void {
    // The walk stops just before this, and says so.
    if (this.depth > LIMITS.walkDepth + 1) return;
    this.depth++;
    if (syntax === 'items' || syntax === 'members') {
      for (let index = readAttributes(this.tokens, start, true, []); index < end;) {
        const next = this.item(index, NO_ATTRIBUTES, syntax, into);
        index = next === NO_MATCH ? this.afterStray(index) : next;
      }
    } else {
      this.code(start, end, syntax, into);
    }
    this.depth--;
  }

  /** An item, or a macro call that stands for items or statements. */
  private item(start: number, outer: readonly Attribute[], syntax: OutlineSyntax, into: OutlineNode[]): number {
    const { tokens, grammar } = this;
    const { scratch } = this;
    const afterAttributes = readAttributes(tokens, start, false, scratch);
    let attributes = this.withScratch(outer);
    const code = grammar.code(afterAttributes);
    if (code === T.itemFragment || code === T.stmtFragment) {
      return this.item(afterAttributes + 1, attributes, syntax, into) === NO_MATCH
        ? NO_MATCH
        : tokens.next(afterAttributes);
    }
    const index = grammar.visibility(afterAttributes);
    const shape = grammar.itemShape(index);
    if (shape) {
      if (shape.body !== NO_MATCH && shape.kind !== 'macro-rules') {
        readAttributes(tokens, shape.body + 1, true, scratch);
        attributes = this.withScratch(attributes);
      }
      const visibility = { tokens, start: afterAttributes, end: index };
      into.push({
        type: 'item',
        tokens,
        start,
        end: shape.end,
        attributes,
        shape,
        visibility,
        isMember: syntax === 'members',
      });
      return shape.end;
    }
    const bang = simplePathEnd(tokens, index);
    if (bang === index || grammar.code(bang) !== T.bang || !grammar.isGroup(bang + 1)) return NO_MATCH;
    const afterGroup = tokens.next(bang + 1);
    if (syntax === 'statements' && !this.endsStatement(bang + 1, afterGroup)) return NO_MATCH;
    const end = grammar.optional(T.semicolon, afterGroup);
    this.call({ tokens, start, end, attributes }, index, bang, syntax, into);
    return end;
  }

  /** Steps over what begins no item. Trying again at each of its attributes or segments would take quadratic time. */
  private afterStray(start: number): number {
    return Math.max(this.tokens.next(start), simplePathEnd(this.tokens, this.grammar.attributes(start)));
  }

  /** Nodes are many and live long, so their lists are made to measure, and most share the empty one. */
  private withScratch(attributes: readonly Attribute[]): readonly Attribute[] {
    return this.scratch.length === 0 ? attributes : attributes.concat(this.scratch.splice(0));
  }

  private endsStatement(group: number, after: number): boolean {
    const next = this.grammar.code(after);
    if (next === T.semicolon || this.grammar.isEnd(after)) return true;
    return this.tokens.code(group) === T.openBrace && next !== T.dot && next !== T.question && next !== T.fatArrow;
  }

  private call(
    { tokens, start, end, attributes }: Attributed,
    pathStart: number,
    bang: number,
    syntax: OutlineSyntax,
    into: OutlineNode[],
  ): void {
    const path = readPath(tokens, pathStart, bang);
    if (path.segments.length > 0)
      into.push({ type: 'call', tokens, start, end, attributes, path, pathStart, group: bang + 1, syntax });
  }

  private code(start: number, end: number, syntax: OutlineSyntax, into: OutlineNode[]): void {
    const { tokens } = this;
    let startsStatement = syntax === 'statements';
    const { data } = tokens;
    for (let index = start; index < end;) {
      const code = data[index * STRIDE];
      const kind: Kind = code & 15;
      // Most tokens are words inside a statement.
      if (!startsStatement && kind <= Kind.Literal) {
        index++;
        continue;
      }
      let next = startsStatement && this.mayBeginItem(index) ? this.item(index, NO_ATTRIBUTES, syntax, into) : NO_MATCH;
      if (next === NO_MATCH && code === T.pound) next = this.attributed(index, end, syntax, into);
      if (next !== NO_MATCH) {
        index = next;
        continue;
      }
      next = tokens.next(index);
      if (kind === Kind.OuterDoc) {
        while (next < end && tokens.kind(next) === Kind.OuterDoc) next++;
      } else if (kind === Kind.Open || kind === Kind.Fragment) {
        // The least that can matter is a call, of four tokens, or `mod m;`.
        if (next - index > 4) this.group(index, syntax, into);
      } else if (code === T.bang && tokens.kind(next) === Kind.Open && next < end) {
        const pathStart = this.pathBefore(index, start);
        if (pathStart < index) {
          next = tokens.next(next);
          this.call(
            { tokens, start: pathStart, end: next, attributes: NO_ATTRIBUTES },
            pathStart,
            index,
            'expression',
            into,
          );
        }
      }
      if (syntax === 'statements' && kind !== Kind.OuterDoc && kind !== Kind.InnerDoc) {
        startsStatement = code === T.semicolon || code === T.openBrace || kind === Kind.Fragment;
      }
      index = next;
    }
  }

  /** Rules out the commonest statements cheaply. */
  private mayBeginItem(index: number): boolean {
    const code = this.tokens.code(index);
    const next = this.tokens.code(index + 1);
    if (code === T.let || code === T.if || next === T.dot || next === T.equals) return false;
    return kindOf(code) !== Kind.Open && kindOf(code) !== Kind.Literal;
  }

  private group(open: number, syntax: OutlineSyntax, into: OutlineNode[]): void {
    const { tokens } = this;
    const code = tokens.code(open);
    const end = tokens.next(open);
    // Braces hold fields after a variant's name. Elsewhere, as in `Ring<{ slots!() }>`, they are a block.
    const before = tokens.code(open - 1);
    const isFieldList =
      syntax === 'fields' &&
      (code === T.openBrace ? isPathSegment(before) : code !== T.openBracket && before !== T.equals);
    if (isFieldList || code !== T.openBrace) {
      const holdsStatement = code === T.stmtFragment || code === T.itemFragment;
      this.run(open + 1, end - 1, isFieldList ? 'fields' : holdsStatement ? 'statements' : 'expression', into);
      return;
    }
    const children: OutlineNode[] = [];
    const attributes: Attribute[] = [];
    this.run(readAttributes(tokens, open + 1, true, attributes), end - 1, 'statements', children);
    if (children.length > 0) into.push({ type: 'block', tokens, start: open, end, attributes, children });
  }

  /** Where the path that ends at `bang` starts; `bang` itself when the `!` is an operator. */
  private pathBefore(bang: number, limit: number): number {
    const { tokens } = this;
    if (bang > limit && tokens.code(bang - 1) === T.closeFragment) {
      let open = bang - 2;
      while (tokens.next(open) !== bang) open--;
      return tokens.code(open) === T.pathFragment ? open : bang;
    }
    let start = bang;
    while (start > limit && isPathSegment(tokens.code(start - 1))) {
      start--;
      if (start === limit || tokens.code(start - 1) !== T.pathSeparator) break;
      start--;
    }
    return start;
  }

  private attributed(start: number, limit: number, syntax: OutlineSyntax, into: OutlineNode[]): number {
    const { tokens } = this;
    const attributes: Attribute[] = [];
    const body = readAttributes(tokens, start, false, attributes);
    if (body === start) return NO_MATCH;
    const extent = tokens.code(start - 1) === T.or ? this.parameterEnd(body) : NO_MATCH;
    const end = Math.min(Math.max(extent === NO_MATCH ? this.extent(body, syntax) : extent, body), limit);
    const children: OutlineNode[] = [];
    this.run(body, end, syntax, children);
    if (attributes.length > 0 || children.length > 0)
      into.push({ type: 'code', tokens, start, end, attributes, children });
    return end;
  }

  /** The end of the field, arm, statement or argument that the attributes before `start` cover. */
  private extent(start: number, syntax: OutlineSyntax): number {
    const { grammar } = this;
    if (syntax === 'fields') return this.fieldEnd(start);
    if (grammar.code(start + 1) === T.colon && this.tokens.kind(start) !== Kind.Lifetime) {
      const end = syntax === 'statements' ? grammar.expression(start + 2) : NO_MATCH;
      return end === NO_MATCH ? this.fieldEnd(start) : end;
    }
    if (syntax !== 'statements') return grammar.expression(start);
    let arrow = grammar.pattern(start);
    if (arrow !== NO_MATCH && grammar.code(arrow) === T.if) arrow = grammar.expression(arrow + 1);
    if (arrow !== NO_MATCH && grammar.code(arrow) === T.fatArrow) return grammar.expressionStatement(arrow + 1);
    const end = grammar.statement(start);
    return end === NO_MATCH ? this.fieldEnd(start) : end;
  }

  /** Of a closure, where `|` is no operator. */
  private parameterEnd(start: number): number {
    const { grammar } = this;
    let end = grammar.pattern(start, false);
    if (end !== NO_MATCH && grammar.code(end) === T.colon) end = grammar.type(end + 1);
    return grammar.code(end) === T.or || grammar.code(end) === T.comma ? end : NO_MATCH;
  }

  private fieldEnd(start: number): number {
    const { grammar } = this;
    let index = start;
    for (let angles = 0; !grammar.isEnd(index); index = this.tokens.next(index)) {
      const code = grammar.code(index);
      angles += angleChange(code);
      if (angles < 0 || (angles === 0 && code === T.comma)) break;
      if (angles === 0 && code === T.equals) return Math.max(index, grammar.expression(index + 1));
    }
    return index;
  }
}
