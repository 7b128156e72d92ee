/** The names that code has without importing them. */
import { isPrimitiveType, preludeItem } from '../../resolve/externs/std-items.js';
import { CORE_PRELUDE, STD_PRELUDE } from '../../resolve/externs/std.js';
import type { PathUse } from '../../syntax/body/types.js';
import { intern, nameText, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';

export const RESULT = intern('Result');

const SELF_TYPE = intern('Self');

/** `u8`, `str` and their like, or `Self`: no `use` is needed for them. */
export function isPrimitive(name: Name): boolean {
  return name === SELF_TYPE || isPrimitiveType(name);
}

/** The path of a name in the prelude of any edition, in the smallest of `core`, `alloc` and `std` that has it. */
export function preludePathOf(name: Name, namespaces: readonly Namespace[]): string[] | undefined {
  const item = preludeItem(name, 2024);
  if (item && namespaces.includes(item.namespace)) return [item.needsStd ? 'alloc' : 'core', ...item.path.split('::')];
  if (!namespaces.includes(Namespace.Macro) || !STD_PRELUDE.has(name)) return undefined;
  const text = nameText(name);
  return [CORE_PRELUDE.has(name) ? 'core' : text === 'vec' || text === 'format' ? 'alloc' : 'std', text];
}

/** `Result<T, E>`, which a caller's own `type Result<T>` breaks. With one argument it can only mean such an alias. */
export function isPreludeResult({ path, argumentCount }: PathUse<unknown>): boolean {
  return isBare(path) && argumentCount === 2 && nameOf(path.segments[0].code) === RESULT;
}
