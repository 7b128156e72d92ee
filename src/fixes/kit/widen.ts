/** Making a name visible further. */
import type { Edit } from '../../base/edit.js';
import type { Scope } from '../../resolve/scope.js';
import type { Declaration } from '../../resolve/types.js';
import { writtenItem } from '../../resolve/written.js';
import { hasAttribute } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import { pathText } from '../../syntax/paths.js';
import { addAttributes, replaceAttribute } from '../edits/attributes.js';
import { changeImport } from '../edits/import-leaves.js';
import { setDeclaredVisibility } from '../edits/visibility.js';
import { allEdits } from './edits.js';

export const DOC_HIDDEN = '#[doc(hidden)]';

/**
 * Gives one name the visibility, wherever that is written:
 *
 *     pub(crate) fn f() {}
 *     pub(crate) use a::f;    // it leaves the list that it shared with other names
 *     #[macro_v(pub(crate))] macro_rules! m { .. }
 *
 * `isHidden` also keeps it out of the documentation.
 */
export function widen(declaration: Declaration, visibility: string, { isHidden = false } = {}): Edit[] | undefined {
  const hides = isHidden && !hasAttribute(declaration.node.attributes, T.doc, T.hidden);
  if (hides && declaration.type === 'import')
    return changeImport(declaration, { visibility, attributes: [DOC_HIDDEN] });
  const edits = setAttributeVisibility(declaration, visibility) ?? setDeclaredVisibility(declaration, visibility);
  const item = writtenItem(declaration);
  if (!hides || !edits || !item) return edits;
  const [widening] = edits;
  const hiding = addAttributes(item, [DOC_HIDDEN]);
  // Two insertions at one offset have no order.
  return hiding.span.start === widening.span.start
    ? [{ span: widening.span, text: hiding.text + widening.text }]
    : [hiding, widening];
}

/** Widens each `mod` on the module's path that keeps out one of the viewers. `undefined` stands for another crate. */
export function openPath(module: Scope, viewers: readonly (Scope | undefined)[]): Edit[] | undefined {
  const closed = new Set([...new Set(viewers)].flatMap(viewer => module.closedTo(viewer)));
  const visibility = viewers.includes(undefined) ? 'pub' : 'pub(crate)';
  return allEdits([...closed].map(declaration => widen(declaration, visibility)));
}

function setAttributeVisibility(declaration: Declaration, visibility: string): Edit[] | undefined {
  const entity = declaration.type === 'item' ? declaration.entity : undefined;
  const attribute = entity?.type === 'macro' && entity.form === 'rules' ? entity.scopedBy?.attribute : undefined;
  return (
    attribute &&
    allEdits(replaceAttribute(attribute, declaration.context, `${pathText(attribute.path)}(${visibility})`))
  );
}
