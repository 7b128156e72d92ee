import type { Crate } from '../../resolve/crate.js';
import { isPrimitiveType } from '../../resolve/externs/std-items.js';
import type { Ident } from '../../syntax/paths.js';
import { Kind, kindOf, nameOf, spell } from '../../syntax/tokens.js';

const SELF_TYPE = spell(Kind.Identifier, 'Self');

/**
 * Whether a path in code that starts with the word is ours to judge. `Self::Item` takes types; rustc falls back on the
 * primitive type when `str::from_utf8` fails in a module; and another crate's `$crate` is that crate's to get right.
 */
export function isJudgedStart(crate: Crate, { code }: Ident): boolean {
  if (kindOf(code) === Kind.DollarCrate) return nameOf(code) === crate.number;
  return code !== SELF_TYPE && !isPrimitiveType(nameOf(code));
}
