/** Widening what a path goes through, and exporting a macro. */
import { NEVER } from '../../cfg/bdd.js';
import type { Declaration, Import, MacroDefinition } from '../../resolve/types.js';
import { writtenItem } from '../../resolve/written.js';
import { Namespace } from '../../syntax/namespaces.js';
import { pathText } from '../../syntax/paths.js';
import { addAttributes, replaceAttribute } from '../edits/attributes.js';
import { removeImport } from '../edits/import-removal.js';
import { setDeclaredVisibility } from '../edits/visibility.js';
import type { Edits } from './fixes.js';

/** `#[macro_v]` and its kin take the visibility as their argument. */
export function widen(declaration: Declaration, visibility: string): Edits {
  const entity = declaration.type === 'item' ? declaration.entity : undefined;
  const attribute = entity?.type === 'macro' && entity.form === 'rules' ? entity.scopedBy?.attribute : undefined;
  return attribute
    ? replaceAttribute(attribute, declaration.context, `${pathText(attribute.path)}(${visibility})`)
    : setDeclaredVisibility(declaration, visibility);
}

/** The export takes the place of a `use name;` in the crate root, with which it would clash. */
export function exportEdits(definitions: readonly MacroDefinition[]): Edits {
  const [{ crate, name }] = definitions;
  const attributes = definitions
    .filter(definition => definition.exported === NEVER)
    .map(definition => {
      const item = definition.form === 'rules' && !definition.scopedBy ? writtenItem(definition) : undefined;
      return item && addAttributes(item, ['#[macro_export]']);
    });
  const clashing = crate.root
    .declared(name)
    .flatMap(each => (each.type === 'import' && importsOneOf(each, definitions) ? [removeImport(each)] : []));
  return attributes.length === 0 ? undefined : [attributes, clashing];
}

function importsOneOf(item: Import, definitions: readonly MacroDefinition[]): boolean {
  const { members } = item.context.scope.crate.lookup;
  return members.imported(item, Namespace.Macro).some(({ entity }) => definitions.some(each => each === entity));
}
