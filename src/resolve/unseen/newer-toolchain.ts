/** The user's toolchain may be newer than the tables, and have macros, attributes and syntax that they lack. */
import { isSlipOf } from '../../base/slips.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { attributeList } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import { nameText, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { identText, lastIdent, type Ident } from '../../syntax/paths.js';
import { UNSTABLE_FEATURES } from '../../syntax/std/features.generated.js';
import { STD_MODULES } from '../../syntax/std/tables.generated.js';
import { nameOf } from '../../syntax/tokens.js';
import { enclosingAttributes } from '../contexts.js';
import type { Crate } from '../crate.js';
import { isStdMacro, stdMacros } from '../externs/std.js';
import type { Gap, Query } from '../lookup/lookup.js';
import type { Binding } from '../types.js';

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
export function mayBeNewerMacro(crate: Crate, query: Query, { container, ident, namespace }: Gap): boolean {
  if (namespace !== Namespace.Macro) return false;
  if (container?.type === 'external') return mayBeNewerModule(crate, query, query.path.segments.length - 1);
  if (container?.type !== 'std-module') return false;
  const isMisspelt = (known: Name): boolean => isSlipOf(identText(ident), nameText(known));
  return !isStdMacro(nameOf(ident.code)) && ![...stdMacros(container).keys()].some(isMisspelt);
}

/** For a path whose first `length` segments lead to something in the standard library that the table lacks. */
export function mayBeNewerModule(crate: Crate, query: Query, length: number): boolean {
  const { root, segments } = query.path;
  const resolve = (end: number): readonly Binding[] =>
    crate.lookup.resolve({ ...query, namespace: Namespace.Type, path: { root, segments: segments.slice(0, end) } })
      .bindings;
  let end = length;
  while (end > 1 && resolve(end - 1).some(({ entity }) => entity.type === 'external')) end--;
  return (end > 0 ? resolve(end) : []).some(binding => isUnlistedModule(binding, segments[end - 1]));
}

function isUnlistedModule({ entity, step, source, qualifier }: Binding, ident: Ident): boolean {
  if (entity.type !== 'external') return false;
  if (source && step.type === 'import')
    return isUnlistedModule(source, step.leaf.binding ? lastIdent(step.leaf.path) : ident);
  const parent = qualifier?.entity;
  const typed = identText(ident);
  if (parent?.type !== 'std-module' || !/^[a-z]/.test(typed)) return false;
  const below = (path: string): string => path.replace(/^\w+/, '');
  return !Object.keys(STD_MODULES).some(path => {
    const split = path.lastIndexOf('::');
    const isSibling = split > 0 && below(path.slice(0, split)) === below(parent.path);
    return isSibling && (path.slice(split + 2) === typed || isSlipOf(typed, path.slice(split + 2)));
  });
}
