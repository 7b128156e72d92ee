/** Configuration predicates: what `cfg`, `cfg_attr`, `cfg_select!` and `[target.'cfg(..)']` take. */
import { T } from '../syntax/codes.js';
import { stringValue } from '../syntax/literals.js';
import { Kind, unwrapFragments, type TokenRange } from '../syntax/tokens.js';
import { ALWAYS, NEVER, type Bdd, type Condition } from './bdd.js';

/** The condition under which `name` or `name = "value"` is set. */
export type OptionLookup = (name: string, value: string | undefined) => Condition;

export function evaluatePredicate(bdd: Bdd, predicate: TokenRange, option: OptionLookup): Condition {
  const { tokens, start, end } = unwrapFragments(predicate);
  const code = tokens.code(start);
  if (start >= end || code === T.false) return NEVER;
  if (code === T.true) return ALWAYS;
  const afterName = tokens.next(start);
  const name = tokens.text(unwrapFragments({ tokens, start, end: afterName }).start);
  if (afterName === end) return option(name, undefined);
  if (tokens.kind(afterName) !== Kind.Open)
    return option(name, stringValue({ tokens, start: afterName + 1, end }) ?? '');
  if (code !== T.all && code !== T.any && code !== T.not) {
    // Unstable forms such as `version("1.80")` are options of their own.
    return option(`${name}(${tokens.text(afterName + 1)})`, undefined);
  }
  const parts: Condition[] = [];
  for (const part of tokens.split(T.comma, afterName + 1, tokens.next(afterName) - 1))
    parts.push(evaluatePredicate(bdd, part, option));
  // From the right, a run of new variables adds one node each; from the left it would rebuild the whole chain.
  if (code === T.all) return parts.reduceRight((all, part) => bdd.and(all, part), ALWAYS);
  const any = bdd.any(parts.reverse());
  return code === T.any ? any : bdd.not(any);
}
