/** Repairs that add one attribute. */
import type { Fix } from '../../base/edit.js';
import type { Field } from '../../hygiene/checks/private-fields.js';
import type { Crate } from '../../resolve/crate.js';
import type { Declaration } from '../../resolve/types.js';
import { writtenItem } from '../../resolve/written.js';
import type { Emitted } from '../../syntax/body/types.js';
import { identText, readUseTree } from '../../syntax/paths.js';
import { addAttributes } from '../edits/attributes.js';
import { changeImport } from '../edits/import-leaves.js';
import { indentAt, insertBefore, startsLine } from '../edits/layout.js';
import { DOC_HIDDEN } from '../kit/widen.js';

/** An import leaves the list that it shares with others. */
export function addItemAttribute(declaration: Declaration, attribute: string, safety: Fix['safety']): Fix[] {
  const item = writtenItem(declaration);
  const { tokens, shape, end } = declaration.node;
  const isListed = declaration.type === 'import' && readUseTree(tokens, shape.head, end - 1).length > 1;
  const edits = isListed
    ? changeImport(declaration, { attributes: [attribute] })
    : item && [addAttributes(item, [attribute])];
  return edits ? [{ title: `Add \`${attribute}\``, safety, edits }] : [];
}

/** Only where the rule itself writes the item: another macro's matcher may have no room for an attribute. */
export function allowUnused(crate: Crate, { range: { tokens, start }, isInPlace }: Emitted): Fix[] {
  if (!isInPlace) return [];
  const edit = insertBefore(crate.session.sources.tokenSpan(tokens, start), ['#[allow(unused)]']);
  return [{ title: 'Add `#[allow(unused)]`', safety: 'safe', edits: [edit] }];
}

/** Not where a macro wrote the struct, since its other expansions would change too. */
export function publishField(crate: Crate, { ident, visibility: { tokens, start } }: Field): Fix[] {
  if (tokens !== crate.session.sources.fileAt(ident.position).tokens) return [];
  const { file, start: from } = crate.session.sources.tokenSpan(tokens, start);
  const gap = startsLine(file, from) ? `\n${indentAt(file, from)}` : ' ';
  const edit = { span: { file, start: from, end: crate.spanOf(ident).start }, text: `${DOC_HIDDEN}${gap}pub ` };
  return [{ title: `Make \`${identText(ident)}\` a public, hidden field`, safety: 'unsafe', edits: [edit] }];
}
