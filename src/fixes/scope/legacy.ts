/** Rewrites the historical spellings of macro visibility to today's. */
import type { Edit, Fix } from '../../base/edit.js';
import { textOf } from '../../base/source-file.js';
import { ALWAYS, NEVER } from '../../cfg/bdd.js';
import { attributesWithRole, listedMacros } from '../../resolve/collect/macro-attributes.js';
import type { ListedMacro, MacroDefinition, WalkContext } from '../../resolve/types.js';
import { spanIn, writtenItem } from '../../resolve/written.js';
import type { Attribute } from '../../syntax/attributes.js';
import { spellName, T } from '../../syntax/codes.js';
import type { ItemNode, OutlineNode } from '../../syntax/outline.js';
import { nameOf } from '../../syntax/tokens.js';
import { removeAttribute, replaceAttribute } from '../edits/attributes.js';
import { cfgAttributes } from '../edits/conditions.js';
import { importLines } from '../edits/imports.js';
import { insertAfter } from '../edits/layout.js';
import { setVisibility } from '../edits/visibility.js';
import { exportMacro } from '../kit/export.js';
import { givePath } from '../kit/give-path.js';
import { fixOf, removalFix, type Edits } from './fixes.js';

/** `node` is `undefined` for an attribute at the top of a module's file. */
export function attributeFixes(attribute: Attribute, node: OutlineNode | undefined, context: WalkContext): Fix[] {
  const item = node?.type === 'item' ? node : undefined;
  const has = (role: 'use' | 'export' | 'reexport'): boolean => attributesWithRole([attribute], role).length > 0;
  const listed = listedMacros(attribute);
  const removal = removeAttribute(attribute, context);
  const write = (text: string): Fix[] => {
    const isRepeated = item?.attributes.some(other => other !== attribute && isPlain(other, text));
    return fixOf(`Write \`#[${text}]\``, 'safe', isRepeated ? removal : replaceAttribute(attribute, context, text));
  };
  if (has('export')) return write('macro_export');
  if (item && has('reexport'))
    return fixOf(
      'Re-export with `pub use`',
      'safe',
      removal,
      importAfter(item, attribute, context, listed ?? [], 'pub'),
    );
  if (!has('use') || item?.shape.kind === 'macro-rules') return removalFix(attribute, context);
  if (!listed || item?.shape.kind !== 'extern-crate') return write('macro_use');
  const plain = listed.filter(({ ident, as }) => nameOf(ident.code) === as);
  const text = `macro_use(${plain.map(({ as }) => spellName(as)).join(', ')})`;
  if (plain.length === listed.length) return write(text);
  const renamed = listed.filter(each => !plain.includes(each));
  return fixOf(
    'Rename with `use .. as ..`',
    'safe',
    plain.length > 0 ? replaceAttribute(attribute, context, text) : removal,
    importAfter(item, attribute, context, renamed, ''),
  );
}

/** For `pub macro_rules!`. */
export function visibilityFixes(definition: MacroDefinition): Fix[] {
  const { crate, context, exported } = definition;
  const item = writtenItem(definition);
  if (!item) return [];
  const { start, end } = item.node.visibility;
  const visibility = textOf(spanIn(item.body, item.node.visibility));
  const isRoot = context.scope === crate.root;
  const takesUse =
    crate.target.edition > 2015 &&
    context.scope.kind === 'module' &&
    context.scope.declared(definition.name).length === 0;
  const withUse = (written: string): Edits => (takesUse ? givePath([definition], { visibility: written }) : []);
  const bare = setVisibility(item, '');
  if (exported !== NEVER) return fixOf('Remove the visibility', 'safe', bare, isRoot ? [] : withUse(visibility));
  const restricted = end - start > 1 ? visibility : 'pub(crate)';
  const within = fixOf(`Write \`${restricted} use\` after the definition`, 'safe', bare, withUse(restricted));
  if (restricted === visibility || !crate.canBeDependedOn) return within;
  const exporting = [exportMacro([definition]), bare, isRoot ? [] : withUse('pub')];
  return [...fixOf('Export it with `#[macro_export]`', 'unsafe', exporting), ...within];
}

function isPlain({ tokens, start, end, predicates }: Attribute, text: string): boolean {
  return predicates.length === 0 && end === start + 1 && tokens.text(start) === text;
}

/** Imports the macros from the `extern crate`, wherever the attribute applies. */
function importAfter(
  node: ItemNode,
  attribute: Attribute,
  context: WalkContext,
  macros: readonly ListedMacro[],
  visibility: string,
): Edit | undefined {
  const { crate, start } = context.scope;
  const { tokens, shape } = node;
  const item = writtenItem({ node, context });
  const condition = crate.conditionOf(attribute, context.condition);
  const attributes = cfgAttributes(crate, condition, start?.context.condition ?? ALWAYS, [context]);
  if (!item || !attributes || macros.length === 0) return undefined;
  const bound = spellName(tokens.name(tokens.code(shape.head + 1) === T.as ? shape.head + 2 : shape.head));
  const prefix = context.scope === crate.root ? bound : `self::${bound}`;
  const names = macros.map(({ ident, as }) => [...new Set([nameOf(ident.code), as])].map(spellName).join(' as '));
  const path = `${prefix}::${names.length > 1 ? `{${names.join(', ')}}` : names[0]}`;
  return insertAfter(item.span, importLines({ path, visibility, attributes }));
}
