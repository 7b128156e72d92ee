/** Fragment specifiers: what each may begin with, where it ends, and how it is wrapped when transcribed. */
import { isSlipOf } from '../base/slips.js';
import type { Edition } from '../cargo/types.js';
import { T } from '../syntax/codes.js';
import { canBeginExpression, type Grammar } from '../syntax/grammar/grammar.js';
import { canBeginPattern, canBeginType, NO_MATCH } from '../syntax/grammar/type-grammar.js';
import { Kind, kindOf, type TokenCode, type Tokens } from '../syntax/tokens.js';

/** The invisible group that keeps a transcribed fragment in one piece; 0 for those that stay plain tokens. */
export const FRAGMENT_GROUPS = {
  block: T.blockFragment,
  expr: T.exprFragment,
  expr_2021: T.exprFragment,
  ident: 0,
  item: T.itemFragment,
  lifetime: 0,
  literal: T.literalFragment,
  meta: T.metaFragment,
  pat: T.patFragment,
  pat_param: T.patFragment,
  path: T.pathFragment,
  stmt: T.stmtFragment,
  tt: 0,
  ty: T.tyFragment,
  vis: T.visFragment,
} as const;

export type FragmentSpecifier = keyof typeof FRAGMENT_GROUPS;

export function isFragmentSpecifier(text: string): text is FragmentSpecifier {
  return Object.hasOwn(FRAGMENT_GROUPS, text);
}

/** Whether an unknown specifier is a mistake for a known one, as `exp` and `type` are. `expr_2027` may be a newer one. */
export function isMistakenSpecifier(text: string): boolean {
  const isLonger = (known: string): boolean => text.startsWith(known) && text[known.length] !== '_';
  return Object.keys(FRAGMENT_GROUPS).some(known => isSlipOf(text, known) || isLonger(known) || known.startsWith(text));
}

/** rustc commits to a fragment on this test alone; it decides between rules, and between the ways through one. */
export function mayBeginFragment(
  specifier: FragmentSpecifier,
  tokens: Tokens,
  index: number,
  edition: Edition,
): boolean {
  const code = tokens.code(index);
  const kind = kindOf(code);
  if (kind === Kind.Close) return false;
  switch (specifier) {
    case 'tt':
    case 'item':
    case 'stmt':
      return true;
    case 'ident':
      return isWord(kind) && code !== T.underscore;
    case 'expr':
    case 'expr_2021':
      if (code === T.const || code === T.underscore) return specifier === 'expr' && edition >= 2024;
      return code !== T.let && (kind === Kind.DocText || canBeginExpression(code));
    case 'ty':
      return canBeginType(code);
    case 'lifetime':
      return kind === Kind.Lifetime;
    case 'literal':
      return code === T.minus || isLiteral(tokens, index);
    case 'block':
      return (
        code === T.openBrace ||
        code === T.blockFragment ||
        ((code === T.exprFragment || code === T.stmtFragment) && tokens.code(index + 1) === T.openBrace)
      );
    case 'pat':
    case 'pat_param':
      return canBeginPattern(code) || (code === T.or && takesAlternatives(specifier, edition));
    case 'path':
    case 'meta':
      return isWord(kind) || code === T.pathSeparator || mayHoldPath(code);
    case 'vis':
      return code === T.comma || isWord(kind) || kind === Kind.Fragment || canBeginType(code);
  }
}

/** The index after the fragment, or `NO`. */
export function fragmentEnd(specifier: FragmentSpecifier, grammar: Grammar, index: number, edition: Edition): number {
  const { tokens } = grammar;
  switch (specifier) {
    case 'tt':
    case 'ident':
    case 'lifetime':
    case 'block':
      return tokens.next(index);
    case 'literal':
      if (tokens.code(index) !== T.minus) return tokens.next(index);
      return isLiteral(tokens, index + 1) ? tokens.next(index + 1) : NO_MATCH;
    case 'expr':
    case 'expr_2021':
      return grammar.expression(index);
    case 'ty':
      return grammar.type(index);
    case 'pat':
    case 'pat_param':
      return grammar.pattern(index, takesAlternatives(specifier, edition));
    case 'path':
      return tokens.kind(index) === Kind.Fragment ? tokens.next(index) : grammar.path(index, true);
    case 'meta':
      return grammar.meta(index);
    case 'vis':
      return grammar.visibility(index);
    case 'item':
      return grammar.item(index);
    case 'stmt':
      return grammar.statement(index);
  }
}

function takesAlternatives(specifier: FragmentSpecifier, edition: Edition): boolean {
  return specifier === 'pat' && edition >= 2021;
}

function isWord(kind: Kind): boolean {
  return kind === Kind.Identifier || kind === Kind.RawIdentifier || kind === Kind.DollarCrate;
}

function mayHoldPath(code: TokenCode): boolean {
  return (
    kindOf(code) === Kind.Fragment && code !== T.itemFragment && code !== T.blockFragment && code !== T.visFragment
  );
}

/** An expression fragment counts when it holds nothing but a literal. */
function isLiteral(tokens: Tokens, index: number): boolean {
  const code = tokens.code(index);
  if (code !== T.exprFragment) {
    return (
      kindOf(code) === Kind.Literal ||
      kindOf(code) === Kind.DocText ||
      code === T.true ||
      code === T.false ||
      code === T.literalFragment
    );
  }
  const inner = tokens.code(index + 1) === T.minus ? index + 2 : index + 1;
  return isLiteral(tokens, inner) && tokens.next(inner) === tokens.next(index) - 1;
}
