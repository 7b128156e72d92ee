/**
 * Puts an import beside those of a wrapper call, where the wrapper gives it the `cfg` that it needs:
 *
 *     if_alloc! {
 *         use alloc::format;    // new
 *         use alloc::vec::Vec;
 *         fn name() -> String { format!(..) }
 *     }
 */
import { groupBy } from '../../base/groups.js';
import { NEVER } from '../../cfg/bdd.js';
import { under } from '../../resolve/contexts.js';
import { callsBehind } from '../../resolve/spans.js';
import type { Declaration } from '../../resolve/types.js';
import { writtenItem, type Body } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import { gateFor, type Demand, type Gate } from './gates.js';

/**
 * `demands` are those of one module, in each crate that loads it, and `own` is its text. `mayBeFirst`: a wrapper that
 * has no import yet will do.
 */
export function wrapperFor(
  demands: readonly Demand[],
  own: Body,
  mayBeFirst: boolean,
): { body: Body; gate: Gate } | undefined {
  const candidates = demands.map(({ context: { scope }, near }) => {
    const around = new Set(near.flatMap(callsBehind));
    const items = [...(scope.declarations?.values() ?? []), scope.globs]
      .flat()
      .filter(({ context: { expansion } }) => expansion?.call && around.has(expansion.call))
      .filter(item => (mayBeFirst || item.type === 'import') && hasWrappersCondition(item));
    return groupBy(items, item => writtenItem(item)?.body);
  });
  for (const body of candidates[0].keys()) {
    // A wrapper that emits its input twice has two copies of each item.
    const isPlain = (items: readonly Declaration[] = []): boolean =>
      new Set(items.map(({ context }) => context.expansion)).size === 1;
    if (!body || body === own || body.file !== own.file || !candidates.every(each => isPlain(each.get(body)))) continue;
    const inside = demands.map((demand, at) => {
      const { bdd } = demand.context.scope.crate;
      const conditions = (candidates[at].get(body) ?? []).map(({ context }) => context.condition);
      return { ...demand, context: under(demand.context, bdd.any(conditions)) };
    });
    if (gateFor(inside, 0)?.attributes.length !== 0) continue;
    const holdsIn: Gate['holdsIn'] = crate =>
      inside.find(({ context }) => context.scope.crate === crate)?.context.condition ?? NEVER;
    return { body, gate: { attributes: [], allowsUnused: false, size: 0, holdsIn } };
  }
  return undefined;
}

/** The item has no `cfg` of its own, and the wrapper gives it no attribute that a `use` could not have. */
function hasWrappersCondition({ node }: Declaration): boolean {
  return node.attributes.every(({ code, tokens, written }) =>
    tokens.mark(written.start) === 0 ? code !== T.cfg : code === T.cfg || code === T.doc,
  );
}
