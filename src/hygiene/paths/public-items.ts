/** The paths by which another crate can name what this one has. */
import { addToGroup } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { routeOf } from '../../resolve/bindings.js';
import type { Crate } from '../../resolve/crate.js';
import { routesTo, type Route } from '../../resolve/find-path/routes.js';
import type { Scope } from '../../resolve/scope.js';
import type { Binding, MacroDefinition, Entity } from '../../resolve/types.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { nameOf } from '../../syntax/tokens.js';
import type { PathUse } from '../types.js';
import { homeOf, membersOf } from './resolved-segments.js';

/** The macros that another crate can call, each with the configurations in which it can. */
export function callableMacros(crate: Crate): Map<MacroDefinition, Condition> {
  const { bdd } = crate;
  const callable = new Map<MacroDefinition, Condition>();
  for (const definition of crate.canBeDependedOn ? crate.definitions : []) {
    if (definition.form !== 'rules' && definition.form !== 'function') continue;
    const { exported, scopedBy, name } = definition;
    const hasPath = exported === NEVER && (scopedBy !== undefined || crate.model.definitionsAreItems);
    const routes = hasPath ? publicRoutes(crate, name, Namespace.Macro, entity => entity === definition) : [];
    const condition = bdd.without(bdd.any([exported, ...routes.map(route => route.condition)]), crate.test);
    if (bdd.without(condition, crate.compileErrorCondition) !== NEVER) callable.set(definition, condition);
  }
  return callable;
}

/** The best first. `name` is the item's own; its re-exports under other names are found too. */
export function publicRoutes(
  crate: Crate,
  name: Name,
  namespace: Namespace,
  matches: (entity: Entity) => boolean,
): Route[] {
  return routesTo(crate, crate.root, { name, namespace, matches }).filter(route => route.visibility === undefined);
}

/** The segments after `$crate` that reach what the bindings mean, wherever `condition` holds. */
export function publicPathTo(
  crate: Crate,
  bindings: readonly Binding[],
  namespaces: readonly Namespace[],
  condition: Condition,
): readonly string[] | undefined {
  const entities = new Set(bindings.map(({ entity }) => entity));
  const names = new Set(
    bindings
      .flatMap(routeOf)
      .flatMap(step =>
        'ident' in step ? [nameOf(step.ident.code)] : 'definition' in step ? [step.definition.name] : [],
      ),
  );
  for (const name of names) {
    for (const namespace of namespaces) {
      const routes = publicRoutes(crate, name, namespace, entity => entities.has(entity) && entity.type !== 'external');
      const route = routes.find(each =>
        crate.bdd.implies(condition, crate.bdd.or(each.condition, crate.compileErrorCondition)),
      );
      if (route) return route.segments;
    }
  }
  return undefined;
}

const indexes = new WeakMap<Crate, Map<Name, Scope[]>>();

/** The crate's own public items that have the name of the path's first segment, in whatever module. */
export function publicItemsNamed(crate: Crate, use: PathUse): Binding[] {
  const index = memoize(indexes, crate, () => indexPublicNames(crate));
  const name = nameOf(use.path.segments[0].code);
  return (index.get(name) ?? [])
    .flatMap(module => membersOf(crate, use, module, 0))
    .filter(binding => binding.visibility === undefined && homeOf(binding) === crate)
    .filter(binding =>
      [Namespace.Type, Namespace.Value, Namespace.Macro].some(
        namespace => publicRoutes(crate, name, namespace, entity => entity === binding.entity).length > 0,
      ),
    );
}

function indexPublicNames(crate: Crate): Map<Name, Scope[]> {
  const index = new Map<Name, Scope[]>();
  for (const module of crate.modules) {
    for (const [name, declarations] of module.declarations ?? []) {
      if (declarations.some(({ type, visibility }) => type === 'item' && visibility === undefined))
        addToGroup(index, name, module);
    }
  }
  return index;
}
