/** Rewrites the historical spellings of macro visibility to today's. */
import type { Edit, Fix } from '../../base/edit.js';
import { textOf } from '../../base/source-file.js';
import { ALWAYS, NEVER } from '../../cfg/bdd.js';
import { attributesWithRole, listedMacros } from '../../resolve/collect/macro-attributes.js';
import type { ListedMacro, MacroDefinition, Place } from '../../resolve/types.js';
import { spanIn, writtenItem } from '../../resolve/written.js';
import type { Attribute } from '../../syntax/attributes.js';
import { spellName, T } from '../../syntax/codes.js';
import type { ItemNode, OutlineNode } from '../../syntax/outline.js';
import { nameOf } from '../../syntax/tokens.js';
import { addAttributes, removeAttribute, replaceAttribute } from '../edits/attributes.js';
import { cfgAttributes } from '../edits/conditions.js';
import { importLines } from '../edits/imports.js';
import { followWithUse } from '../edits/items.js';
import { insertAfter } from '../edits/layout.js';
import { setVisibility } from '../edits/visibility.js';
import { fixOf, removalFix } from './fixes.js';

/** `node` is `undefined` for an attribute at the top of a module's file. */
export function attributeFixes(attribute: Attribute, node: OutlineNode | undefined, place: Place): Fix[] {
  const item = node?.type === 'item' ? node : undefined;
  const has = (role: 'use' | 'export' | 'reexport'): boolean => attributesWithRole([attribute], role).length > 0;
  const listed = listedMacros(attribute);
  const removal = removeAttribute(attribute, place);
  const write = (text: string): Fix[] => {
    const isRepeated = item?.attributes.some(other => other !== attribute && isPlain(other, text));
    return fixOf(`Write \`#[${text}]\``, 'safe', isRepeated ? removal : replaceAttribute(attribute, place, text));
  };
  if (has('export')) return write('macro_export');
  if (item && has('reexport'))
    return fixOf('Re-export with `pub use`', 'safe', removal, importAfter(item, attribute, place, listed ?? [], 'pub'));
  if (!has('use') || item?.shape.kind === 'macro-rules') return removalFix(attribute, place);
  if (!listed || item?.shape.kind !== 'extern-crate') return write('macro_use');
  const plain = listed.filter(({ word, as }) => nameOf(word.code) === as);
  const text = `macro_use(${plain.map(({ as }) => spellName(as)).join(', ')})`;
  if (plain.length === listed.length) return write(text);
  const renamed = listed.filter(each => !plain.includes(each));
  return fixOf(
    'Rename with `use .. as ..`',
    'safe',
    plain.length > 0 ? replaceAttribute(attribute, place, text) : removal,
    importAfter(item, attribute, place, renamed, ''),
  );
}

/** For `pub macro_rules!`. */
export function visibilityFixes(definition: MacroDefinition): Fix[] {
  const { crate, place, exported } = definition;
  const item = writtenItem(definition);
  if (!item) return [];
  const { start, end } = item.node.visibility;
  const visibility = textOf(spanIn(item.body, item.node.visibility));
  const isRoot = place.scope === crate.root;
  const takesUse =
    crate.target.edition > 2015 && place.scope.kind === 'module' && place.scope.declared(definition.name).length === 0;
  const withUse = (written: string): Edit[] => (takesUse ? [followWithUse(item, written)] : []);
  const bare = setVisibility(item, '');
  if (exported !== NEVER) return fixOf('Remove the visibility', 'safe', bare, isRoot ? [] : withUse(visibility));
  const restricted = end - start > 1 ? visibility : 'pub(crate)';
  const within = fixOf(`Write \`${restricted} use\` after the definition`, 'safe', bare, withUse(restricted));
  if (restricted === visibility || !crate.canBeDependedOn) return within;
  const exporting = [addAttributes(item, ['#[macro_export]']), bare, isRoot ? [] : withUse('pub')];
  return [...fixOf('Export it with `#[macro_export]`', 'unsafe', exporting), ...within];
}

function isPlain({ tokens, start, end, predicates }: Attribute, text: string): boolean {
  return predicates.length === 0 && end === start + 1 && tokens.text(start) === text;
}

/** Imports the macros from the `extern crate`, wherever the attribute applies. */
function importAfter(
  node: ItemNode,
  attribute: Attribute,
  place: Place,
  macros: readonly ListedMacro[],
  visibility: string,
): Edit | undefined {
  const { crate, start } = place.scope;
  const { tokens, shape } = node;
  const item = writtenItem({ node, place });
  const condition = crate.conditionOf(attribute, place.condition);
  const attributes = cfgAttributes(crate, condition, start?.place.condition ?? ALWAYS, [place]);
  if (!item || !attributes || macros.length === 0) return undefined;
  const bound = spellName(tokens.name(tokens.code(shape.head + 1) === T.as ? shape.head + 2 : shape.head));
  const prefix = place.scope === crate.root ? bound : `self::${bound}`;
  const names = macros.map(({ word, as }) => [...new Set([nameOf(word.code), as])].map(spellName).join(' as '));
  const path = `${prefix}::${names.length > 1 ? `{${names.join(', ')}}` : names[0]}`;
  return insertAfter(item.span, importLines({ path, visibility, attributes }));
}
