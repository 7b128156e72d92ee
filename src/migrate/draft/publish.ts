/** The stable spellings of a macro's visibility. */
import type { Edit } from '../../base/edit.js';
import { addAttributes, cfgAttributesOf } from '../../fixes/edits/attributes.js';
import { insertAfter } from '../../fixes/edits/layout.js';
import { INERT_ATTRIBUTES } from '../../resolve/externs/std.js';
import type { Import, MacroDefinition } from '../../resolve/types.js';
import { spanIn, type WrittenItem } from '../../resolve/written.js';
import { hasAttribute, hasDeprecation } from '../../syntax/attributes.js';
import { spellName, T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare, lastIdent } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { isOtherItem } from './names.js';

/** Exports the definition as `spelling`, which the documentation hides, and shows it in its module as `name`. */
export function publishInModule(item: WrittenItem, spelling: Name, name: Name): Edit[] {
  const isHidden = hasAttribute(item.node.attributes, T.doc, T.hidden);
  return [
    addAttributes(item, [...(isHidden ? [] : ['#[doc(hidden)]']), '#[macro_export]']),
    ...givePath(item, 'pub', spelling, name, [isHidden ? '#[doc(hidden)]' : '#[doc(inline)]']),
  ];
}

/** Defines the macro as `spelling`, and follows it with `visibility use spelling as name;`. */
export function givePath(
  item: WrittenItem,
  visibility: string,
  spelling: Name,
  name: Name,
  attributes: readonly string[] = [],
): Edit[] {
  const path = spellName(spelling) + (spelling === name ? '' : ` as ${spellName(name)}`);
  const use = insertAfter(item.span, [
    ...cfgAttributesOf(item),
    ...attributes,
    ...(hasDeprecation(item.node.attributes) ? ['#[allow(deprecated)]'] : []),
    `${visibility} use ${path};`.trimStart(),
  ]);
  return [...respell(item, spelling), use];
}

export function respell({ body, node }: WrittenItem, name: Name): Edit[] {
  const { head } = node.shape;
  return node.tokens.name(head) === name
    ? []
    : [{ span: spanIn(body, { start: head, end: head + 1 }), text: spellName(name) }];
}

/** Whether `use name;` beside the definition would be ambiguous, or would take another item too. */
export function isAwkward({ name, context }: MacroDefinition): boolean {
  return INERT_ATTRIBUTES.has(name) || isOtherItem(context.scope, name);
}

/** The `use name;` items of the definition's own scope that give it a path. */
export function importsBeside(definition: MacroDefinition): Import[] {
  return [...(definition.context.scope.declarations?.values() ?? [])]
    .flat()
    .filter(item => item.type === 'import')
    .filter(({ leaf }) => isBare(leaf.path) && nameOf(lastIdent(leaf.path).code) === definition.name)
    .filter(item => imports(item, definition));
}

/** Those of `importsBeside` that bind the name. */
export function importsAs(definition: MacroDefinition, name: Name): Import[] {
  return importsBeside(definition).filter(({ leaf }) => leaf.binding && nameOf(leaf.binding.code) === name);
}

/** The imports of the crate root that an export of the definition would duplicate. */
export function importsAtRoot(definition: MacroDefinition): Import[] {
  return definition.crate.root
    .declared(definition.name)
    .filter(item => item.type === 'import')
    .filter(item => imports(item, definition));
}

function imports(item: Import, definition: MacroDefinition): boolean {
  return definition.crate.lookup.members.imported(item, Namespace.Macro).some(({ entity }) => entity === definition);
}
