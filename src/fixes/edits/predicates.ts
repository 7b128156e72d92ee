/** The configuration predicates that a crate's source and manifest offer as words for a condition. */
import { distinct } from '../../base/groups.js';
import type { Condition } from '../../cfg/bdd.js';
import { operandsOf, predicateText } from '../../cfg/predicate-text.js';
import { enclosingAttributes } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import type { WalkContext } from '../../resolve/types.js';
import { attributeList } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import { cfgSelectArms } from '../../syntax/std/builtin-macros.js';
import { Kind, unwrapFragments, type TokenRange, type Tokens } from '../../syntax/tokens.js';

export interface Predicate {
  readonly text: string;
  readonly holds: Condition;
}

/** Those of the `cfg`s and `cfg_attr`s around the places, each followed by its parts. */
export function predicatesAround(crate: Crate, contexts: readonly WalkContext[]): Predicate[] {
  return contexts
    .filter(context => context.scope.crate.owner === crate.owner)
    .flatMap(context => [...enclosingAttributes(context)])
    .flatMap(attribute => [
      ...attribute.predicates,
      ...(attribute.code === T.cfg ? (attributeList(attribute) ?? []) : []),
    ])
    .flatMap(range => withParts(crate, range));
}

const vocabularies = new WeakMap<Crate, Predicate[]>();

/** All that the crate's files have, and its features; the shortest first. */
export function vocabularyOf(crate: Crate): Predicate[] {
  const known = vocabularies.get(crate);
  if (known) return known;
  const { owner, session } = crate;
  const features = [...owner.features.keys()].map(feature => ({
    text: `feature = "${feature}"`,
    holds: session.configurations.feature(owner, feature),
  }));
  const written = [...crate.files.keys()].flatMap(({ tokens }) => [...writtenPredicates(tokens)]);
  const spelled = distinct(written, codesOf).flatMap(range => withParts(crate, range));
  const builtIn = [
    { text: 'test', holds: crate.test },
    { text: 'doc', holds: session.configurations.option(owner, 'doc', undefined) },
  ];
  const vocabulary = distinct([...builtIn, ...features, ...spelled], ({ text }) => text);
  vocabularies.set(crate, vocabulary);
  return vocabulary.sort((first, second) => first.text.length - second.text.length);
}

/** A key that is sooner made than the text. A few spellings make up thousands of attributes. */
function codesOf({ tokens, start, end }: TokenRange): string {
  let key = '';
  for (let index = start; index < end; index++) key += ` ${tokens.code(index)}`;
  return key;
}

function* writtenPredicates(tokens: Tokens): Generator<TokenRange> {
  for (const index of [T.cfg, T.cfg_attr, T.cfg_select].flatMap(code => tokens.indicesOf(code)).sort((a, b) => a - b)) {
    const open = tokens.code(index + 1) === T.bang ? index + 2 : index + 1;
    if (tokens.kind(open) !== Kind.Open) continue;
    if (tokens.code(index) !== T.cfg_select)
      yield { tokens, start: open + 1, end: tokens.find(T.comma, open + 1, tokens.next(open) - 1) };
    else for (const arm of cfgSelectArms(tokens.inside(open))) if (arm.predicate) yield arm.predicate;
  }
}

function withParts(crate: Crate, range: TokenRange): Predicate[] {
  const { tokens, start, end } = unwrapFragments(range);
  if (start >= end) return [];
  const parts = operandsOf(range)?.flatMap(part => withParts(crate, part)) ?? [];
  const isTemplate = tokens.contains(T.dollar, start, end) || tokens.contains(T.pound, start, end);
  return isTemplate ? parts : [{ text: predicateText(range), holds: crate.evaluate(range) }, ...parts];
}
