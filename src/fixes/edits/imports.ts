/**
 * Adding `use` items where a maintainer would: in a list that has the same prefix, or in order among their kind.
 *
 * Invariant: an existing item's attributes never come to cover a new import, nor the reverse.
 */
import type { Edit } from '../../base/edit.js';
import { lineOf, textOf, type Span } from '../../base/source-file.js';
import type { Edition } from '../../cargo/types.js';
import { spanIn, type Body } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import type { ItemNode, OutlineNode } from '../../syntax/outline.js';
import { simplePathEnd } from '../../syntax/paths.js';
import { Kind, type Range } from '../../syntax/tokens.js';
import { partsOf } from './attributes.js';
import { affinity, comparePaths, originOf } from './import-order.js';
import { insertFirst } from './items.js';
import { endsLine, insertAfter, insertAt, insertBefore, startsLine, withComments } from './layout.js';

export interface NewImport {
  /** As it is to be written, with any `as name`. */
  readonly path: string;
  /** Such as `pub(crate)`. */
  readonly visibility?: string;
  /** Whole attributes, such as `#[cfg(test)]`. */
  readonly attributes?: readonly string[];
}

/** rustfmt's default. */
const LINE_WIDTH = 100;

/** Imports that share a prefix, a visibility and attributes become one item. Pass all of a body's in one call. */
export function addImports(body: Body, imports: readonly NewImport[], edition: Edition): Edit[] {
  const existing = body.nodes.filter(node => isUse(node));
  const edits: Edit[] = [];
  const unplaced: string[][] = [];
  for (const group of groupImports(imports, edition)) {
    const peers = existing.filter(node => visibilityOf(body, node) === group.visibility);
    const merged =
      peers.map(node => mergeInto(body, node, group, edition)).find(Boolean) ?? joinSingle(body, peers, group, edition);
    const placed = merged ?? insertAmong(body, peers, group, edition);
    if (placed) edits.push(...placed);
    else unplaced.push(linesOf(group));
  }
  return unplaced.length === 0 ? edits : [...insertFirst(body, unplaced.flat()), ...edits];
}

/** The lines of one `use` item. */
export function importLines({ path, visibility, attributes = [] }: NewImport): string[] {
  return [...attributes, `${visibility ? `${visibility} ` : ''}use ${path};`];
}

interface Group {
  /** With its final `::`. */
  readonly prefix: string;
  readonly names: string[];
  readonly visibility: string;
  readonly attributes: readonly string[];
}

function groupImports(imports: readonly NewImport[], edition: Edition): Group[] {
  const groups = new Map<string, Group>();
  for (const { path, visibility = '', attributes = [] } of imports) {
    const prefix = /^.*::/.exec(path)?.[0] ?? '';
    const name = path.slice(prefix.length);
    const key = JSON.stringify([prefix || name, visibility, attributes]);
    const group = groups.get(key) ?? { prefix, names: [], visibility, attributes };
    if (!group.names.includes(name)) group.names.push(name);
    groups.set(key, group);
  }
  for (const { names } of groups.values()) names.sort((a, b) => comparePaths(segmentsOf(a), segmentsOf(b), edition));
  return [...groups.values()].sort((a, b) => comparePaths(keyOf(a), keyOf(b), edition));
}

function linesOf(group: Group): string[] {
  const { prefix, names, attributes } = group;
  const lines = importLines({ ...group, path: prefix + (names.length > 1 ? `{${names.join(', ')}}` : names[0]) });
  if (names.length === 1 || lines[attributes.length].length <= LINE_WIDTH) return lines;
  const rows: string[] = [];
  for (const name of names) {
    const fits = rows.length > 0 && `${rows.at(-1)} ${name},`.length < LINE_WIDTH;
    rows.push(fits ? `${rows.pop()} ${name},` : `    ${name},`);
  }
  return [...attributes, lines[attributes.length].replace(/\{.*/, '{'), ...rows, '};'];
}

function mergeInto(body: Body, node: ItemNode, group: Group, edition: Edition): Edit[] | undefined {
  const { tokens, shape } = node;
  const open = simplePathEnd(tokens, shape.head) + 1;
  if (node.start !== node.visibility.start || group.attributes.length > 0) return undefined;
  if (tokens.code(open) !== T.openBrace || textOf(spanIn(body, { start: shape.head, end: open })) !== group.prefix)
    return undefined;
  const parts = partsOf(body, open);
  if (parts.length === 0) return undefined;
  const { file } = body.file;
  const withComma = ({ start, end }: Range): Range => ({ start, end: end + 1 });
  const isOnePerLine = parts.every(part => {
    const span = withComments(spanIn(body, withComma(part)));
    return tokens.code(part.end) === T.comma && startsLine(file, span.start) && endsLine(file, span.end);
  });
  const edits = group.names.map(name => {
    const next = parts.find(part => comparePaths(segmentsOf(name), keyIn(body, part), edition) < 0);
    const last = parts[parts.length - 1];
    if (isOnePerLine)
      return next
        ? insertBefore(withComments(spanIn(body, next)), [`${name},`])
        : insertAfter(spanIn(body, withComma(last)), [`${name},`]);
    return next
      ? insertAt(file, spanIn(body, next).start, `${name}, `)
      : insertAt(file, spanIn(body, last).end, `, ${name}`);
  });
  const widthOf = (line: number): number =>
    edits.reduce((sum, edit) => sum + (lineOf(edit.span) === line ? edit.text.length : 0), file.lineText(line).length);
  return isOnePerLine || edits.every(edit => widthOf(lineOf(edit.span)) <= LINE_WIDTH) ? edits : undefined;
}

/** Makes a list of the only import that has the prefix, in a body that has lists already. */
function joinSingle(body: Body, peers: readonly ItemNode[], group: Group, edition: Edition): Edit[] | undefined {
  const treeOf = (node: ItemNode): Span => spanIn(body, { start: node.shape.head, end: node.end - 1 });
  const nameIn = (node: ItemNode): string | undefined => {
    const tree = textOf(treeOf(node));
    const name = tree.slice(group.prefix.length);
    return tree.startsWith(group.prefix) && /^\w+$/.test(name) ? name : undefined;
  };
  const [node, ...others] = peers.filter(each => each.start === each.visibility.start && nameIn(each));
  const hasLists = peers.some(({ tokens, shape, end }) => tokens.contains(T.openBrace, shape.head, end));
  if (!node || others.length > 0 || !hasLists || group.prefix === '' || group.attributes.length > 0) return undefined;
  const span = treeOf(node);
  const name = nameIn(node) as string;
  const before = group.names.filter(each => comparePaths(segmentsOf(each), [name], edition) < 0);
  const after = group.names.filter(each => !before.includes(each));
  const opening = `{${before.map(each => `${each}, `).join('')}`;
  const closing = `${after.map(each => `, ${each}`).join('')}}`;
  if (span.file.lineText(lineOf(span)).length + opening.length + closing.length > LINE_WIDTH) return undefined;
  return [insertAt(span.file, span.end - name.length, opening), insertAt(span.file, span.end, closing)];
}

function insertAmong(body: Body, peers: readonly ItemNode[], group: Group, edition: Edition): Edit[] | undefined {
  const key = keyOf(group);
  const keyOfItem = (node: ItemNode): string[] => keyIn(body, { start: node.shape.head, end: node.end - 1 });
  const runs = runsOf(body, peers);
  if (runs.length === 0) return undefined;
  const scores = runs.map(run => Math.max(...run.map(node => affinity(key, keyOfItem(node)))));
  const best = Math.max(...scores);
  const lines = linesOf(group);
  // With no kin, it gets a paragraph of its own, where the kinds have one each.
  const hasParagraphs = runs.every(run => new Set(run.map(node => originOf(keyOfItem(node)))).size === 1);
  const isApart = best === 0 && hasParagraphs && startsLine(body.file.file, spanIn(body, runs[0][0]).start);
  const run = isApart ? runs.map(([first]) => first) : runs[scores.indexOf(best)];
  const next = run.find(node =>
    isApart ? originOf(key) < originOf(keyOfItem(node)) : comparePaths(key, keyOfItem(node), edition) < 0,
  );
  const blank = isApart ? [''] : [];
  if (next) return [insertBefore(withComments(spanIn(body, next)), [...lines, ...blank])];
  const [last] = (isApart ? runs.flat() : run).slice(-1);
  return [insertAfter(spanIn(body, last), [...blank, ...lines])];
}

/** The runs of imports that no blank line or other item parts. A `use name;` belongs to its definition, not to them. */
function runsOf(body: Body, imports: readonly ItemNode[]): ItemNode[][] {
  const runs: ItemNode[][] = [];
  for (const node of imports) {
    if (!node.tokens.contains(T.pathSeparator, node.shape.head, node.end)) continue;
    const run = runs.at(-1);
    const previous = run?.at(-1);
    const gap = previous && body.file.file.text.slice(spanIn(body, previous).end, spanIn(body, node).start);
    if (run && previous?.end === node.start && !/\n\s*\n/.test(gap ?? '')) run.push(node);
    else runs.push([node]);
  }
  return runs;
}

function isUse(node: OutlineNode): node is ItemNode {
  return node.type === 'item' && node.shape.kind === 'use' && node.tokens.kind(node.end - 1) === Kind.Punctuation;
}

function visibilityOf(body: Body, { visibility }: ItemNode): string {
  return visibility.start === visibility.end ? '' : textOf(spanIn(body, visibility));
}

function keyOf({ prefix, names }: Group): string[] {
  return segmentsOf(prefix + (names.length > 1 ? '{' : '') + names[0]);
}

function keyIn(body: Body, range: Range): string[] {
  return segmentsOf(textOf(spanIn(body, range)));
}

/** A list sorts by its first name. */
function segmentsOf(tree: string): string[] {
  return tree
    .replace(/([,}]|\s+as\s).*/s, '')
    .replaceAll('{', '{::')
    .split('::')
    .map(segment => segment.trim())
    .filter(Boolean);
}
