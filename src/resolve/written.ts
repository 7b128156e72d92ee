/**
 * Finds where something that the walk met is written.
 *
 * Invariant: results are made of a file's own tokens, also for code in a wrapper macro's input. Code that a transcriber
 * produced, or that lies outside the linted crate, has no result: editing it would change other expansions.
 */
import type { Span } from '../base/source-file.js';
import { readAttributes } from '../syntax/attributes.js';
import { T } from '../syntax/codes.js';
import { NO_MATCH } from '../syntax/grammar/type-grammar.js';
import { outline, type CallNode, type ItemNode, type OutlineNode } from '../syntax/outline.js';
import { identAt, type Ident } from '../syntax/paths.js';
import type { LexedFile, Sources } from '../syntax/sources.js';
import type { Range, Tokens } from '../syntax/tokens.js';
import type { Scope } from './scope.js';
import type { WalkContext } from './types.js';

/** The contents of a file or a group. `start` is after the inner attributes and docs. */
export interface Body extends Range {
  readonly sources: Sources;
  readonly file: LexedFile;
  /** `undefined` for a whole file. */
  readonly open: number | undefined;
  readonly nodes: readonly OutlineNode[];
}

export interface WrittenItem<Node extends OutlineNode = ItemNode> {
  readonly body: Body;
  readonly node: Node;
  /** With its attributes and doc comments. */
  readonly span: Span;
}

/** An item as the walk records it: a definition, an import, any other declaration. */
export interface WalkedItem {
  readonly node: ItemNode;
  readonly context: WalkContext;
}

/** A token of a file, and the groups around it, the innermost first. */
export interface WrittenToken {
  readonly sources: Sources;
  readonly file: LexedFile;
  readonly index: number;
  readonly groups: readonly number[];
}

export function writtenItem({ node, context }: WalkedItem): WrittenItem | undefined {
  const keyword = writtenToken(identAt(node.tokens, node.visibility.end), context);
  if (!keyword) return undefined;
  const body = bodyAt(keyword.sources, keyword.file, keyword.groups.at(0));
  const found = nodeAround(body, keyword.index);
  return found?.type === 'item' && found.visibility.end === keyword.index ? itemIn(body, found) : undefined;
}

/** The items and calls that hold the word, the innermost first. */
export function itemsAround(ident: Ident, context: WalkContext): WrittenItem<ItemNode | CallNode>[] {
  const token = writtenToken(ident, context);
  if (!token) return [];
  return [...token.groups, undefined].flatMap(open => {
    const body = bodyAt(token.sources, token.file, open);
    const node = nodeAround(body, token.index);
    return node && isItemLike(node) ? [itemIn(body, node)] : [];
  });
}

/** The item or statement of the body that holds the word. One that ends in a block is taken with the next. */
export function statementAround(body: Body, { position }: Ident): WrittenItem<OutlineNode> | undefined {
  const { tokens } = body.file;
  const items = new Map(body.nodes.filter(isItemLike).map(node => [node.start, node]));
  for (let start = body.start; start < body.end && tokens.position(start) <= position;) {
    const item = items.get(start);
    let end = item?.end ?? tokens.next(start);
    while (!item && end < body.end && tokens.code(end - 1) !== T.semicolon && !items.has(end)) end = tokens.next(end);
    if (position <= tokens.position(end - 1))
      return itemIn(body, item ?? { type: 'code', tokens, start, end, attributes: [], children: [] });
    start = end;
  }
  return undefined;
}

/** A module's contents, or those of a block that declares something. */
export function bodyOf(scope: Scope): Body | undefined {
  const { node, start, crate } = scope;
  if (!start) {
    const declarations = [...(scope.declarations?.values() ?? [])].flat();
    const definitions = [...(scope.textual?.values() ?? [])].flat().map(entry => entry.definition);
    const direct = [...declarations, ...scope.globs, ...definitions].filter(({ context }) => context.scope === scope);
    return direct.map(writtenItem).find(Boolean)?.body;
  }
  if (node && node.shape.body !== NO_MATCH) {
    const brace = writtenToken(identAt(node.tokens, node.shape.body), start.context);
    return brace && bodyAt(brace.sources, brace.file, brace.index);
  }
  const isUnread = scope.opaqueSources?.some(
    opaque => opaque.type === 'unread-code' && opaque.context === start.context,
  );
  const { sources } = crate.session;
  return isUnread ? undefined : bodyAt(sources, sources.load(start.context.source.file.file.path), undefined);
}

export function writtenToken({ position, mark }: Ident, { scope: { crate } }: WalkContext): WrittenToken | undefined {
  const { sources } = crate.session;
  const file = sources.identifyFileAt(position);
  if (mark !== 0 || file.fault || !crate.isLinted || !crate.files.has(file)) return undefined;
  const { tokens } = file;
  const groups: number[] = [];
  for (let index = 0; index < tokens.length && tokens.position(index) <= position;) {
    if (tokens.position(index) === position) return { sources, file, index, groups };
    const next = tokens.next(index);
    const isInside = next > index + 1 && position <= tokens.position(next - 1);
    if (isInside) groups.unshift(index);
    index = isInside ? index + 1 : next;
  }
  return undefined;
}

function itemIn<Node extends OutlineNode>(body: Body, node: Node): WrittenItem<Node> {
  return { body, node, span: spanIn(body, node) };
}

export function spanIn({ sources, file }: Pick<Body, 'sources' | 'file'>, { start, end }: Range): Span {
  return sources.rangeSpan({ tokens: file.tokens, start, end });
}

const bodies = new WeakMap<Tokens, Map<number | undefined, Body>>();

function bodyAt(sources: Sources, file: LexedFile, open: number | undefined): Body {
  const { tokens } = file;
  const known = bodies.get(tokens) ?? new Map<number | undefined, Body>();
  let body = known.get(open);
  if (body) return body;
  const inside = open === undefined ? tokens.all() : tokens.inside(open);
  const start = readAttributes(tokens, inside.start, true, []);
  const isBraced = open !== undefined && tokens.code(open) === T.openBrace;
  const holdsItems = open === undefined || (!isBraced && tokens.code(open - 1) === T.bang);
  const nodes = outline({ tokens, start, end: inside.end }, holdsItems ? 'items' : 'statements');
  body = { sources, file, open, start, end: inside.end, nodes };
  bodies.set(tokens, known.set(open, body));
  return body;
}

function nodeAround({ nodes }: Body, index: number): OutlineNode | undefined {
  return nodes.find(node => node.start <= index && index < node.end);
}

function isItemLike(node: OutlineNode): node is ItemNode | CallNode {
  return node.type === 'item' || (node.type === 'call' && node.syntax !== 'expression');
}
