import { RESULT } from '../../hygiene/paths/prelude.js';
import type { Crate } from '../../resolve/crate.js';
import type { Declaration } from '../../resolve/types.js';
import { T } from '../../syntax/codes.js';
import { Grammar } from '../../syntax/grammar/grammar.js';

/** `Result<T, E = Error> = core::result::Result<T, E>;`, with a space between tokens. */
const PLAIN_ALIAS =
  /^Result < (\w+) (?:= [^,]+ )?, (\w+) (?:= .+ )?> ?= (?::: )?(?:(?:core|std) :: )?result :: Result < \1 , \2 > ;$/;

/**
 * Whether the crate has a `Result` of its own that takes two arguments and is not the prelude's type. Its users may have
 * imported that one, and then a bare `Result<T, E>` in its macros means it.
 */
export function hasOtherResult(crate: Crate): boolean {
  crate.unread.wantAllIfMentioned(RESULT);
  crate.catchUp();
  return crate.modules.some(module => module.declared(RESULT).some(isOtherResult));
}

function isOtherResult({ type, node: { tokens, shape } }: Declaration): boolean {
  if (type !== 'item') return false;
  const parametersEnd = new Grammar(tokens, shape.end).angles(shape.head + 1);
  if (tokens.find(T.comma, shape.head, parametersEnd) >= parametersEnd) return false;
  if (shape.kind !== 'type') return true;
  const texts = Array.from({ length: shape.end - shape.head }, (_, offset) => tokens.text(shape.head + offset));
  return !PLAIN_ALIAS.test(texts.join(' '));
}
