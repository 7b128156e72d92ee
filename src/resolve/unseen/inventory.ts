/** The macros of a name that exist anywhere near a crate, in scope or not. Asking loads every dependency, so only a failed lookup does. */

import { intern, type Name } from '../../syntax/names.js';
import { Namespace, NAMESPACES } from '../../syntax/namespaces.js';
import { isMacro } from '../bindings.js';
import type { Crate } from '../crate.js';
import { isStdMacro, stdPathsOf } from '../externs/std.js';
import type { Macro, MacroKind } from '../types.js';

export interface Whereabouts {
  readonly macro: Macro;
  /** The name by which the crate knows the crate that has it; `undefined` for its own. */
  readonly extern: string | undefined;
  readonly home: Crate;
}

/** Also true of a name that a dependency's root imports from code we cannot see, if `countsReexports`. */
export function isDefinedAnywhere(crate: Crate, name: Name, countsReexports: boolean): boolean {
  if (isStdMacro(name)) return true;
  const isReexported = ([home]: [Crate, unknown]): boolean =>
    home !== crate &&
    home.root
      .declared(name)
      .some(
        item =>
          item.type === 'import' &&
          item.visibility === undefined &&
          NAMESPACES.every(namespace => home.lookup.members.imported(item, namespace).length === 0),
      );
  return !search(crate, name, false).next().done || (countsReexports && [...neighbours(crate)].some(isReexported));
}

/** The crate's own first, then its package's library's, then its dependencies'. The standard library's are not among them. */
export function macrosNamed(crate: Crate, name: Name, kind: MacroKind | undefined): Whereabouts[] {
  const fits = ({ macro }: Whereabouts): boolean =>
    (macro.type === 'macro' || macro.name !== name) && (kind === undefined || macro.kind === kind);
  const found = [...search(crate, name, false)].filter(fits);
  if (found.length === 0 && stdPathsOf(name, kind ?? 'bang').length === 0)
    return [...search(crate, name, true)].filter(fits);
  // Another module's import of a dependency's macro is not where that macro lives.
  const isBorrowed = ({ macro, home }: Whereabouts): boolean =>
    home.owner === crate.owner && (macro.type !== 'macro' || macro.crate.owner !== crate.owner);
  return found.sort((first, second) => Number(isBorrowed(first)) - Number(isBorrowed(second)));
}

/** The package's own, and those that its dependencies export. Unlike `macrosNamed`, it never reads all of a dependency. */
export function macrosAtRoots(crate: Crate, name: Name): Iterable<Whereabouts> {
  return search(crate, name, false);
}

/** A dependency's macros are at its root. Only reading `everything` finds its private ones, and the odd re-export. */
function* search(crate: Crate, name: Name, everything: boolean): Generator<Whereabouts> {
  for (const [home, extern] of neighbours(crate)) {
    const isOwn = home.owner === crate.owner;
    if (everything) home.unread.wantAllIfMentioned(name);
    else home.unread.wantExport(name);
    home.catchUp();
    const { definitionsByName, modules } = (isOwn && extern !== undefined ? crate.lintedLibrary : undefined) ?? home;
    const macros = new Set<Macro>(isOwn || everything ? definitionsByName.get(name) : []);
    const declaring = (isOwn || everything ? modules : [home.root]).filter(module => module.declared(name).length > 0);
    // Following a root's globs may read the whole crate.
    for (const module of everything && !isOwn && home.root.globs.length > 0 ? [home.root, ...declaring] : declaring) {
      for (const { entity, visibility } of module.crate.lookup.members.lookupFromOutside(
        module,
        name,
        Namespace.Macro,
      )) {
        if (isMacro(entity) && (isOwn || visibility === undefined)) macros.add(entity);
      }
    }
    for (const macro of macros) yield { macro, extern, home };
  }
}

/** The crate, and the crates that it can name in some configuration, each with that name. */
export function* neighbours(crate: Crate): Generator<[Crate, string | undefined]> {
  const { externs } = crate;
  yield [crate, undefined];
  const names = new Set([
    ...(externs.ownLibrary ? [externs.ownLibrary] : []),
    ...externs.dependencies.map(dependency => externs.nameOf(dependency)),
  ]);
  for (const name of names)
    for (const { entity } of externs.named(intern(name))) if (entity.type === 'scope') yield [entity.crate, name];
}
