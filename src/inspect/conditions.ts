/**
 * Spells a condition as a `cfg` predicate.
 *
 * Invariant: the predicate is exact wherever the surrounding condition holds. When none that is short enough is, the
 * text says so and is no predicate.
 */
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition } from '../cfg/bdd.js';
import { PLATFORM_CFGS } from '../cfg/platforms.generated.js';
import type { Crate } from '../resolve/crate.js';
import type { Place } from '../resolve/model.js';
import { enclosingAttributes } from '../resolve/places.js';
import { attributeList } from '../syntax/attributes.js';
import { T } from '../syntax/codes.js';
import { Kind, type TokenRange } from '../syntax/tokens.js';

interface Literal {
  readonly text: string;
  readonly holds: Condition;
}

const MAX_ALTERNATIVES = 8;
const TOO_LONG = 'a condition too long to show';
/** The options that people most often tell platforms apart by, in the order in which they are tried. */
const PLATFORM_OPTIONS = ['unix', 'windows', 'target_os', 'target_arch'];

/** `undefined` when it holds throughout `within`. The predicates written around `places` are used where they fit. */
export function describeCondition(
  crate: Crate,
  condition: Condition,
  within: Condition,
  places: readonly Place[],
): string | undefined {
  const { bdd } = crate;
  if (bdd.implies(within, condition)) return undefined;
  let uncovered = bdd.and(within, condition);
  if (uncovered === TOO_COMPLEX) return TOO_LONG;
  const written = places.flatMap(place => writtenPredicates(crate, place));
  const excluded = bdd.without(within, condition);
  const alternatives: Literal[] = [];
  while (uncovered !== NEVER) {
    const term =
      conjunction(crate, written, uncovered, excluded, true) ??
      conjunction(crate, optionsIn(crate, condition), uncovered, excluded, false);
    if (!term || alternatives.length === MAX_ALTERNATIVES) return TOO_LONG;
    alternatives.push(term);
    uncovered = bdd.without(uncovered, term.holds);
  }
  return `cfg(${combine('any', alternatives)})`;
}

/** Literals that together hold somewhere in `wanted`, or all through it, and nowhere in `excluded`. */
function conjunction(
  { bdd }: Crate,
  atoms: readonly Literal[],
  wanted: Condition,
  excluded: Condition,
  mustCoverAll: boolean,
): Literal | undefined {
  const all = (literals: readonly Literal[], start: Condition): Condition =>
    literals.reduce((rest, { holds }) => bdd.and(rest, holds), start);
  const literals = atoms.flatMap(atom => [atom, negate(atom)]);
  let chosen: Literal[] = [];
  let [kept, stray] = [wanted, excluded];
  const implied = literals.filter(({ holds }) => bdd.implies(wanted, holds));
  for (const literal of mustCoverAll ? implied : [...implied, ...literals]) {
    if (stray === NEVER) break;
    if (bdd.and(kept, literal.holds) === NEVER) continue;
    chosen.push(literal);
    [kept, stray] = [bdd.and(kept, literal.holds), bdd.and(stray, literal.holds)];
  }
  if (stray !== NEVER) return undefined;
  for (const literal of chosen.toReversed()) {
    const others = chosen.filter(other => other !== literal);
    if (all(others, excluded) === NEVER) chosen = others;
  }
  return { text: combine('all', chosen), holds: all(chosen, ALWAYS) };

  function negate({ text, holds }: Literal): Literal {
    return { text: /^not\((.*)\)$/.exec(text)?.[1] ?? `not(${text})`, holds: bdd.not(holds) };
  }
}

function combine(operator: 'all' | 'any', parts: readonly Literal[]): string {
  return parts.length === 1 ? parts[0].text : `${operator}(${parts.map(part => part.text).join(', ')})`;
}

/** The outermost first. A dependency's predicates speak of its own features, so they are left out. */
function writtenPredicates(crate: Crate, place: Place): Literal[] {
  const home = place.scope.crate;
  if (home.owner !== crate.owner) return [];
  return [...enclosingAttributes(place)]
    .reverse()
    .flatMap(attribute => [...attribute.predicates, ...((attribute.code === T.cfg && attributeList(attribute)) || [])])
    .map(predicate => ({ text: predicateText(predicate), holds: home.evaluate(predicate) }));
}

function predicateText({ tokens, start, end }: TokenRange): string {
  let text = '';
  for (let index = start; index < end; index++) {
    const code = tokens.code(index);
    if (tokens.kind(index) === Kind.Fragment || code === T.closeFragment) continue;
    if (code === T.comma) text += tokens.kind(index + 1) === Kind.Close ? '' : ', ';
    else text += code === T.equals ? ' = ' : tokens.text(index);
  }
  return text;
}

function optionsIn(crate: Crate, condition: Condition): Literal[] {
  const { configurations } = crate.session;
  const option = (name: string, value?: string): Literal => ({
    text: value === undefined ? name : `${name} = "${value}"`,
    holds: name === 'test' ? configurations.test : configurations.option(crate.owner, name, value),
  });
  const meanings = crate.bdd.support(condition).map(variable => ({ variable, ...configurations.meaning(variable) }));
  const options = meanings.flatMap(meaning => {
    switch (meaning.kind) {
      case 'platform':
        return [];
      case 'test':
        return [option('test')];
      case 'release':
        return [option('debug_assertions')];
      case 'custom':
        return [{ ...option(meaning.name, meaning.value), holds: crate.bdd.variable(meaning.variable) }];
      case 'feature': {
        const prefix = meaning.package === crate.owner ? '' : `${meaning.package.name}/`;
        const holds = configurations.feature(meaning.package, meaning.feature);
        return [{ text: `feature = "${prefix}${meaning.feature}"`, holds }];
      }
    }
  });
  if (!meanings.some(meaning => meaning.kind === 'platform')) return options;
  const rank = ([name]: string[]): number => PLATFORM_OPTIONS.indexOf(name) + 1 || PLATFORM_OPTIONS.length + 1;
  const platformOptions = Object.keys(PLATFORM_CFGS).map(key => key.split('='));
  return [...options, ...platformOptions.sort((a, b) => rank(a) - rank(b)).map(([name, value]) => option(name, value))];
}
