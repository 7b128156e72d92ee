/** Configuration predicates: what `cfg`, `cfg_attr`, `cfg_select!` and `[target.'cfg(..)']` take. */
import { addToGroup } from '../base/groups.js';
import { T } from '../syntax/codes.js';
import { stringValue } from '../syntax/literals.js';
import { mix } from '../syntax/names.js';
import { Kind, unwrapFragments, type TokenRange } from '../syntax/tokens.js';
import { ALWAYS, NEVER, TOO_COMPLEX, type Bdd, type Condition } from './bdd.js';

/** The condition under which `name` or `name = "value"` is set. */
export type OptionLookup = (name: string, value: string | undefined) => Condition;

/** Wrapper macros copy a few predicates onto thousands of items, so each spelling is evaluated once. */
export class Predicates {
  private readonly known = new Map<number, { readonly predicate: TokenRange; readonly condition: Condition }[]>();

  constructor(
    private readonly bdd: Bdd,
    private readonly option: OptionLookup,
  ) {}

  evaluate(predicate: TokenRange): Condition {
    const { tokens, start, end } = predicate;
    let hash = 0;
    for (let index = start; index < end; index++) hash = mix(hash, tokens.code(index)) & 0x3fffffff;
    // Which spellings collide depends on the order in which names were interned, so none may push another out.
    const known = this.known.get(hash)?.find(each => areAlike(each.predicate, predicate));
    if (known) return known.condition;
    const condition = evaluatePredicate(this.bdd, predicate, this.option);
    addToGroup(this.known, hash, { predicate, condition });
    return condition;
  }
}

function areAlike(first: TokenRange, second: TokenRange): boolean {
  const length = first.end - first.start;
  let at = 0;
  while (at < length && first.tokens.code(first.start + at) === second.tokens.code(second.start + at)) at++;
  return at === length && length === second.end - second.start;
}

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
  let any = bdd.any(parts.toReversed());
  // From the left, a feature absorbs the later ones that imply it before they can multiply.
  if (any === TOO_COMPLEX) any = bdd.any(parts);
  return code === T.any ? any : bdd.not(any);
}
