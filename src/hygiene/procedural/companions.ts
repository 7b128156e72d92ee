/**
 * A `proc-macro` crate can export nothing but macros, so its users depend on a companion: a library that has the traits
 * and re-exports the macros, as `serde` does those of `serde_derive`.
 */
import { join } from 'node:path';
import { memoize } from '../../base/memoize.js';
import { ALWAYS, type Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { routesInRoot, routesTo, wantedMacro, type Route } from '../../resolve/find-path/routes.js';
import { walkSegments } from '../../resolve/lookup/segments.js';
import { ownPart } from '../../resolve/own-part.js';
import type { Scope } from '../../resolve/scope.js';
import type { Binding, MacroDefinition } from '../../resolve/types.js';
import { namespacesAt } from '../../syntax/body/types.js';
import type { Name } from '../../syntax/names.js';
import { TYPE, type Namespace } from '../../syntax/namespaces.js';
import { identText } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { proceduralMacrosOf } from './functions.js';
import type { Piece } from './pieces.js';

export interface Companion {
  /** As its dependents see it. */
  readonly crate: Crate;
  /** The public routes to each macro that it re-exports. */
  readonly exports: ReadonlyMap<MacroDefinition, readonly Route[]>;
}

const known = new WeakMap<Crate, readonly Companion[]>();

/** Among the members of its workspace. The one whose name the macro crate's starts with comes first. */
export function companionsOf(macroCrate: Crate): readonly Companion[] {
  return memoize(known, macroCrate, () => {
    const { owner, session } = macroCrate;
    const macros = proceduralMacrosOf(macroCrate);
    const isNamesake = ({ crate }: Companion): number => Number(isNamedAfter(macroCrate, crate.target.crateName));
    return session.graph
      .dependentsOf(owner)
      .flatMap(other => session.library(other) ?? [])
      .flatMap(crate => (crate.canBeDependedOn ? asCompanion(crate, macros) : []))
      .sort((first, second) => isNamesake(second) - isNamesake(first));
  });
}

/** The companion's configurations in which it re-exports one of the macros, and `emitted` holds in the macro crate. */
export function whereOffered(
  { crate, exports }: Companion,
  macros: readonly MacroDefinition[],
  emitted: Condition,
): Condition {
  const { bdd, externs } = crate;
  const exported = bdd.any(macros.flatMap(macro => exports.get(macro) ?? []).map(route => route.condition));
  return ownPart(crate, bdd.and(exported, externs.translate(emitted)));
}

/** What the names mean in turn, from the companion's root on. The last is looked up in `namespaces`. */
export function followInCompanion(
  { crate }: Companion,
  names: readonly Name[],
  namespaces: readonly Namespace[],
): (readonly Binding[])[] {
  const modulesAmong = (meanings: readonly Binding[]): Scope[] =>
    meanings.flatMap(({ entity }) => (entity.type === 'scope' && entity.kind === 'module' ? entity : []));
  return walkSegments([crate.root], {
    from: 0,
    to: names.length,
    containersAmong: modulesAmong,
    enter: (module, index) =>
      (index === names.length - 1 ? namespaces : TYPE).flatMap(namespace =>
        crate.lookup.members.lookupFromOutside(module, names[index], namespace),
      ),
  });
}

/** Where the companion has all that the piece names in it. Beside `kit::io::Writer`, `std` may be taken for granted. */
export function whereUsable(companion: Companion, { paths }: Piece): Condition {
  const { bdd, target } = companion.crate;
  return paths
    .filter(({ path, at }) => !at.isGated && identText(path.segments[0]) === target.crateName)
    .flatMap(use =>
      followInCompanion(
        companion,
        use.path.segments.slice(1).map(({ code }) => nameOf(code)),
        namespacesAt(use, use.path.segments.length - 1),
      ),
    )
    .reduce((usable, meanings) => bdd.and(usable, bdd.any(meanings.map(({ condition }) => condition))), ALWAYS);
}

/** With no companion in sight there is still its README, which a release of the macro crate usually shares. */
export function isCompanionFeature(macroCrate: Crate, feature: string): boolean {
  const companions = companionsOf(macroCrate);
  if (companions.length > 0) return companions.some(({ crate }) => crate.owner.features.has(feature));
  const { fileSystem } = macroCrate.session.sources;
  const path = join(macroCrate.owner.directory, 'README.md');
  const text = fileSystem.kind(path) === 'file' ? fileSystem.read(path).toString() : '';
  return text.includes(`feature \`${feature}\``) || text.includes(`\`${feature}\` feature`);
}

/** As `kit_derive` is after `kit`. */
export function isNamedAfter({ target }: Crate, name: string): boolean {
  return target.crateName !== name && target.crateName.startsWith(name);
}

/** Whether that library of the workspace depends on a companion, as `kit` does on a `kit_core` that has the macros. */
export function isFacade(macroCrate: Crate, name: string): boolean {
  const { graph } = macroCrate.session;
  return companionsOf(macroCrate).some(({ crate }) =>
    graph.dependentsOf(crate.owner).some(({ library }) => library?.crateName === name),
  );
}

function asCompanion(crate: Crate, macros: readonly MacroDefinition[]): Companion[] {
  const exports = new Map<MacroDefinition, Route[]>();
  for (const macro of macros) {
    const isPublic = ({ visibility }: Route): boolean => visibility === undefined;
    const wanted = wantedMacro([macro]);
    // Most are in the root, which spares reading the rest of the crate.
    const inRoot = routesInRoot(crate, crate.root, wanted).filter(isPublic);
    const routes = inRoot.length > 0 ? inRoot : routesTo(crate, crate.root, wanted).filter(isPublic);
    if (routes.length > 0) exports.set(macro, routes);
  }
  return exports.size > 0 ? [{ crate, exports }] : [];
}
