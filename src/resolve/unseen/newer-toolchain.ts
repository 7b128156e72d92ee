/** The user's toolchain may be newer than the tables, and have macros, attributes and syntax that they lack. */
import { isSlipOf } from '../../base/slips.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { attributeList } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import { nameText } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { UNSTABLE_FEATURES } from '../../syntax/std/features.generated.js';
import { STD_MODULES } from '../../syntax/std/tables.generated.js';
import { nameOf } from '../../syntax/tokens.js';
import { enclosingAttributes } from '../contexts.js';
import type { Crate } from '../crate.js';
import { isStdMacro, stdMacros } from '../externs/std.js';
import type { Gap } from '../lookup/lookup.js';

/** Where the crate has a `#![feature(..)]` that the table does not know, and which may bring anything. */
export function underUnknownFeature(crate: Crate): Condition {
  let condition = NEVER;
  for (const attribute of crate.root.start ? enclosingAttributes(crate.root.start.context) : []) {
    const features = attribute.code === T.feature ? attributeList(attribute) : undefined;
    if (features?.some(({ tokens, start }) => !` ${UNSTABLE_FEATURES} `.includes(` ${tokens.text(start)} `)))
      condition = crate.bdd.or(condition, crate.conditionOf(attribute));
  }
  return condition;
}

/**
 * Whether what is missing from a module of the standard library may have been added since: `std::newer!` and
 * `std::newer::m!`. Not `std::prinltn!`, nor a known name in the wrong place, as `core::vec!` is.
 */
export function mayBeNewerMember({ container, ident, namespace }: Gap): boolean {
  if (container?.type !== 'std-module') return false;
  const name = nameOf(ident.code);
  const typed = nameText(name);
  if (namespace === Namespace.Macro)
    return !isStdMacro(name) && ![...stdMacros(container).keys()].some(known => isSlipOf(typed, nameText(known)));
  const below = container.path.replace(/^\w+/, '');
  return !Object.keys(STD_MODULES).some(path => {
    const split = path.lastIndexOf('::');
    const isSibling = split > 0 && path.slice(0, split).replace(/^\w+/, '') === below;
    return isSibling && (path.slice(split + 2) === typed || isSlipOf(typed, path.slice(split + 2)));
  });
}
