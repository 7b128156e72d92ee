/**
 * The paths that lead from a crate's root to something, through modules and re-exports.
 *
 * Invariant: no route goes through a private import of a module, or names an export of this crate that came through an
 * expansion; the first would work by accident, and rustc rejects the second.
 */
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition } from '../../cfg/bdd.js';
import { hasAttribute } from '../../syntax/attributes.js';
import { spellName, T } from '../../syntax/codes.js';
import { nameText, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { lastIdent } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import type { Crate } from '../crate.js';
import { isAtLeastAsVisible, type Scope } from '../scope.js';
import type { Binding, Entity, Visibility } from '../types.js';

export interface Wanted {
  /** Its own name. Re-exports under other names are found too. */
  readonly name: Name;
  readonly namespace: Namespace;
  matches(entity: Entity): boolean;
}

export interface Route {
  /** As source spells them, without the crate. */
  readonly segments: readonly string[];
  readonly entity: Entity;
  readonly condition: Condition;
  /** That of its least visible segment. */
  readonly visibility: Visibility;
  /** It passes something `#[doc(hidden)]`, or ends in a private import, and so is a last resort. */
  readonly isDiscouraged: boolean;
}

/** The best first. `root` is that of `crate` or of a crate that it depends on; a public route has no `visibility`. */
export function routesTo(crate: Crate, root: Scope, wanted: Wanted): Route[] {
  return routesFrom(moduleRoutes(crate, root), crate, root, wanted);
}

/** Only those of one segment, for which little of a dependency has to be read. */
export function routesInRoot(crate: Crate, root: Scope, wanted: Wanted): Route[] {
  return routesFrom([emptyRoute(root)], crate, root, wanted);
}

function routesFrom(modules: readonly Route[], crate: Crate, root: Scope, wanted: Wanted): Route[] {
  const names = root.crate.withAliases([wanted.name]);
  const routes: Route[] = [];
  for (const module of modules) {
    for (const name of names) {
      const first = routes.length;
      for (const binding of crate.lookup.members.lookup(module.entity, name, wanted.namespace)) {
        const { step, entity } = binding;
        const isExpandedExport = step.type === 'export' && step.context.expansion && step.context.scope.crate === crate;
        const route = wanted.matches(entity) && !isExpandedExport && extend(crate, module, name, binding);
        if (!route) continue;
        // Definitions that take turns under one name are one route.
        const same = routes.findIndex((other, at) => at >= first && other.visibility === route.visibility);
        if (same < 0) routes.push(route);
        else routes[same] = { ...routes[same], condition: crate.bdd.or(routes[same].condition, route.condition) };
      }
    }
  }
  return routes.sort((first, second) => Number(first.isDiscouraged) - Number(second.isDiscouraged));
}

const known = new WeakMap<Crate, Map<Scope, Route[]>>();

/** The shortest first, and a longer one only if it is more visible, more often there or less discouraged. */
function moduleRoutes(crate: Crate, root: Scope): Route[] {
  const byRoot = known.get(crate) ?? new Map<Scope, Route[]>();
  let routes = byRoot.get(root);
  if (routes) return routes;
  root.crate.unread.wantAll();
  root.crate.catchUp();
  routes = [emptyRoute(root)];
  known.set(crate, byRoot.set(root, routes));
  const byTarget = new Map<Entity, Route[]>([[root, [routes[0]]]]);
  const moduleNames = new Set(root.crate.modules.map(module => module.name));
  for (const parent of routes) {
    for (const name of childNames(parent.entity as Scope, moduleNames)) {
      for (const binding of crate.lookup.members.lookup(parent.entity, name, Namespace.Type)) {
        const { entity } = binding;
        if (entity.type !== 'scope' || entity.kind !== 'module' || entity.crate !== root.crate) continue;
        const route = isPrivateImport(binding) ? undefined : extend(crate, parent, name, binding);
        const earlier = byTarget.get(entity) ?? [];
        if (!route || earlier.some(other => outdoes(crate, other, route))) continue;
        byTarget.set(entity, [...earlier, route]);
        routes.push(route);
      }
    }
  }
  return routes;
}

function emptyRoute(root: Scope): Route {
  return { segments: [], entity: root, condition: ALWAYS, visibility: undefined, isDiscouraged: false };
}

/** Resolving any other name would load dependencies for nothing. */
function childNames(scope: Scope, moduleNames: ReadonlySet<Name>): Set<Name> {
  const names = new Set(scope.globs.some(({ node }) => node.visibility.start < node.visibility.end) ? moduleNames : []);
  for (const [name, declarations] of scope.declarations ?? []) {
    const renamesModule = declarations.some(
      item => item.type === 'import' && moduleNames.has(nameOf(lastIdent(item.leaf.path).code)),
    );
    if (moduleNames.has(name) || renamesModule) names.add(name);
  }
  return names;
}

function extend(crate: Crate, parent: Route, name: Name, binding: Binding): Route | undefined {
  const { step, entity } = binding;
  const condition = crate.bdd.and(parent.condition, binding.condition);
  const narrows = isAtLeastAsVisible(parent.visibility, binding.visibility);
  if (condition === NEVER || (!narrows && !isAtLeastAsVisible(binding.visibility, parent.visibility))) return undefined;
  const isHidden =
    nameText(name).startsWith('__') || ('node' in step && hasAttribute(step.node.attributes, T.doc, T.hidden));
  return {
    segments: [...parent.segments, spellName(name)],
    entity,
    condition,
    visibility: narrows ? binding.visibility : parent.visibility,
    isDiscouraged: parent.isDiscouraged || isHidden || isPrivateImport(binding),
  };
}

function isPrivateImport({ step }: Binding): boolean {
  return step.type === 'import' && step.node.visibility.start === step.node.visibility.end;
}

/** Conditions too complex to compare add nothing, or a cycle of re-exports would never end. */
function outdoes(crate: Crate, first: Route, second: Route): boolean {
  return (
    isAtLeastAsVisible(first.visibility, second.visibility) &&
    [NEVER, TOO_COMPLEX].includes(crate.bdd.without(second.condition, first.condition)) &&
    (second.isDiscouraged || !first.isDiscouraged)
  );
}
