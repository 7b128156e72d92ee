/**
 * The one search for a path to an item: the routes from a crate's root, through modules and re-exports. `from-site.ts`
 * spells them for a place in the crate, and `from-outside.ts` keeps those that another crate can follow.
 *
 * Invariant: no route goes through a private import of a module, or names an export of this crate that came through an
 * expansion; the first would work by accident, and rustc rejects the second.
 */
import { cachesByOwner, memoize } from '../../base/memoize.js';
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition } from '../../cfg/bdd.js';
import { hasAttribute } from '../../syntax/attributes.js';
import { spellName, T } from '../../syntax/codes.js';
import { nameText, type Name } from '../../syntax/names.js';
import { Namespace, NAMESPACES } from '../../syntax/namespaces.js';
import { lastIdent } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import type { Crate } from '../crate.js';
import { isAtLeastAsVisible, type Scope } from '../scope.js';
import type { Binding, Entity, Macro, Visibility } from '../types.js';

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

/** Any of the macros, which are one, or several that take turns under one name. */
export function wantedMacro(macros: readonly Macro[]): Wanted {
  const matches = (entity: Entity): boolean => macros.some(macro => isSameMacro(macro, entity));
  return { name: macros[0].name, namespace: Namespace.Macro, matches };
}

/** A package's library is walked once for itself and once for its other targets, so one macro may be two objects. */
export function isSameMacro(macro: Macro, other: Entity): boolean {
  if (macro.type !== 'macro' || other.type !== 'macro' || macro.crate === other.crate) return macro === other;
  return macro.crate.owner === other.crate.owner && macro.ident.position === other.ident.position;
}

/** The best first. `root` is that of `crate` or of a crate that it depends on; a public route has no `visibility`. */
export function routesTo(crate: Crate, root: Scope, wanted: Wanted): Route[] {
  return select(crate, routesNamed(crate, root, wanted.name, wanted.namespace), wanted);
}

/** Only those of one segment, for which little of a dependency has to be read. */
export function routesInRoot(crate: Crate, root: Scope, wanted: Wanted): Route[] {
  return select(crate, routesFrom([emptyRoute(root)], crate, root, wanted.name, wanted.namespace), wanted);
}

/** The routes that share their segments: one for each thing that they lead to in some configuration. */
type Alternatives = readonly Route[];

interface Search {
  readonly modules: readonly Route[];
  readonly byName: Map<number, readonly Alternatives[]>;
}

const searchesOf = cachesByOwner<Crate, Scope, Search>();

/** The routes to everything of that name. A generated crate asks about one name thousands of times. */
export function routesNamed(crate: Crate, root: Scope, name: Name, namespace: Namespace): readonly Alternatives[] {
  const byRoot = searchesOf(crate);
  const { modules, byName } = memoize(byRoot, root, () => ({ modules: moduleRoutes(crate, root), byName: new Map() }));
  return memoize(byName, name * NAMESPACES.length + namespace, () => routesFrom(modules, crate, root, name, namespace));
}

function routesFrom(
  modules: readonly Route[],
  crate: Crate,
  root: Scope,
  original: Name,
  namespace: Namespace,
): Alternatives[] {
  const names = root.crate.withAliases([original]);
  const isExpandedExport = ({ step }: Binding): boolean =>
    step.type === 'export' && step.context.expansion !== undefined && step.context.scope.crate === crate;
  const found: Alternatives[] = [];
  for (const module of modules) {
    for (const name of names) {
      const bindings = crate.lookup.members.lookup(module.entity, name, namespace);
      if (bindings.length > 0)
        found.push(bindings.flatMap(each => (isExpandedExport(each) ? [] : (extend(crate, module, name, each) ?? []))));
    }
  }
  return found;
}

function select({ bdd }: Crate, candidates: readonly Alternatives[], wanted: Wanted): Route[] {
  const routes: Route[] = [];
  for (const alternatives of candidates) {
    const first = routes.length;
    for (const route of alternatives) {
      if (!wanted.matches(route.entity)) continue;
      // `#[cfg(unix)] pub fn f` and `#[cfg(windows)] pub fn f` are one route.
      const same = routes.findIndex((other, at) => at >= first && other.visibility === route.visibility);
      if (same < 0) routes.push(route);
      else routes[same] = { ...routes[same], condition: bdd.or(routes[same].condition, route.condition) };
    }
  }
  return routes.sort((first, second) => Number(first.isDiscouraged) - Number(second.isDiscouraged));
}

/** The shortest first, and a longer one only if it is more visible, more often there or less discouraged. */
function moduleRoutes(crate: Crate, root: Scope): Route[] {
  root.crate.unread.wantAll();
  root.crate.catchUp();
  const routes = [emptyRoute(root)];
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
