/** Reads `#[doc(hidden)]`. */
import type { Step } from '../resolve/types.js';
import { hasAttribute, type Attribute } from '../syntax/attributes.js';
import { T } from '../syntax/codes.js';

/** Under a `cfg_attr` too. */
export function isHidden(attributes: readonly Attribute[]): boolean {
  return hasAttribute(attributes, T.doc, T.hidden);
}

export function isAlwaysHidden(attributes: readonly Attribute[]): boolean {
  return isHidden(attributes.filter(({ predicates }) => predicates.length === 0));
}

/** The attributes of the item or import, and for a module those at the top of its file. */
export function attributesOf(step: Step): readonly Attribute[] {
  if (!('node' in step)) return [];
  const isModule = step.type === 'item' && step.entity.type === 'scope' && step.entity.start;
  const { enclosing } = step.context;
  const inner = isModule && enclosing && !enclosing.node && enclosing !== step.context.scope.start?.context.enclosing;
  return inner ? [...step.node.attributes, ...enclosing.attributes] : step.node.attributes;
}
