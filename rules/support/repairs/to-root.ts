/** Moves a `#[macro_use] extern crate` to the crate root, under the `cfg`s of the modules that it leaves. */
import { ALWAYS } from '../../../src/cfg/bdd.js';
import type { MacroUse } from '../../../src/resolve/model.js';
import { addAttributes, removeAttribute } from '../../../src/rewrite/attributes.js';
import { cfgAttributes } from '../../../src/rewrite/conditions.js';
import { insertFirst, removeItem } from '../../../src/rewrite/items.js';
import { bodyOf, writtenItem } from '../../../src/rewrite/written.js';
import { spellName } from '../../../src/syntax/codes.js';
import type { Fix } from '../../../src/syntax/edit.js';
import { textOf } from '../../../src/syntax/source-file.js';
import { nameOf } from '../../../src/syntax/tokens.js';
import { fixOf, type Edits } from './fixes.js';

export function moveToRoot({ attribute, condition, place, subject }: MacroUse): Fix[] {
  const { crate } = place.scope;
  const item = subject.type === 'extern-crate' ? writtenItem(subject) : undefined;
  if (!item || subject.type !== 'extern-crate') return [];
  const { crateName, word, node } = subject;
  // Paths may rely on the item where it is, if it is public, renames the crate, or is how edition 2015 finds it.
  const stays =
    crate.target.edition === 2015 || word.code !== crateName.code || node.visibility.start < node.visibility.end;
  const removal = stays ? removeAttribute(attribute, place) : removeItem(item);
  const text = `#[${textOf(crate.session.sources.rangeSpan(attribute))}]`;
  const atRoot = crate.externCrates.find(
    other => other.place.scope === crate.root && other.crateName.code === crateName.code,
  );
  let addition: Edits = [];
  if (!atRoot) {
    const body = bodyOf(crate.root);
    const cfgs = cfgAttributes(crate, condition, crate.root.start?.place.condition ?? ALWAYS, [place]);
    addition = body && cfgs && insertFirst(body, [...cfgs, text, `extern crate ${spellName(nameOf(crateName.code))};`]);
  } else if (!crate.macroUses.some(use => use.subject === atRoot)) {
    const existing = writtenItem(atRoot);
    addition = existing && addAttributes(existing, [text]);
  }
  return fixOf('Move `#[macro_use]` to the crate root', 'unsafe', removal, addition);
}
