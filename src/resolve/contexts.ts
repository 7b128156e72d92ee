/** Deriving one place from another, and reading what encloses it. */
import { ALWAYS, NEVER, type Condition } from '../cfg/bdd.js';
import { attributeList, type Attribute } from '../syntax/attributes.js';
import { T } from '../syntax/codes.js';
import { pathText, readPath } from '../syntax/paths.js';
import type { Crate } from './crate.js';
import type { Expansion, WalkContext } from './types.js';

/** Written out, not spread, so that all places share one shape. */
export function derive(context: WalkContext, changes: Partial<WalkContext>): WalkContext {
  return {
    scope: changes.scope ?? context.scope,
    condition: changes.condition ?? context.condition,
    tentative: changes.tentative ?? context.tentative,
    expansion: changes.expansion ?? context.expansion,
    lane: changes.lane ?? context.lane,
    enclosing: changes.enclosing ?? context.enclosing,
    source: changes.source ?? context.source,
  };
}

export function under(context: WalkContext, condition: Condition): WalkContext {
  return condition === context.condition ? context : derive(context, { condition });
}

/** Where the code is compiled as it is written. */
export function certain(context: WalkContext): Condition {
  return context.tentative === NEVER
    ? context.condition
    : context.scope.crate.bdd.without(context.condition, context.tentative);
}

/** The finding on that call says that the check ended there, so what its expansion had made by then is not judged. */
export function isBelowStoppedCall({ expansion }: WalkContext): boolean {
  return expansion?.spent.isStopped === true;
}

/** Where, within a condition, code that has these attributes is compiled. */
export function whereCompiled(crate: Crate, attributes: readonly Attribute[], within: Condition): Condition {
  const { bdd } = crate;
  let condition = within;
  for (const attribute of attributes) {
    const predicate = attribute.code === T.cfg ? attributeList(attribute)?.[0] : undefined;
    if (predicate)
      condition = bdd.and(condition, bdd.choose(crate.conditionOf(attribute), crate.evaluate(predicate), ALWAYS));
  }
  return condition;
}

/** The attributes of the node at the place and of all around it, the innermost first. */
export function* enclosingAttributes(context: WalkContext): Generator<Attribute> {
  for (let { enclosing } = context; enclosing; enclosing = enclosing.parent) yield* enclosing.attributes.toReversed();
}

/** Where the nearest lint attribute that applies, or else the manifest, allows one of rustc's or clippy's lints. */
export function whereAllowed(context: WalkContext, ...lints: string[]): Condition {
  const { crate } = context.scope;
  const { bdd } = crate;
  let allowed = NEVER;
  let open = ALWAYS;
  for (const attribute of enclosingAttributes(context)) {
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
export function allowsLint(context: WalkContext, ...lints: string[]): boolean {
  return context.scope.crate.bdd.and(context.condition, whereAllowed(context, ...lints)) !== NEVER;
}

/** Whether `inner` is `outer` or lies within it. `undefined` is the written code, within which everything lies. */
export function isWithin(inner: Expansion | undefined, outer: Expansion | undefined): boolean {
  let expansion = inner;
  while (expansion && expansion.depth > (outer?.depth ?? 0)) expansion = expansion.parent;
  return expansion === outer;
}
