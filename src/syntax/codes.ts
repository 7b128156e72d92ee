/** The tokens that the grammar names. */
import { internAll, nameText, type Name } from './names.js';
import { codeOf, Kind, kindOf, nameOf, spell, type TokenCode } from './tokens.js';

const word = (text: string): TokenCode => spell(Kind.Identifier, text);
const punctuation = (text: string): TokenCode => spell(Kind.Punctuation, text);
const fragment = (specifier: string): TokenCode => spell(Kind.Fragment, specifier);

export const T = {
  as: word('as'),
  async: word('async'),
  auto: word('auto'),
  await: word('await'),
  become: word('become'),
  box: word('box'),
  break: word('break'),
  const: word('const'),
  continue: word('continue'),
  crate: word('crate'),
  default: word('default'),
  dyn: word('dyn'),
  else: word('else'),
  enum: word('enum'),
  extern: word('extern'),
  false: word('false'),
  fn: word('fn'),
  for: word('for'),
  gen: word('gen'),
  if: word('if'),
  impl: word('impl'),
  in: word('in'),
  let: word('let'),
  loop: word('loop'),
  macro: word('macro'),
  macro_rules: word('macro_rules'),
  match: word('match'),
  mod: word('mod'),
  move: word('move'),
  mut: word('mut'),
  priv: word('priv'),
  pub: word('pub'),
  raw: word('raw'),
  ref: word('ref'),
  return: word('return'),
  safe: word('safe'),
  self: word('self'),
  static: word('static'),
  struct: word('struct'),
  super: word('super'),
  trait: word('trait'),
  true: word('true'),
  try: word('try'),
  type: word('type'),
  union: word('union'),
  unsafe: word('unsafe'),
  use: word('use'),
  where: word('where'),
  while: word('while'),
  yield: word('yield'),
  underscore: word('_'),

  all: word('all'),
  allow: word('allow'),
  any: word('any'),
  cfg: word('cfg'),
  cfg_attr: word('cfg_attr'),
  cfg_select: word('cfg_select'),
  derive: word('derive'),
  doc: word('doc'),
  expect: word('expect'),
  feature: word('feature'),
  hidden: word('hidden'),
  inline: word('inline'),
  local_inner_macros: word('local_inner_macros'),
  macro_export: word('macro_export'),
  macro_use: word('macro_use'),
  no_implicit_prelude: word('no_implicit_prelude'),
  not: word('not'),
  path: word('path'),
  test: word('test'),

  ampersand: punctuation('&'),
  andAnd: punctuation('&&'),
  arrow: punctuation('->'),
  at: punctuation('@'),
  bang: punctuation('!'),
  colon: punctuation(':'),
  comma: punctuation(','),
  dollar: punctuation('$'),
  dot: punctuation('.'),
  dotDot: punctuation('..'),
  dotDotDot: punctuation('...'),
  dotDotEquals: punctuation('..='),
  equals: punctuation('='),
  fatArrow: punctuation('=>'),
  greater: punctuation('>'),
  greaterEquals: punctuation('>='),
  less: punctuation('<'),
  lessMinus: punctuation('<-'),
  minus: punctuation('-'),
  or: punctuation('|'),
  orOr: punctuation('||'),
  pathSeparator: punctuation('::'),
  plus: punctuation('+'),
  pound: punctuation('#'),
  question: punctuation('?'),
  semicolon: punctuation(';'),
  shiftLeft: punctuation('<<'),
  shiftRight: punctuation('>>'),
  shiftRightEquals: punctuation('>>='),
  star: punctuation('*'),
  tilde: punctuation('~'),

  openParenthesis: spell(Kind.Open, '('),
  openBracket: spell(Kind.Open, '['),
  openBrace: spell(Kind.Open, '{'),
  closeParenthesis: spell(Kind.Close, ')'),
  closeBracket: spell(Kind.Close, ']'),
  closeBrace: spell(Kind.Close, '}'),
  closeFragment: codeOf(Kind.Close, 0),

  blockFragment: fragment('block'),
  exprFragment: fragment('expr'),
  itemFragment: fragment('item'),
  literalFragment: fragment('literal'),
  metaFragment: fragment('meta'),
  patFragment: fragment('pat'),
  pathFragment: fragment('path'),
  stmtFragment: fragment('stmt'),
  tyFragment: fragment('ty'),
  visFragment: fragment('vis'),
} as const;

/** Names are numbered as they are met, so one comparison tells that most words are none of the above. */
export const LAST_NAMED: TokenCode = Math.max(...Object.values(T));

/** The codes of the tokens in a list that spaces separate. */
export function codeSet(kind: Kind, spellings: string): ReadonlySet<TokenCode> {
  return new Set(internAll(spellings).map(name => codeOf(kind, name)));
}

/** Reserved in every edition, and not allowed in a path. `async`, `dyn`, `try` and `gen` are names in 2015. */
const RESERVED = codeSet(
  Kind.Identifier,
  '_ abstract as become box break const continue do else enum extern false final fn for if impl in let loop macro ' +
    'match mod move mut override priv pub ref return static struct trait true type typeof unsafe unsized use virtual ' +
    'where while yield',
);
const LAST_RESERVED = Math.max(...RESERVED);
const RESERVED_IN_LATER_EDITIONS = codeSet(Kind.Identifier, 'async await dyn gen try');

export function isReserved(code: TokenCode): boolean {
  return code <= LAST_RESERVED && RESERVED.has(code);
}

export function isPathSegment(code: TokenCode): boolean {
  const kind = kindOf(code);
  return kind === Kind.Identifier ? !isReserved(code) : kind === Kind.RawIdentifier || kind === Kind.DollarCrate;
}

/** `crate`, `$crate`, `self` or `super`. */
export function isPathKeyword(code: TokenCode): boolean {
  return code === T.crate || code === T.self || code === T.super || kindOf(code) === Kind.DollarCrate;
}

/** The name as source code must spell it, with `r#` if some edition reserves it. */
export function spellName(name: Name): string {
  const code = codeOf(Kind.Identifier, name);
  const needsEscape = name !== nameOf(T.underscore) && (isReserved(code) || RESERVED_IN_LATER_EDITIONS.has(code));
  return (needsEscape ? 'r#' : '') + nameText(name);
}
