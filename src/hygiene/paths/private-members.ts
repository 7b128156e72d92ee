/**
 * The private parts of a public type that a path can name: a tuple struct's constructor, and an associated item.
 *
 * Invariant: an associated item is judged only in an unconditional impl, without generics, in its type's own module.
 * Nothing but a trait can then have another item of that name.
 */
import { memoize } from '../../base/memoize.js';
import { NEVER } from '../../cfg/bdd.js';
import { routeOf } from '../../resolve/bindings.js';
import { readVisibility } from '../../resolve/collect/declare-items.js';
import { INERT_ATTRIBUTES } from '../../resolve/externs/std.js';
import type { Binding, ItemDeclaration } from '../../resolve/types.js';
import { bodyOf } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import { Grammar } from '../../syntax/grammar/grammar.js';
import { internAll, type Name } from '../../syntax/names.js';
import { itemContents, type ItemNode, type OutlineNode } from '../../syntax/outline.js';
import { nameOf } from '../../syntax/tokens.js';
import type { PathUse } from '../types.js';
import type { ResolvedSegments } from './resolved-segments.js';

/** The methods of the prelude's traits that a type may also have as its own. */
const PRELUDE_METHODS = new Set(
  internAll(
    'as_mut as_ref clamp clone clone_from cmp count default drop eq extend from from_iter ge gt into into_iter last le len ' +
      'lt map max min ne next nth partial_cmp size_hint to_owned to_string try_from try_into',
  ),
);

const known = new WeakMap<ItemNode, Set<Name>>();

export interface PrivateMember {
  readonly cause: 'tuple' | 'member';
  /** The segment that names it. */
  readonly index: number;
}

export function privateMemberOn(
  { path: { segments }, role }: PathUse,
  { first, steps, isComplete }: ResolvedSegments,
): PrivateMember | undefined {
  const types = steps.at(-1);
  const index = first + steps.length;
  if (!types || (role !== 'value' && role !== 'operand')) return undefined;
  if (isComplete)
    return role === 'value' && types.every(hasPrivateConstructor) ? { cause: 'tuple', index: index - 1 } : undefined;
  const isPrivate =
    index === segments.length - 1 && types.every(type => hasPrivateMember(type, nameOf(segments[index].code)));
  return isPrivate ? { cause: 'member', index } : undefined;
}

/** A tuple struct is a function only where all its fields are visible. */
function hasPrivateConstructor(binding: Binding): boolean {
  const item = declarationOf(binding);
  if (item?.node.shape.kind !== 'struct') return false;
  const { tokens, shape } = item.node;
  const grammar = new Grammar(tokens, shape.end);
  const fields = grammar.angles(shape.head + 1);
  if (tokens.code(fields) !== T.openParenthesis || tokens.next(fields) === fields + 2) return false;
  for (let start = fields + 1; !grammar.isEnd(start);) {
    if (tokens.code(start) === T.pound) return false;
    start = grammar.attributes(start);
    const end = grammar.visibility(start);
    if (readVisibility({ tokens, start, end }, item.context.scope) !== undefined) return true;
    start = Math.max(grammar.type(end), end) + 1;
    if (tokens.code(start - 1) !== T.comma) break;
  }
  return false;
}

function hasPrivateMember(binding: Binding, name: Name): boolean {
  const item = PRELUDE_METHODS.has(name) ? undefined : declarationOf(binding);
  return item !== undefined && memoize(known, item.node, () => privateMembersOf(item)).has(name);
}

/** Of an item of the linted crate that no attribute macro may rewrite. */
export function declarationOf(binding: Binding): ItemDeclaration | undefined {
  const origin = routeOf(binding).at(-1);
  return origin?.type === 'item' && origin.context.scope.crate.isLinted && origin.context.tentative === NEVER
    ? origin
    : undefined;
}

function privateMembersOf({ ident, context: { scope } }: ItemDeclaration): Set<Name> {
  const names = new Set<Name>();
  const isOnlyOne = scope.kind === 'module' && scope.declared(nameOf(ident.code)).length === 1;
  for (const node of (isOnlyOne ? bodyOf(scope)?.nodes : undefined) ?? []) {
    if (!isPlainItem(node) || node.shape.kind !== 'impl') continue;
    const { tokens, shape } = node;
    if (tokens.code(shape.head) !== ident.code || shape.body !== shape.head + 1) continue;
    for (const member of itemContents(node).filter(isPlainItem))
      if (readVisibility(member.visibility, scope) !== undefined) names.add(tokens.name(member.shape.head));
  }
  return names;
}

/** Under no `cfg`, and no attribute macro. */
function isPlainItem(node: OutlineNode): node is ItemNode {
  return (
    node.type === 'item' && node.attributes.every(({ code }) => code !== T.cfg && INERT_ATTRIBUTES.has(nameOf(code)))
  );
}
