/** The paths by which another crate can name what this one has. */
import { addToGroup } from '../../base/groups.js';
import { cachesByOwner, memoize } from '../../base/memoize.js';
import type { Condition } from '../../cfg/bdd.js';
import type { Name } from '../../syntax/names.js';
import { NAMESPACES, type Namespace } from '../../syntax/namespaces.js';
import { nameOf } from '../../syntax/tokens.js';
import { routeOf } from '../bindings.js';
import type { Crate } from '../crate.js';
import type { Scope } from '../scope.js';
import type { Binding, Entity } from '../types.js';
import { routesNamed, routesTo, type Route } from './routes.js';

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

const publicEntitiesOf = cachesByOwner<Crate, Name, Set<Entity>>();

/** Whether some public path leads to the item, whose own name is `name`. */
export function hasPublicRoute(crate: Crate, name: Name, entity: Entity): boolean {
  const byName = publicEntitiesOf(crate);
  return memoize(byName, name, () => {
    const routes = NAMESPACES.flatMap(namespace => routesNamed(crate, crate.root, name, namespace).flat());
    return new Set(routes.filter(route => route.visibility === undefined).map(route => route.entity));
  }).has(entity);
}

const declaringModules = new WeakMap<Crate, Map<Name, Scope[]>>();

/** The modules that declare a `pub` item of that name, whether or not a path leads to them. */
export function modulesDeclaringPublic(crate: Crate, name: Name): readonly Scope[] {
  return memoize(declaringModules, crate, () => indexPublicNames(crate)).get(name) ?? [];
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
