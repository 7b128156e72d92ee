/**
 * Spells a condition as a short `cfg` predicate, in the words that the source already has.
 *
 * Invariant: wherever `given` holds and the crate accepts the configuration, the predicate holds exactly where the
 * condition does. What a third package may switch on in a dependency cannot be spelled, and counts as off.
 */
import { ALWAYS, NEVER, TOO_COMPLEX, type Bdd, type Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { ownPart } from '../../resolve/own-part.js';
import type { WalkContext } from '../../resolve/types.js';
import { predicatesAround, vocabularyOf, type Predicate } from './predicates.js';

/** Past this, nobody would want to read the predicate. */
const MAX_ALTERNATIVES = 8;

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
  const { bdd } = crate;
  const care = bdd.without(ownPart(crate, given), ownPart(crate, crate.compileErrorCondition));
  const wanted = bdd.and(ownPart(crate, condition), care);
  if (wanted === TOO_COMPLEX) return undefined;
  if (wanted === care) return 'all()';
  if (wanted === NEVER) return 'any()';
  const variables = new Set(bdd.support(wanted));
  const words = [...predicatesAround(crate, near), ...vocabularyOf(crate)].filter(({ holds }) =>
    bdd.support(holds).some(variable => variables.has(variable)),
  );
  const literals = [...words, ...words.map(word => negate(bdd, word))];
  return (literals.find(({ holds }) => bdd.and(holds, care) === wanted) ?? combine(bdd, literals, wanted, care))?.text;
}

/** All that the condition implies, and then alternatives for what that leaves open. */
function combine(bdd: Bdd, literals: readonly Predicate[], wanted: Condition, care: Condition): Predicate | undefined {
  const implied = literals.filter(({ holds }) => bdd.implies(wanted, holds));
  const narrowed = bdd.and(care, allOf(bdd, implied).holds);
  const alternatives = narrowed === wanted ? [] : cover(bdd, literals, wanted, narrowed);
  if (!alternatives) return undefined;
  const factors = alternatives.length === 0 ? implied : [...implied, anyOf(bdd, alternatives)];
  const needed = withoutNeedless(factors, rest => bdd.and(care, allOf(bdd, rest).holds) === wanted);
  return allOf(bdd, needed);
}

function cover(bdd: Bdd, literals: readonly Predicate[], wanted: Condition, care: Condition): Predicate[] | undefined {
  const suffices = (parts: readonly Predicate[]): boolean =>
    bdd.implies(bdd.and(care, allOf(bdd, parts).holds), wanted);
  const alternatives = literals.filter(literal => suffices([literal]));
  const uncovered = (parts: readonly Predicate[]): Condition => bdd.without(wanted, anyOf(bdd, parts).holds);
  for (let round = 0; uncovered(alternatives) !== NEVER; round++) {
    let open = uncovered(alternatives);
    const chosen: Predicate[] = [];
    for (const literal of literals) {
      if (bdd.and(open, literal.holds) === NEVER) continue;
      open = bdd.and(open, literal.holds);
      chosen.push(literal);
      if (suffices(chosen)) break;
    }
    if (round === MAX_ALTERNATIVES || !suffices(chosen)) return undefined;
    alternatives.push(allOf(bdd, withoutNeedless(chosen, suffices)));
  }
  return withoutNeedless(alternatives, rest => uncovered(rest) === NEVER);
}

/** Drops what it can, the least preferred first. */
function withoutNeedless(parts: readonly Predicate[], isEnough: (rest: Predicate[]) => boolean): Predicate[] {
  let kept = [...parts];
  for (let at = kept.length - 1; at >= 0; at--) if (isEnough(kept.toSpliced(at, 1))) kept = kept.toSpliced(at, 1);
  return kept;
}

function negate(bdd: Bdd, { text, holds }: Predicate): Predicate {
  return { text: /^not\((.*)\)$/.exec(text)?.[1] ?? `not(${text})`, holds: bdd.not(holds) };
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
