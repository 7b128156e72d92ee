/** Changing how far an item or an import is visible. Invariant: the other names of a `use` keep their visibility. */
import type { Edit } from '../../base/edit.js';
import type { Declaration } from '../../resolve/types.js';
import { spanIn, writtenItem, type WrittenItem } from '../../resolve/written.js';
import { changeImport } from './import-leaves.js';
import { insertAt, remove } from './layout.js';

/** `visibility` is such as `pub(crate)`; empty for private. */
export function setVisibility({ body, node }: WrittenItem, visibility: string): Edit {
  const span = spanIn(body, node.visibility);
  if (node.visibility.start === node.visibility.end)
    return insertAt(span.file, span.start, visibility && `${visibility} `);
  return visibility === '' ? remove(span) : { span, text: visibility };
}

/** As `setVisibility`, for one name: an import leaves the list that it shares with others. */
export function setDeclaredVisibility(declaration: Declaration, visibility: string): Edit[] | undefined {
  const item = writtenItem(declaration);
  if (!item) return undefined;
  const sharesItem =
    declaration.type === 'import' &&
    declaration.context.scope.crate.imports.some(other => other.node === declaration.node && other !== declaration);
  return sharesItem ? changeImport(declaration, { visibility }) : [setVisibility(item, visibility)];
}
