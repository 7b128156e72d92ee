/**
 * The paths by which a site can name a macro, or the crate or module that has one.
 *
 * Invariant: each path resolves to what was asked for, as written at the site in the crate's own edition, under its condition.
 */
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import type { Crate } from '../crate.js';
import { stdMacros, stdModule, stdPathsOf } from '../externs/std.js';
import { routesInRoot, routesTo, wantedMacro, type Route } from './routes.js';
import { isVisibleFrom, type Scope } from '../scope.js';
import type { Macro, Site, Entity } from '../types.js';
import { neighbours } from '../unseen/inventory.js';
import { spellName, T } from '../../syntax/codes.js';
import { intern, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { Ident } from '../../syntax/paths.js';
import { codeOf, Kind, nameOf, type TokenCode } from '../../syntax/tokens.js';
import { ownPart } from '../own-part.js';

export interface MacroPath {
  /** Its last segment may be another name than the macro's own. */
  readonly text: string;
  readonly condition: Condition;
}

/** In edition 2015 the path of an import starts at the crate root, and that of a call does not. */
export type PathPosition = 'import' | 'call';

const STD_COUNTERPARTS = new Map([
  ['alloc', 'std'],
  ['std', 'alloc'],
]);

/** The best path that works wherever `needed` holds. `macros` are one macro, or several that take turns under one name. */
export function shortestPath(
  site: Site,
  macros: readonly Macro[],
  use: PathPosition,
  needed: Condition = site.context.condition,
): MacroPath | undefined {
  const { crate } = site.context.scope;
  const accepted = ownPart(crate, crate.bdd.without(needed, crate.compileErrorCondition));
  const isEnough = ({ condition }: MacroPath): boolean => crate.bdd.implies(accepted, ownPart(crate, condition));
  for (const path of macroPaths(site, macros, use, isEnough)) if (isEnough(path)) return path;
  return undefined;
}

/**
 * The best first: the macro's own crate, then re-exports. Later ones load dependencies, so stop when one will do.
 * A crate is not searched unless `isWorthEntering` accepts a path to it.
 */
export function* macroPaths(
  site: Site,
  macros: readonly Macro[],
  use: PathPosition,
  isWorthEntering: (start: MacroPath) => boolean = () => true,
): Generator<MacroPath> {
  const { crate } = site.context.scope;
  const [macro] = macros;
  const wanted = wantedMacro(macros);
  if (macro.type === 'builtin') yield* standardPaths(site, macro, use);
  for (const [home, extern] of homesOf(crate, macro)) {
    const starts =
      extern === undefined ? [{ text: 'crate', condition: ALWAYS }] : cratePaths(site, home.root, extern, use);
    if (!starts.some(isWorthEntering)) continue;
    const paths = (routes: readonly Route[]): MacroPath[] =>
      routes
        .filter(route => isVisibleFrom(route.visibility, site.context.scope))
        .flatMap(({ segments, condition }) => joined(crate, starts, segments, condition));
    const isDirect = (route: Route): boolean => route.segments.length === 1 && !route.isDiscouraged;
    const direct = mayOffer(home, macro) ? routesInRoot(crate, home.root, wanted).filter(isDirect) : [];
    yield* paths(direct);
    // Another crate's `macro_rules!` leaves it only by `#[macro_export]`, so no path is there more often than the root's.
    const isExportOfHome = (each: Macro): boolean =>
      each.type === 'macro' && each.form === 'rules' && each.crate === home;
    if (
      home !== crate &&
      direct.some(route => !route.visibility) &&
      !home.model.definitionsAreItems &&
      macros.every(isExportOfHome)
    )
      continue;
    // Reading all of every dependency, for a re-export deep inside one, would take long.
    const isNear =
      home.owner === crate.owner || (macro.type === 'macro' && home === macro.crate) || declares(home, macro.name);
    if (isNear) yield* paths(routesTo(crate, home.root, wanted).filter(route => !isDirect(route)));
  }
}

/** How the site can name another crate's root, which the manifest or the sysroot calls `name`. */
export function cratePaths(site: Site, root: Entity, name: string, use: PathPosition): MacroPath[] {
  const { crate } = site.context.scope;
  const aliases = crate.externCrates
    .filter(item => nameOf(item.crateName.code) === intern(name) && item.ident.code !== T.underscore)
    .map(item => nameOf(item.ident.code));
  const startsAtRoot = use === 'import' && crate.target.edition === 2015;
  return [...new Set<Name>([...aliases, intern(name)])].flatMap(alias =>
    (startsAtRoot ? [true] : [false, true]).flatMap(isGlobal => {
      const path = {
        root: isGlobal ? inPlace(T.pathSeparator) : undefined,
        segments: [inPlace(codeOf(Kind.Identifier, alias))],
      };
      const { bindings } = crate.lookup.resolve({ site, path, namespace: Namespace.Type, condition: ALWAYS });
      const condition = crate.bdd.any(
        bindings.filter(({ entity }) => entity === root).map(({ condition }) => condition),
      );
      return condition === NEVER
        ? []
        : [{ text: (isGlobal && !startsAtRoot ? '::' : '') + spellName(alias), condition }];
    }),
  );
}

/** As `cratePaths`, for a crate that has the macro. A call that finds `vec!` now in `std` and now in `alloc` may take either. */
export function providerPaths(site: Site, root: Entity, name: string, macro: Name, use: PathPosition): MacroPath[] {
  const otherName = use === 'call' ? STD_COUNTERPARTS.get(name) : undefined;
  const other = otherName === undefined ? undefined : stdModule(otherName);
  const others = other && otherName && stdMacros(other).has(macro) ? cratePaths(site, other, otherName, use) : [];
  return [...cratePaths(site, root, name, use), ...others];
}

/** How one module of a crate can name another, the best first: `self` or `super` alone, else the path from `crate`. */
export function modulePaths(from: Scope, to: Scope): string[] {
  const relative = relativePath(from, to);
  const isNear = to.parent !== undefined && (relative === 'super' || relative === 'self');
  return isNear ? [relative, to.path] : [to.path, relative];
}

/** `self::a` or `super::b`. */
function relativePath(from: Scope, to: Scope): string {
  const up: string[] = [];
  let common: Scope | undefined = from;
  for (; common && !common.contains(to); common = common.parent?.module) up.push('super');
  const down: string[] = [];
  for (let module: Scope | undefined = to; module && module !== common; module = module.parent)
    down.unshift(spellName(module.name));
  return [...(up.length > 0 ? up : ['self']), ...down].join('::');
}

/** Following the globs of a crate's root may read all of it, and they lead only to what it depends on. */
function mayOffer({ owner, root }: Crate, macro: Macro): boolean {
  if (macro.type === 'builtin' || macro.crate.owner === owner || root.declared(macro.name).length > 0) return true;
  return owner.dependencies.some(({ packageName }) => packageName === macro.crate.owner.name);
}

function declares({ modules }: Crate, name: Name): boolean {
  return modules.some(module => module.declared(name).length > 0);
}

function* homesOf(crate: Crate, macro: Macro): Generator<[Crate, string | undefined]> {
  if (macro.type === 'builtin' || macro.crate === crate) {
    yield [crate, undefined];
    return;
  }
  const { externs } = crate;
  const direct = externs.dependencies.filter(entry => entry.packageName === macro.crate.owner.name);
  for (const entry of direct) if (externs.load(entry) === macro.crate) yield [macro.crate, externs.nameOf(entry)];
  for (const neighbour of neighbours(crate)) if (direct.length === 0 || neighbour[0] !== macro.crate) yield neighbour;
}

function* standardPaths(site: Site, { name, kind }: Macro, use: PathPosition): Generator<MacroPath> {
  const { crate } = site.context.scope;
  const paths = stdPathsOf(name, kind).map(path => path.split('::'));
  const preferred = crate.noStd === NEVER ? ['std', 'core', 'alloc'] : ['core', 'alloc', 'std'];
  for (const library of [...preferred, 'proc_macro', 'test']) {
    const root = stdModule(library);
    for (const [first, ...segments] of paths)
      if (root && first === library) yield* joined(crate, cratePaths(site, root, library, use), segments, ALWAYS);
  }
}

function joined(
  crate: Crate,
  starts: readonly MacroPath[],
  segments: readonly string[],
  holds: Condition,
): MacroPath[] {
  return starts
    .map(({ text, condition }) => ({
      text: [text, ...segments].join('::'),
      condition: crate.bdd.and(condition, holds),
    }))
    .filter(({ condition }) => condition !== NEVER);
}

function inPlace(code: TokenCode): Ident {
  return { code, position: 0, mark: 0 };
}
