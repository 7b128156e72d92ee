/** The `use` items of a body as they are written, and the habits that they show. */
import { groupBy } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import { textOf, type Span } from '../../base/source-file.js';
import { spanIn, type Body } from '../../resolve/written.js';
import type { ItemNode, OutlineNode } from '../../syntax/outline.js';
import { Kind } from '../../syntax/tokens.js';
import type { Granularity, Style } from '../format/style.js';
import { layOutUseTree, parseUseTree, type UseTree } from '../format/use-tree.js';
import { indentAt } from './layout.js';

export interface UseItem {
  readonly node: ItemNode;
  /** Such as `pub(crate)`; empty for private. */
  readonly visibility: string;
  /** Its attributes and doc comments, without white space. */
  readonly attributes: string;
  /** What lies between `use` and `;`. */
  readonly span: Span;
  readonly tree: UseTree;
  readonly hasComments: boolean;
}

const known = new WeakMap<Body, UseItem[]>();

export function useItemsOf(body: Body): readonly UseItem[] {
  return memoize(known, body, () =>
    body.nodes.filter(isUse).flatMap(node => {
      const between = (start: number, end: number): string => (start < end ? textOf(spanIn(body, { start, end })) : '');
      const span = spanIn(body, { start: node.shape.head, end: node.end - 1 });
      const code = textOf(span).replace(/\/\/.*|\/\*[^]*?\*\//g, '');
      const tree = parseUseTree(code);
      const visibility = between(node.visibility.start, node.visibility.end);
      const attributes = between(node.start, node.visibility.start).replace(/\s/g, '');
      return tree ? { node, visibility, attributes, span, tree, hasComments: code !== textOf(span) } : [];
    }),
  );
}

/** The text that rustfmt would put in the item's `span` if the item held `tree`. */
export function layOutIn({ span, visibility }: UseItem, tree: UseTree, style: Style): string {
  return layOutUseTree(tree, `${indentAt(span.file, span.start)}${visibility && `${visibility} `}use `, style);
}

/** Whether the item is laid out as rustfmt does it. */
export function isLaidOut(item: UseItem, style: Style): boolean {
  return textOf(item.span).replaceAll('\r', '') === layOutIn(item, item.tree, style);
}

/** What most of some imports do; `undefined` where they show no habit. */
export interface Habits {
  readonly granularity: Granularity | undefined;
  /** A blank line parts the standard library's imports, other crates' and the crate's own. */
  readonly hasParagraphs: boolean | undefined;
}

export function habitsOf(bodies: readonly Body[]): Habits {
  const votes = bodies.map(body => {
    const runs = runsOf(
      body,
      useItemsOf(body).filter(({ visibility }) => visibility === ''),
    );
    const origins = runs.map(run => new Set(run.map(({ tree }) => originOf(tree))));
    return origins.some(({ size }) => size > 1) ? -1 : Number(new Set(origins.flatMap(each => [...each])).size > 1);
  });
  const balance = votes.reduce((sum, vote) => sum + vote, 0);
  return { granularity: granularityOf(bodies), hasParagraphs: balance === 0 ? undefined : balance > 0 };
}

/** The runs of imports that no blank line or other item parts. A `use name;` belongs to its definition, not to them. */
export function runsOf(body: Body, items: readonly UseItem[]): UseItem[][] {
  const runs: UseItem[][] = [];
  for (const item of items) {
    const { node, tree } = item;
    if (tree.path.length === 1 && !tree.list) continue;
    const run = runs.at(-1);
    const previous = run?.at(-1)?.node;
    const gap = previous && body.file.file.text.slice(spanIn(body, previous).end, spanIn(body, node).start);
    if (run && previous?.end === node.start && !/\n\s*\n/.test(gap ?? '')) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

/** The standard library's imports come first, then other crates', then the crate's own. */
export function originOf({ path: [first] }: UseTree): number {
  return ['std', 'core', 'alloc'].includes(first) ? 0 : ['self', 'super', 'crate'].includes(first) ? 2 : 1;
}

function granularityOf(bodies: readonly Body[]): Granularity | undefined {
  const kinds = bodies.flatMap(body => [
    ...groupBy(useItemsOf(body), ({ visibility, attributes }) => `${visibility} ${attributes}`).values(),
  ]);
  const trees = kinds.flat().map(({ tree }) => tree);
  const repeats = (keyOf: (tree: UseTree) => string): number =>
    kinds.reduce((sum, items) => sum + items.length - new Set(items.map(({ tree }) => keyOf(tree))).size, 0);
  const lists = trees.filter(({ list }) => list).length;
  const nested = trees.filter(({ list }) => list?.some(entry => entry.list || entry.path.length > 1)).length;
  if (repeats(({ path, list }) => (list ? path : path.slice(0, -1)).join() || path.join()) > lists) return 'item';
  const sharedRoots = repeats(({ path }) => path[0]);
  if (nested > sharedRoots) return 'crate';
  return lists > 0 && sharedRoots > 0 ? 'module' : undefined;
}

function isUse(node: OutlineNode): node is ItemNode {
  return node.type === 'item' && node.shape.kind === 'use' && node.tokens.kind(node.end - 1) === Kind.Punctuation;
}
