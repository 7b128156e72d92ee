/**
 * Adding `use` items where a maintainer would: in a list that is there, or in order among their kind.
 *
 * Invariant: an import joins an existing item only if their visibility and attributes are the same.
 */
import type { Edit } from '../../base/edit.js';
import { memoize } from '../../base/memoize.js';
import type { Edition } from '../../cargo/types.js';
import { spanIn, type Body } from '../../resolve/written.js';
import type { ItemNode } from '../../syntax/outline.js';
import { styleOf, type Granularity, type Style } from '../format/style.js';
import { compareUseTrees, layOutUseTree, parseUseTree, sharedLength, type UseTree } from '../format/use-tree.js';
import { canHold, joined, joinsFor, mergeEdits } from './import-merging.js';
import { insertFirst } from './items.js';
import { indentAt, insertAfter, insertBefore, startsLine, withComments } from './layout.js';
import { habitsOf, originOf, runsOf, useItemsOf, type Habits, type UseItem } from './use-items.js';

export interface NewImport {
  /** As it is to be written, with any `as name`. */
  readonly path: string;
  /** Such as `pub(crate)`. */
  readonly visibility?: string;
  /** Whole attributes, such as `#[cfg(test)]`. */
  readonly attributes?: readonly string[];
}

export interface ImportOptions {
  /** The crate's, for a body whose own imports show none. */
  readonly habits?: Habits;
  /** Items that other edits change. */
  readonly avoids?: readonly ItemNode[];
}

/** A `use` as it will be: one of the body's, or a new one. */
interface Planned {
  readonly item: UseItem | undefined;
  readonly visibility: string;
  readonly attributes: readonly string[];
  tree: UseTree;
}

/** Where a new `use` goes. */
interface Place {
  readonly item: UseItem;
  readonly isBefore: boolean;
  /** The `originOf` the paragraph that it starts, if it starts one. */
  readonly paragraph: number | undefined;
}

/** Pass all of a body's imports in one call, so that they can share items. */
export function addImports(
  body: Body,
  imports: readonly NewImport[],
  edition: Edition,
  options: ImportOptions = {},
): Edit[] {
  const style = styleOf(body.sources.fileSystem, body.file.file.path, edition);
  const items = useItemsOf(body).filter(({ node }) => !options.avoids?.includes(node));
  const own = habitsOf([body]);
  const hasParagraphs = own.hasParagraphs ?? options.habits?.hasParagraphs ?? true;
  const planned = plan(items, imports, style.granularity ?? own.granularity ?? options.habits?.granularity, style);
  const edits = planned.flatMap(({ item, tree }) =>
    item && tree !== item.tree ? mergeEdits(body, item, tree, style) : [],
  );
  const indent = body.start < body.end ? indentAt(body.file.file, spanIn(body, body).start) : '';
  const unplaced: string[] = [];
  const added = planned.filter(({ item }) => !item).sort((a, b) => compareUseTrees(a.tree, b.tree, style.edition));
  const runs = leadingRuns(body, useItemsOf(body));
  const places = new Map<string, [Place, string[]]>();
  for (const each of added) {
    const { tree, visibility, attributes } = each;
    const text = layOutUseTree(tree, `${indent}${visibility && `${visibility} `}use `, style);
    const lines = importLines({ path: text, visibility, attributes }).flatMap(line => line.split(`\n${indent}`));
    const place = placeAmong(body, runs, each, hasParagraphs, style);
    const key = `${place?.item.node.start} ${place?.isBefore} ${place?.paragraph}`;
    if (place) memoize(places, key, (): [Place, string[]] => [place, []])[1].push(...lines);
    else unplaced.push(...lines);
  }
  // At one offset, an import that joins the run must stand nearer to it than a new paragraph does.
  const distance = ({ paragraph, isBefore }: Place): number => paragraph ?? (isBefore ? Infinity : -1);
  for (const [{ item, isBefore, paragraph }, lines] of [...places.values()].sort(
    ([a], [b]) => distance(a) - distance(b) || 0,
  )) {
    const span = spanIn(body, item.node);
    const blank = paragraph === undefined ? [] : [''];
    edits.push(
      isBefore ? insertBefore(withComments(span), [...lines, ...blank]) : insertAfter(span, [...blank, ...lines]),
    );
  }
  return unplaced.length === 0 ? edits : [...insertFirst(body, unplaced), ...edits];
}

/** The lines of one `use` item. */
export function importLines({ path, visibility, attributes = [] }: NewImport): string[] {
  return [...attributes, `${visibility ? `${visibility} ` : ''}use ${path};`];
}

function plan(
  items: readonly UseItem[],
  imports: readonly NewImport[],
  granularity: Granularity | undefined,
  style: Style,
): Planned[] {
  const planned = items.map((item): Planned => ({
    item,
    visibility: item.visibility,
    attributes: [item.attributes],
    tree: item.tree,
  }));
  // With no habit to go by, new names share an item, and an old item becomes a list only beside other lists.
  const forOld = joinsFor(granularity ?? (items.some(({ tree }) => tree.list) ? 'module' : 'item'));
  const kindOf = (visibility: string, attributes: readonly string[]): string =>
    `${visibility} ${attributes.join('').replace(/\s/g, '')}`;
  const merge = (leaf: UseTree, kind: string): boolean =>
    joinsFor(granularity ?? 'module').some(join =>
      planned.some(peer => {
        const { item, visibility, attributes } = peer;
        const isOpen = (!item || forOld.includes(join)) && kindOf(visibility, attributes) === kind;
        const tree = isOpen ? joined(peer.tree, leaf, join, style) : undefined;
        if (!tree || (item && !canHold(item, tree, style))) return false;
        peer.tree = tree;
        return true;
      }),
    );
  const seen = new Set<string>();
  for (const { path, visibility = '', attributes = [] } of imports) {
    const leaf = parseUseTree(path) ?? { path: [path] };
    const kind = kindOf(visibility, attributes);
    if (!seen.has(`${kind} ${path}`) && !merge(leaf, kind))
      planned.push({ item: undefined, visibility, attributes, tree: leaf });
    seen.add(`${kind} ${path}`);
  }
  return planned;
}

function placeAmong(
  body: Body,
  allRuns: readonly UseItem[][],
  { tree, visibility }: Planned,
  hasParagraphs: boolean,
  style: Style,
): Place | undefined {
  const peersIn = (run: readonly UseItem[]): UseItem[] => run.filter(item => item.visibility === visibility);
  const runs = allRuns.filter(run => peersIn(run).length > 0);
  if (runs.length === 0) return undefined;
  const scores = runs.map(run => Math.max(...peersIn(run).map(item => affinity(tree, item.tree))));
  const best = Math.max(...scores);
  // With no kin, it gets a paragraph of its own, where the kinds have one each.
  const isApart = best === 0 && hasParagraphs && startsLine(body.file.file, spanIn(body, runs[0][0].node).start);
  const run = isApart ? runs.map(([first]) => first) : runs[scores.indexOf(best)];
  const next = run.find(item =>
    isApart ? originOf(tree) < originOf(item.tree) : compareUseTrees(tree, item.tree, style.edition) < 0,
  );
  const [last] = (isApart ? runs.flat() : run).slice(-1);
  return { item: next ?? last, isBefore: next !== undefined, paragraph: isApart ? originOf(tree) : undefined };
}

/** The runs above the body's code, if it has imports there; else all. */
function leadingRuns(body: Body, items: readonly UseItem[]): UseItem[][] {
  const runs = runsOf(body, items);
  const code = body.nodes.find(
    node => node.type !== 'item' || !['use', 'module', 'extern-crate', 'macro-rules'].includes(node.shape.kind),
  );
  const above = runs.filter(([{ node }]) => node.start < (code?.start ?? body.end));
  return above.some(run => run.some(({ visibility }) => visibility === '')) ? above : runs;
}

/** How well two imports belong together: by their shared segments, or else by the kind of crate they come from. */
function affinity(first: UseTree, second: UseTree): number {
  return sharedLength(first.path, second.path) + (originOf(first) === originOf(second) ? 1 : 0);
}
