/** Deriving one place from another, and reading what encloses it. */
import { ALWAYS, NEVER, type Condition } from '../cfg/bdd.js';
import { attributeList, type Attribute } from '../syntax/attributes.js';
import { T } from '../syntax/codes.js';
import { pathText, readPath } from '../syntax/paths.js';
import type { Expansion, Place } from './types.js';

/** Written out, not spread, so that all places share one shape. */
export function derive(place: Place, changes: Partial<Place>): Place {
  return {
    scope: changes.scope ?? place.scope,
    condition: changes.condition ?? place.condition,
    tentative: changes.tentative ?? place.tentative,
    expansion: changes.expansion ?? place.expansion,
    lane: changes.lane ?? place.lane,
    enclosing: changes.enclosing ?? place.enclosing,
    source: changes.source ?? place.source,
  };
}

export function under(place: Place, condition: Condition): Place {
  return condition === place.condition ? place : derive(place, { condition });
}

/** Where the code is compiled as it is written. */
export function certain(place: Place): Condition {
  return place.tentative === NEVER ? place.condition : place.scope.crate.bdd.without(place.condition, place.tentative);
}

/** The attributes of the node at the place and of all around it, the innermost first. */
export function* enclosingAttributes(place: Place): Generator<Attribute> {
  for (let { enclosing } = place; enclosing; enclosing = enclosing.parent) yield* enclosing.attributes.toReversed();
}

/** Where the nearest lint attribute that applies, or else the manifest, allows one of rustc's or clippy's lints. */
export function whereAllowed(place: Place, ...lints: string[]): Condition {
  const { crate } = place.scope;
  const { bdd } = crate;
  let allowed = NEVER;
  let open = ALWAYS;
  for (const attribute of enclosingAttributes(place)) {
    const allows = attribute.code === T.allow || attribute.code === T.expect;
    if (!allows && !['warn', 'deny', 'forbid'].includes(pathText(attribute.path))) continue;
    const named = attributeList(attribute)?.map(({ tokens, start, end }) => pathText(readPath(tokens, start, end)));
    if (!named?.some(lint => lints.includes(lint))) continue;
    const applies = crate.conditionOf(attribute, open);
    if (allows) allowed = bdd.or(allowed, applies);
    open = bdd.without(open, applies);
    if (open === NEVER) return allowed;
  }
  return lints.some(lint => crate.owner.allowedLints.has(lint)) ? bdd.or(allowed, open) : allowed;
}

/** In some configuration, which shows that the author knows of the lint. */
export function allowsLint(place: Place, ...lints: string[]): boolean {
  return place.scope.crate.bdd.and(place.condition, whereAllowed(place, ...lints)) !== NEVER;
}

/** Whether `inner` is `outer` or lies within it. `undefined` is the written code, within which everything lies. */
export function isWithin(inner: Expansion | undefined, outer: Expansion | undefined): boolean {
  let expansion = inner;
  while (expansion && expansion.depth > (outer?.depth ?? 0)) expansion = expansion.parent;
  return expansion === outer;
}
