/** Moves a `#[macro_use] extern crate` to the crate root, under the `cfg`s of the modules that it leaves. */
import type { Fix } from '../../base/edit.js';
import { textOf } from '../../base/source-file.js';
import { ALWAYS } from '../../cfg/bdd.js';
import type { MacroUse } from '../../resolve/types.js';
import { bodyOf, writtenItem } from '../../resolve/written.js';
import { spellName } from '../../syntax/codes.js';
import { nameOf } from '../../syntax/tokens.js';
import { addAttributes, removeAttribute } from '../edits/attributes.js';
import { cfgAttributes } from '../edits/conditions.js';
import { insertFirst, removeItem } from '../edits/items.js';
import { fixOf, type Edits } from './fixes.js';

export function moveToRoot({ attribute, condition, context, subject }: MacroUse): Fix[] {
  const { crate } = context.scope;
  const item = subject.type === 'extern-crate' ? writtenItem(subject) : undefined;
  if (!item || subject.type !== 'extern-crate') return [];
  const { crateName, ident, node } = subject;
  // Paths may rely on the item where it is, if it is public, renames the crate, or is how edition 2015 finds it.
  const stays =
    crate.target.edition === 2015 || ident.code !== crateName.code || node.visibility.start < node.visibility.end;
  const removal = stays ? removeAttribute(attribute, context) : removeItem(item);
  const text = `#[${textOf(crate.session.sources.rangeSpan(attribute))}]`;
  const atRoot = crate.externCrates.find(
    other => other.context.scope === crate.root && other.crateName.code === crateName.code,
  );
  let addition: Edits = [];
  if (!atRoot) {
    const body = bodyOf(crate.root);
    const cfgs = cfgAttributes(crate, condition, crate.root.start?.context.condition ?? ALWAYS, [context]);
    addition = body && cfgs && insertFirst(body, [...cfgs, text, `extern crate ${spellName(nameOf(crateName.code))};`]);
  } else if (!crate.macroUses.some(use => use.subject === atRoot)) {
    const existing = writtenItem(atRoot);
    addition = existing && addAttributes(existing, [text]);
  }
  return fixOf('Move `#[macro_use]` to the crate root', 'unsafe', removal, addition);
}
