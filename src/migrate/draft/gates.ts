/**
 * The attributes of a new `use`.
 *
 * Invariant: the item is compiled wherever it is wanted, nowhere that it would fail or do harm, and nowhere that it
 * would be unused unless it allows that. One text must do for every crate that loads the file.
 */
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { spellCondition } from '../../fixes/edits/conditions.js';
import { enclosingAttributes } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import type { WalkContext } from '../../resolve/types.js';
import { attributeList } from '../../syntax/attributes.js';
import { lex } from '../../syntax/lex/lexer.js';
import { pathText } from '../../syntax/paths.js';
import { allowsUnusedImports } from '../proof/import-warnings.js';

/** What one crate asks of the item. */
export interface Demand {
  /** Where the item would stand; its condition is the one that holds there anyway. */
  readonly context: WalkContext;
  /** Where some call needs it. */
  readonly wanted: Condition;
  /** Where rustc is sure to count it as used. */
  readonly used: Condition;
  /** Where its path resolves and it captures no call of another macro. */
  readonly harmless: Condition;
  /** Places whose `cfg`s are good words for the condition. */
  readonly near: readonly WalkContext[];
}

export interface Gate {
  readonly attributes: readonly string[];
  readonly allowsUnused: boolean;
  /** How many options its `cfg` names. */
  readonly size: number;
  holdsIn(crate: Crate): Condition;
}

const UNGATED = 'all()';
/** Calls under more conditions than this rarely have a short predicate, and the search for one is slow. */
const MAX_CONDITIONS = 16;

/** A predicate of more options than `maxOptions` gives way to a shorter one and `#[allow(unused_imports)]`. */
export function gateFor(demands: readonly Demand[], maxOptions: number): Gate | undefined {
  const fits = (limit: (demand: Demand) => Condition) => (predicate: string) =>
    demands.every(demand => {
      const { crate } = demand.context.scope;
      const { bdd } = crate;
      const holds = bdd.and(demand.context.condition, evaluate(crate, predicate));
      return (
        bdd.implies(demand.wanted, bdd.or(holds, crate.compileErrorCondition)) &&
        bdd.implies(holds, bdd.or(limit(demand), crate.compileErrorCondition))
      );
    });
  const isExact = fits(demand => demand.used);
  const isHarmless = fits(demand => demand.context.scope.crate.bdd.or(demand.harmless, sometimes(demand)));
  const loose = isHarmless(UNGATED) ? UNGATED : spellings(demands, true).find(isHarmless);
  if (loose && (isExact(loose) || demands.every(({ context }) => allowsUnusedImports(context))))
    return gate(loose, false);
  const mayAllow = loose !== undefined && !demands.some(({ context }) => forbidsUnusedImports(context));
  const isHopeless =
    demands.some(({ used, wanted }) => used === NEVER && wanted !== NEVER) || nearest(demands).length > MAX_CONDITIONS;
  const exact = mayAllow && isHopeless ? undefined : spellings(demands, false).find(isExact);
  if (exact && (!mayAllow || optionCount(exact) <= Math.max(maxOptions, optionCount(loose)))) return gate(exact, false);
  return mayAllow ? gate(loose, true) : undefined;
}

function gate(predicate: string, allowsUnused: boolean): Gate {
  return {
    attributes: [
      ...(predicate === UNGATED ? [] : [`#[cfg(${predicate})]`]),
      ...(allowsUnused ? ['#[allow(unused_imports)]'] : []),
    ],
    allowsUnused,
    size: optionCount(predicate),
    holdsIn: crate => evaluate(crate, predicate),
  };
}

/** Candidates: for all the crates together, then for each. A loose one may also hold wherever it is harmless. */
function spellings(demands: readonly Demand[], isLoose: boolean): string[] {
  const wanting = demands.filter(({ wanted }) => wanted !== NEVER);
  const groups = demands.length > 1 ? [demands, ...wanting.map(demand => [demand])] : [demands];
  return groups.flatMap(group => {
    const { crate } = (group.find(({ wanted }) => wanted !== NEVER) ?? group[0]).context.scope;
    const { bdd } = crate;
    const wanted = bdd.any(group.map(sometimes));
    const cared = group.map(({ context, harmless }) =>
      isLoose ? bdd.without(context.condition, harmless) : context.condition,
    );
    return spellCondition(crate, wanted, bdd.any([wanted, ...cared]), nearest(group)) ?? [];
  });
}

/** One place for each condition. */
function nearest(demands: readonly Demand[]): WalkContext[] {
  return [...new Map(demands.flatMap(({ near }) => near).map(context => [context.condition, context])).values()];
}

/** Where it is wanted for some choice of the dependencies' features, which a `cfg` cannot ask about. */
export function sometimes({ context, wanted }: Pick<Demand, 'context' | 'wanted'>): Condition {
  const { bdd, owner, session } = context.scope.crate;
  return bdd.exists(wanted, variable => {
    const meaning = session.configurations.meaning(variable);
    return meaning.kind === 'feature' && meaning.package !== owner;
  });
}

function evaluate(crate: Crate, predicate: string): Condition {
  return predicate === UNGATED ? ALWAYS : crate.evaluate(lex(predicate).tokens.all());
}

function optionCount(predicate: string): number {
  return predicate === UNGATED ? 0 : predicate.split(',').length;
}

function forbidsUnusedImports(context: WalkContext): boolean {
  return [...enclosingAttributes(context)].some(
    attribute =>
      pathText(attribute.path) === 'forbid' &&
      attributeList(attribute)?.some(({ tokens, start }) => ['unused_imports', 'unused'].includes(tokens.text(start))),
  );
}
