/** The attributes that need no import. */
import { internAll, type Name } from '../names.js';
import { BUILTIN_ATTRIBUTES, STD_PRELUDE_MACROS } from './tables.generated.js';

const INERT = new Set(internAll(BUILTIN_ATTRIBUTES));
const PRELUDE_ATTRIBUTES = new Set(internAll(STD_PRELUDE_MACROS.attribute ?? ''));
const TOOLS = new Set(internAll('rustfmt clippy diagnostic miri rust_analyzer'));

/** Whether the name starts a tool attribute, as `rustfmt` does in `#[rustfmt::skip]`. */
export function isTool(name: Name): boolean {
  return TOOLS.has(name);
}

/** The compiler's own, which is no macro: `#[inline]`. */
export function isInertAttribute(name: Name): boolean {
  return INERT.has(name);
}

/** A macro of the standard prelude: `#[test]`. */
export function isPreludeAttribute(name: Name): boolean {
  return PRELUDE_ATTRIBUTES.has(name);
}
