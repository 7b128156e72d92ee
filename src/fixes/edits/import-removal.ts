/** Takes names out of a `use`. Invariant: a list goes with its last name, and so does the item. */
import type { Edit } from '../../base/edit.js';
import { groupBy } from '../../base/groups.js';
import { textOf } from '../../base/source-file.js';
import type { Import } from '../../resolve/types.js';
import { spanIn, writtenItem, writtenToken, type WrittenItem } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import { identAt } from '../../syntax/paths.js';
import type { Range } from '../../syntax/tokens.js';
import { partsOf, removePart } from './attributes.js';
import { remove } from './layout.js';

interface Removal extends Edit {
  readonly item: WrittenItem;
  /** The index of the name's first token. */
  readonly leaf: number;
}

export function removeImport(target: Import): Edit | undefined {
  const item = writtenItem(target);
  const token = writtenToken(identAt(target.node.tokens, target.leaf.start), target.context);
  if (!item || !token) return undefined;
  const removal: Removal = { ...removeLeaves(item, [token.index])[0], item, leaf: token.index };
  return removal;
}

/** Each result of `removeImport` takes the other names to stay, so several from one item must be made anew. */
export function joinRemovals(edits: readonly Edit[]): Edit[] {
  const byItem = groupBy(edits.filter(isRemoval), ({ item: { span } }) => `${span.start} ${span.file.path}`);
  const joined = [...byItem.values()].flatMap(group =>
    removeLeaves(
      group[0].item,
      group.map(({ leaf }) => leaf),
    ),
  );
  return [...edits.filter(edit => !isRemoval(edit)), ...joined];
}

function isRemoval(edit: Edit): edit is Removal {
  return 'leaf' in edit;
}

function removeLeaves({ body, node, span }: WrittenItem, leaves: readonly number[]): Edit[] {
  const { tokens } = body.file;
  const listIn = ({ start, end }: Range): number | undefined => {
    for (let index = start; index < end; index++) if (tokens.code(index) === T.openBrace) return index;
    return undefined;
  };
  const isTouched = ({ start, end }: Range): boolean => leaves.some(leaf => start <= leaf && leaf < end);
  const isGone = (tree: Range): boolean => {
    const open = listIn(tree);
    return isTouched(tree) && (open === undefined || partsOf(body, open).every(isGone));
  };
  const prune = (tree: Range): Edit[] => {
    const open = listIn(tree);
    if (open === undefined || !isTouched(tree)) return [];
    const parts = partsOf(body, open);
    const kept = parts.filter(part => !isGone(part));
    const list = spanIn(body, { start: open, end: tokens.next(open) });
    const rest = textOf(spanIn(body, kept[0]));
    // rustfmt writes a list of one without its braces.
    if (kept.length === 1 && !isTouched(kept[0]) && !/^self\b|\n/.test(rest) && !textOf(list).includes('/'))
      return [{ span: list, text: rest }];
    // The names at the end go as one, since they share the comma before them.
    const tail = parts.slice(parts.findLastIndex(part => !isGone(part)) + 1);
    const joined = parts.slice(0, parts.length - tail.length);
    if (tail.length > 0) joined.push({ start: tail[0].start, end: tail[tail.length - 1].end });
    return joined.flatMap(part => (kept.includes(part) ? prune(part) : removePart(body, joined, part.start)));
  };
  const tree = { start: node.shape.head, end: node.end };
  return isGone(tree) ? [remove(span)] : prune(tree);
}
