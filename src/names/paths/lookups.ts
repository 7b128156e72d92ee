/** Asks the resolver about a name. A path is followed only as far as it can be without types. */
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import type { Gap, Query } from '../../resolve/lookup/lookup.js';
import type { Binding, Import, WalkContext } from '../../resolve/types.js';
import { Namespace, TYPE } from '../../syntax/namespaces.js';
import type { Path } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import type { NameUse } from '../types.js';

/** Macros come last: looking for one has a dependency's files searched. */
const IMPORTED: readonly Namespace[] = [Namespace.Type, Namespace.Value, Namespace.Macro];

export function useAt(context: WalkContext, path: Path, namespaces: readonly Namespace[]): NameUse {
  return { context, sequence: 0, path, namespaces, item: undefined, locals: [] };
}

export function useOfImport(item: Import): NameUse {
  const { context, sequence, leaf } = item;
  const namespaces = leaf.binding && !leaf.isSelf ? IMPORTED : TYPE;
  return { context, sequence, path: leaf.path, namespaces, item, locals: [] };
}

export function queryOf(use: NameUse, namespace: Namespace, condition: Condition): Query {
  const { path, item } = use;
  return item?.type === 'import'
    ? { site: item, path, namespace, condition, import: item }
    : { site: use, path, namespace, condition };
}

/** Where the import brings in nothing. */
export function whereImportFails(item: Import): Condition {
  const { bdd, lookup } = item.context.scope.crate;
  let failing = item.context.condition;
  for (const namespace of useOfImport(item).namespaces) {
    if (failing === NEVER) break;
    for (const { condition } of lookup.members.imported(item, namespace)) failing = bdd.without(failing, condition);
  }
  return failing;
}

/** Where it brings in nothing, though something has the name. */
export function whereFindsPrivateItem(item: Import): Condition {
  const { bdd } = item.context.scope.crate;
  const { failing, gaps } = failureOf(useOfImport(item), whereImportFails(item));
  return bdd.and(failing, bdd.any(gaps.flatMap(gap => gap.inaccessible.map(({ condition }) => condition))));
}

/** Where, within the condition, the path names nothing in any of its namespaces; and the gaps that make it so. */
export function failureOf(use: NameUse, within: Condition): { failing: Condition; gaps: Gap[] } {
  const { bdd, lookup } = use.context.scope.crate;
  const gaps: Gap[] = [];
  let failing = within;
  for (const namespace of use.namespaces) {
    if (failing === NEVER) break;
    const found = lookup.resolve(queryOf(use, namespace, failing)).gaps.filter(gap => isJudged(gap, use));
    failing = bdd.any(found.map(gap => gap.condition));
    gaps.push(...found);
  }
  return { failing, gaps };
}

/**
 * What the path, up to the gap, means in other configurations. Where one file is two modules, each under a `cfg`, that
 * includes what is private to the other.
 */
export function candidatesFor(use: NameUse, { ident, namespace, container }: Gap): readonly Binding[] {
  const { root, segments } = use.path;
  const path = { root, segments: segments.slice(0, segments.indexOf(ident) + 1) };
  const { bindings, gaps } = use.context.scope.crate.lookup.resolve(queryOf({ ...use, path }, namespace, ALWAYS));
  const isElsewhere = (gap: Gap): boolean => gap.ident === ident && gap.container !== container;
  return bindings.length > 0 ? bindings : gaps.filter(isElsewhere).flatMap(gap => gap.inaccessible);
}

/** `Vec::new` and `Color::default` are associated items, which take types to find. */
function isJudged({ container, ident }: Gap, { item }: NameUse): boolean {
  if (!container || container.type === 'std-module') return true;
  if (container.type !== 'scope') return false;
  return container.kind !== 'enum' || item !== undefined || container.declared(nameOf(ident.code)).length > 0;
}
