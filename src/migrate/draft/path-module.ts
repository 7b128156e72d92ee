/**
 * A module of its own for the re-exports of macros that can be neither renamed nor imported where they are:
 *
 *     with_macro! { pub trait Data {} }    // also defines `Data!`, and `use Data;` would name the trait twice
 *     pub(crate) mod macro_paths { pub(crate) use Data; }
 *
 * Textual scope reaches into a child module, and the trait does not.
 */
import type { Edit } from '../../base/edit.js';
import { groupBy } from '../../base/groups.js';
import type { Edition } from '../../cargo/types.js';
import { importLines } from '../../fixes/edits/imports.js';
import { endsLine, indentAt, insertAfter, withComments } from '../../fixes/edits/layout.js';
import { styleOf } from '../../fixes/format/style.js';
import { compareUseTrees, layOutUseTree, type UseTree } from '../../fixes/format/use-tree.js';
import type { WrittenItem } from '../../resolve/written.js';
import { spellName } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import type { OutlineNode } from '../../syntax/outline.js';

export interface PathModuleEntry {
  readonly name: Name;
  readonly attributes: readonly string[];
  /** The item that makes the definition. */
  readonly anchor: WrittenItem<OutlineNode>;
}

const COMMENT = '// A `use` beside these macros would import the other items of their names too.';

/** The entries are those of one module, and it follows the last of them. */
export function pathModule(name: Name, entries: readonly PathModuleEntry[], edition: Edition): Edit {
  const { body, span } = entries.map(({ anchor }) => anchor).reduce((a, b) => (b.span.start > a.span.start ? b : a));
  const style = styleOf(body.sources.fileSystem, span.file.path, edition);
  const outer = indentAt(span.file, span.start);
  const inOrder = (first: UseTree, second: UseTree): number => compareUseTrees(first, second, style.edition);
  const items = [...groupBy(entries, ({ attributes }) => attributes.join()).values()].map(group => {
    const list = group.map(entry => ({ path: [spellName(entry.name)] })).sort(inOrder);
    return { tree: list.length === 1 ? list[0] : { path: [], list }, attributes: group[0].attributes };
  });
  const lines = items
    .sort((first, second) => inOrder(first.tree, second.tree))
    .flatMap(({ tree, attributes }) => {
      const path = layOutUseTree(tree, `${outer}${style.indent}pub(crate) use `, style);
      return importLines({ path, visibility: 'pub(crate)', attributes });
    })
    .flatMap(line => (style.indent + line).split(`\n${outer}`));
  const heading = endsLine(span.file, withComments(span).end) ? ['', COMMENT] : [];
  return insertAfter(span, [...heading, `pub(crate) mod ${spellName(name)} {`, ...lines, '}']);
}
