/**
 * Stand-ins for what a caller passes.
 *
 * Invariant: a placeholder is an identifier that no source can spell, so it matches fragments and never a keyword.
 */
import { Kind, spell, type TokenCode, type TokenRange } from '../tokens.js';

/** An identifier, or the contents of a fragment. */
export const NAME = spell(Kind.Identifier, '$name');
/** One token tree, which may be an operator or a group. */
export const TREE = spell(Kind.Identifier, '$tree');
/** Any number of token trees. */
export const TREES = spell(Kind.Identifier, '$trees');

export function isPlaceholder(code: TokenCode): boolean {
  return code === NAME || isWildcard(code);
}

export function isWildcard(code: TokenCode): boolean {
  return code === TREE || code === TREES;
}

export function hasPlaceholder({ tokens, start, end }: TokenRange): boolean {
  for (let index = start; index < end; index++) if (isPlaceholder(tokens.code(index))) return true;
  return false;
}
