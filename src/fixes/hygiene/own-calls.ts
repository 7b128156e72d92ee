/** What a name in an exported macro means where the package itself calls the macro. */
import { addToGroup } from '../../base/groups.js';
import { cachesByOwner, memoize } from '../../base/memoize.js';
import type { PathFault } from '../../hygiene/checks/path-faults.js';
import { withoutMarks } from '../../resolve/lookup/lookup.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import type { Call, Entity } from '../../resolve/types.js';
import { namespacesAt } from '../../syntax/body/types.js';
import { pathText } from '../../syntax/paths.js';
import type { Position } from '../../syntax/tokens.js';

const indexes = new WeakMap<PackageAnalysis, Map<Position, Call[]>>();
const meaningsOf = cachesByOwner<PackageAnalysis, string, ReadonlySet<Entity | Position>>();

/** Whether some call has something else in scope under the path's first name, which a repair would take from it. */
export function meansOtherAtACall(analysis: PackageAnalysis, { use, resolved }: PathFault<'own'>): boolean {
  const index = memoize(indexes, analysis, () => callsByMacro(analysis));
  const meant = new Set(resolved.steps.at(0)?.map(({ entity }) => identityOf(entity)));
  const path = withoutMarks({ ...use.path, segments: use.path.segments.slice(0, resolved.first + 1) });
  const { position } = use.author.ident;
  const known = meaningsOf(analysis);
  return namespacesAt(use, resolved.first).some(namespace => {
    // A recursive macro names itself in each of its rules, and has thousands of calls.
    const atCalls = memoize(known, `${position} ${namespace} ${pathText(path)}`, () => {
      const bindings = (index.get(position) ?? []).flatMap(
        site =>
          site.context.scope.crate.lookup.resolve({ site, path, namespace, condition: site.context.condition })
            .bindings,
      );
      return new Set(bindings.map(({ entity }) => identityOf(entity)));
    });
    return [...atCalls].some(identity => !meant.has(identity));
  });
}

function callsByMacro({ crates }: PackageAnalysis): Map<Position, Call[]> {
  const index = new Map<Position, Call[]>();
  for (const call of crates.flatMap(crate => crate.calls)) {
    for (const { entity } of call.bindings) if (entity.type === 'macro') addToGroup(index, entity.ident.position, call);
  }
  return index;
}

/** A library is walked once for itself and once for the package's other targets, so one item may be two objects. */
function identityOf(entity: Entity): Entity | Position {
  const node = 'node' in entity ? entity.node : undefined;
  return node ? node.tokens.position(node.shape.head) : entity;
}
