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
import type { Import } from '../../resolve/types.js';
import { writtenItem, type Body } from '../../resolve/written.js';
import { gateFor, type Demand, type Gate } from './gates.js';

/** `demands` are those of one module, in each crate that loads it, and `own` is its text. */
export function wrapperFor(demands: readonly Demand[], own: Body): { body: Body; gate: Gate } | undefined {
  const candidates = demands.map(({ context: { scope }, near }) => {
    const around = new Set(near.flatMap(callsBehind));
    const imports = [...(scope.declarations?.values() ?? []), scope.globs]
      .flat()
      .filter((item): item is Import => item.type === 'import' && writtenItem(item)?.node.attributes.length === 0)
      .filter(({ context: { expansion } }) => expansion?.call && around.has(expansion.call));
    return groupBy(imports, item => writtenItem(item)?.body);
  });
  for (const body of candidates[0].keys()) {
    // A wrapper that emits its input twice has two copies of each import.
    const isPlain = (items: readonly Import[] = []): boolean =>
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
    return { body, gate: { attributes: [], allowsUnused: false, holdsIn } };
  }
  return undefined;
}
