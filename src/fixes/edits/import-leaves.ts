/** Changing one name of a `use`. Invariant: the item's other names keep their paths, visibility and attributes. */
import type { Edit } from '../../base/edit.js';
import { textOf } from '../../base/source-file.js';
import type { Import } from '../../resolve/types.js';
import { spanIn, writtenItem, type WrittenItem } from '../../resolve/written.js';
import { lastIdent, readUseTree, type UseLeaf, type Ident } from '../../syntax/paths.js';
import { removeImport } from './import-removal.js';
import { importLines, type NewImport } from './imports.js';
import { indentAt, insertAfter, startsLine } from './layout.js';

/** Gives the import another path, visibility or further attributes; `path` is without `as`, and a rename is kept. */
export function changeImport(item: Import, changes: Partial<NewImport>): Edit[] | undefined {
  const written = writtenItem(item);
  const removal = removeImport(item);
  if (!written || !removal) return undefined;
  const { body, node } = written;
  const { leaf } = item;
  const spell = (ident: Ident): string => textOf(item.context.scope.crate.spanOf(ident));
  const rename =
    leaf.binding && leaf.binding.position !== lastIdent(leaf.path).position ? ` as ${spell(leaf.binding)}` : '';
  const path = (changes.path ?? spellLeaf(leaf, spell)) + rename;
  const { start, end } = node.visibility;
  const visibility = changes.visibility ?? (start === end ? '' : textOf(spanIn(body, node.visibility)));
  const added = changes.attributes ?? [];
  if (readUseTree(node.tokens, node.shape.head, node.end - 1).length > 1) {
    const attributes = [...attributeTexts(written), ...added];
    return [removal, insertAfter(written.span, importLines({ path, visibility, attributes }))];
  }
  const span = spanIn(body, { start, end: node.end });
  const separator = startsLine(span.file, span.start) ? `\n${indentAt(span.file, span.start)}` : ' ';
  const lines = importLines({ path, visibility, attributes: added });
  return [{ span, text: lines.join(separator) }];
}

function spellLeaf({ path, binding }: UseLeaf, spell: (ident: Ident) => string): string {
  return (path.root ? '::' : '') + [...path.segments.map(spell), ...(binding ? [] : ['*'])].join('::');
}

function attributeTexts({ body, node }: WrittenItem): string[] {
  return [...new Set(node.attributes.map(({ written }) => textOf(spanIn(body, written))))];
}
