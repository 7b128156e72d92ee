/**
 * Spells a condition as a short `cfg` predicate, in the words that the source already has.
 *
 * Invariant: wherever `given` holds and the crate accepts the configuration, the predicate holds exactly where the
 * condition does. What a third package may switch on in a dependency cannot be spelled, and counts as off.
 */
import { distinct } from '../../base/groups.js';
import { cachesByOwner, memoize } from '../../base/memoize.js';
import { ALWAYS, NEVER, TOO_COMPLEX, type Bdd, type Condition } from '../../cfg/bdd.js';
import { negationText } from '../../cfg/predicate-text.js';
import type { Crate } from '../../resolve/crate.js';
import { ownPart } from '../../resolve/own-part.js';
import type { WalkContext } from '../../resolve/types.js';
import { lex } from '../../syntax/lex/lexer.js';
import { predicatesAround, vocabularyOf, type Predicate } from './predicates.js';

/** Past this, nobody would want to read the predicate. */
const MAX_ALTERNATIVES = 8;

const spelledOf = cachesByOwner<Crate, string, string | undefined>();

/** `#[cfg(..)]` for the condition, or nothing where `given` implies it; `undefined` if it cannot be spelled. */
export function cfgAttributes(
  crate: Crate,
  condition: Condition,
  given: Condition,
  near: readonly WalkContext[] = [],
): string[] | undefined {
  const predicate = spellCondition(crate, condition, given, near);
  return predicate === undefined ? undefined : predicate === 'all()' ? [] : [`#[cfg(${predicate})]`];
}

/** `all()` where `given` implies the condition. The predicates around the places in `near` are preferred. */
export function spellCondition(
  crate: Crate,
  condition: Condition,
  given: Condition,
  near: readonly WalkContext[] = [],
): string | undefined {
  // One gate has many uses.
  const key = [condition, given, crate.compileErrorCondition, ...near.map(context => context.condition)].join();
  return memoize(spelledOf(crate), key, () => spell(crate, condition, given, near));
}

function spell(crate: Crate, condition: Condition, given: Condition, near: readonly WalkContext[]): string | undefined {
  const { bdd } = crate;
  const care = bdd.without(ownPart(crate, given), ownPart(crate, crate.compileErrorCondition));
  const wanted = bdd.and(ownPart(crate, condition), care);
  if (wanted === TOO_COMPLEX) return undefined;
  if (wanted === care) return 'all()';
  if (wanted === NEVER) return 'any()';
  const variables = new Set(bdd.support(wanted));
  // Of two words for one condition, the second would never be chosen.
  const words = distinct([...predicatesAround(crate, near), ...vocabularyOf(crate)], ({ holds }) => holds).filter(
    ({ holds }) => bdd.support(holds).some(variable => variables.has(variable)),
  );
  const unwanted = bdd.without(care, wanted);
  const literals = [...words, ...words.map(word => new Negation(bdd, word))];
  const implied: Predicate[] = [];
  for (const literal of literals) {
    if (!bdd.implies(wanted, literal.holds)) continue;
    if (bdd.excludes(literal.holds, unwanted)) return literal.text;
    implied.push(literal);
  }
  return combine(bdd, literals, implied, wanted, care)?.text;
}

/** All that the condition implies, and then alternatives for what that leaves open. */
function combine(
  bdd: Bdd,
  literals: readonly Predicate[],
  implied: readonly Predicate[],
  wanted: Condition,
  care: Condition,
): Predicate | undefined {
  const narrowed = implied.reduce((all, { holds }) => bdd.and(all, holds), care);
  const alternatives = narrowed === wanted ? [] : cover(bdd, literals, wanted, narrowed);
  if (!alternatives) return undefined;
  const factors = alternatives.length === 0 ? implied : [...implied, anyOf(bdd, alternatives)];
  return allOf(bdd, excluding(bdd, factors, bdd.without(care, wanted)));
}

function cover(bdd: Bdd, literals: readonly Predicate[], wanted: Condition, care: Condition): Predicate[] | undefined {
  const unwanted = bdd.without(care, wanted);
  const useful = literals.filter(({ holds }) => !bdd.excludes(wanted, holds) && !bdd.implies(care, holds));
  const alternatives = useful.filter(({ holds }) => bdd.excludes(unwanted, holds));
  let uncovered = alternatives.reduce((rest, { holds }) => bdd.without(rest, holds), wanted);
  for (let round = 0; uncovered !== NEVER; round++) {
    if (round === MAX_ALTERNATIVES) return undefined;
    let [open, excess] = [uncovered, unwanted];
    const chosen: Predicate[] = [];
    for (const literal of useful) {
      if (excess === NEVER || bdd.excludes(open, literal.holds)) continue;
      [open, excess] = [bdd.and(open, literal.holds), bdd.and(excess, literal.holds)];
      chosen.push(literal);
    }
    if (excess !== NEVER) return undefined;
    const alternative = allOf(bdd, excluding(bdd, chosen, unwanted));
    alternatives.push(alternative);
    uncovered = bdd.without(uncovered, alternative.holds);
  }
  return withoutNeedless(alternatives, wanted, (rest, holds) => bdd.without(rest, holds));
}

/** The parts that it takes for their conjunction to exclude `unwanted`. */
function excluding(bdd: Bdd, parts: readonly Predicate[], unwanted: Condition): Predicate[] {
  return withoutNeedless(parts, unwanted, (rest, holds) => bdd.and(rest, holds));
}

/** Together the parts `reduce` the start to nothing. Drops those that it can do without, the least preferred first. */
function withoutNeedless(
  parts: readonly Predicate[],
  start: Condition,
  reduce: (rest: Condition, holds: Condition) => Condition,
): Predicate[] {
  const rests = [start];
  for (const { holds } of parts) rests.push(reduce(rests[rests.length - 1], holds));
  const kept: Predicate[] = [];
  for (let at = parts.length - 1; at >= 0; at--)
    if (kept.reduce((rest, { holds }) => reduce(rest, holds), rests[at]) !== NEVER) kept.unshift(parts[at]);
  return kept;
}

/** Few negations are chosen, so one is worked out and spelled only on demand. */
class Negation implements Predicate {
  private negated: Condition | undefined;

  constructor(
    private readonly bdd: Bdd,
    private readonly word: Predicate,
  ) {}

  get holds(): Condition {
    return (this.negated ??= this.bdd.not(this.word.holds));
  }

  get text(): string {
    return negationText(lex(this.word.text).tokens.all());
  }
}

function allOf(bdd: Bdd, parts: readonly Predicate[]): Predicate {
  return { text: join('all', parts), holds: parts.reduce((all, { holds }) => bdd.and(all, holds), ALWAYS) };
}

function anyOf(bdd: Bdd, parts: readonly Predicate[]): Predicate {
  return { text: join('any', parts), holds: bdd.any(parts.map(({ holds }) => holds)) };
}

function join(operator: 'all' | 'any', parts: readonly Predicate[]): string {
  if (parts.length === 1) return parts[0].text;
  const operands = parts.map(({ text }) =>
    text.startsWith(`${operator}(`) ? text.slice(operator.length + 1, -1) : text,
  );
  return `${operator}(${operands.join(', ')})`;
}
