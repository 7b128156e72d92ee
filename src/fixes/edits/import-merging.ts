/** Adding one more path to a `use` that is there. */
import type { Edit } from '../../base/edit.js';
import { textOf } from '../../base/source-file.js';
import { spanIn, type Body } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import { simplePathEnd } from '../../syntax/paths.js';
import type { Range } from '../../syntax/tokens.js';
import { widthOf, type Granularity, type Style } from '../format/style.js';
import { compareUseTrees, layOutUseTree, sharedLength, type UseTree } from '../format/use-tree.js';
import { partsOf } from './attributes.js';
import { endsLine, insertAfter, insertAt, insertBefore, lineStart, startsLine, withComments } from './layout.js';
import { editsBetween } from './text-edits.js';
import { isLaidOut, layOutIn, type UseItem } from './use-items.js';

/** The ways for `a::b::m` to join a tree, the least disturbing first. */
export const enum Join {
  /** `a::b::{x, m}` */
  List,
  /** `a::b::x` becomes `a::b::{x, m}`. */
  Sibling,
  /** `a::{x::y, b::m}` */
  NestedList,
  /** `a::x` becomes `a::{x, b::m}`. */
  Split,
}

/** The ways that fit the habit. A list that nests already may nest once more. */
export function joinsFor(granularity: Granularity): Join[] {
  if (granularity === 'item') return [Join.List];
  return [Join.List, Join.Sibling, Join.NestedList, ...(granularity === 'crate' ? [Join.Split] : [])];
}

/** The tree with the leaf in it, if the leaf can join it in that way. */
export function joined(tree: UseTree, leaf: UseTree, join: Join, style: Style, isNested = false): UseTree | undefined {
  const { path, list } = tree;
  const shared = Math.min(sharedLength(path, leaf.path), leaf.path.length - 1, path.length - (list ? 0 : 1));
  if (shared <= 0) return undefined;
  const rest = { ...leaf, path: leaf.path.slice(shared) };
  const withRest = (entries: readonly UseTree[]): UseTree => {
    const next = entries.findIndex(entry => compareUseTrees(rest, entry, style.edition) < 0);
    return { path: path.slice(0, shared), list: entries.toSpliced(next < 0 ? entries.length : next, 0, rest) };
  };
  if (!list || shared < path.length) {
    const isSibling = !list && shared === path.length - 1 && rest.path.length === 1 && path[shared] !== '*';
    const fits = join === (isSibling ? Join.Sibling : Join.Split);
    return fits ? withRest([{ ...tree, path: path.slice(shared) }]) : undefined;
  }
  if (rest.path.length === 1) return join === Join.List ? withRest(list) : undefined;
  const nests = isNested || list.some(entry => entry.list || entry.path.length > 1);
  for (const [index, entry] of list.entries()) {
    const inner = joined(entry, rest, join, style, true);
    if (!inner) continue;
    const entries = list.with(index, inner);
    return { path, list: entries.sort((first, second) => compareUseTrees(first, second, style.edition)) };
  }
  return join === (nests ? Join.NestedList : Join.Split) ? withRest(list) : undefined;
}

/** An item with comments, or in a layout of its own, takes only more names in its outermost list, while they fit. */
export function canHold(item: UseItem, { path, list = [] }: UseTree, style: Style): boolean {
  if (isLaidOut(item, style)) return true;
  const added = list.filter(entry => !item.tree.list?.includes(entry));
  if (path.length !== item.tree.path.length || list.length - added.length !== item.tree.list?.length) return false;
  const lines = textOf({ ...item.span, start: lineStart(item.span.file, item.span.start) }).split('\n');
  const growth = added.map(entry => `, ${layOutUseTree(entry, '', style)}`).join('');
  const isOnePerLine = lines.length > item.tree.list.length;
  return (
    added.length < list.length &&
    added.every(entry => entry.path.length === 1) &&
    (isOnePerLine || lines.every(line => widthOf(`${line}${growth};`, style) <= style.maxWidth))
  );
}

/** The edits that make the item hold `tree`, which is its own with more in it. */
export function mergeEdits(body: Body, item: UseItem, tree: UseTree, style: Style): Edit[] {
  if (isLaidOut(item, style)) return editsBetween(item.span, layOutIn(item, tree, style));
  const { tokens, shape } = item.node;
  const { file } = item.span;
  const parts = partsOf(body, simplePathEnd(tokens, shape.head) + 1);
  const withComma = ({ start, end }: Range): Range => ({ start, end: end + 1 });
  const isOnePerLine = parts.every(part => {
    const span = withComments(spanIn(body, withComma(part)));
    return tokens.code(part.end) === T.comma && startsLine(file, span.start) && endsLine(file, span.end);
  });
  const last = parts[parts.length - 1];
  const edits: Edit[] = [];
  let passed = 0;
  for (const entry of tree.list ?? []) {
    const next = parts.at(passed);
    const name = layOutUseTree(entry, '', style);
    if (item.tree.list?.includes(entry)) passed++;
    else if (isOnePerLine && next) edits.push(insertBefore(withComments(spanIn(body, next)), [`${name},`]));
    else if (isOnePerLine) edits.push(insertAfter(spanIn(body, withComma(last)), [`${name},`]));
    else if (next) edits.push(insertAt(file, spanIn(body, next).start, `${name}, `));
    else edits.push(insertAt(file, spanIn(body, last).end, `, ${name}`));
  }
  return edits;
}
