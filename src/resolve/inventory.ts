/** The macros of a name that exist anywhere near a crate, in scope or not. Asking loads every dependency, so only a failed lookup does. */
import { NEVER } from '../cfg/bdd.js';
import { intern, type Name } from '../syntax/names.js';
import { isMacro } from './bindings.js';
import type { Crate } from './crate.js';
import { Namespace, type Macro, type MacroKind } from './model.js';
import { stdPathsOf } from './std.js';

export interface Whereabouts {
  readonly macro: Macro;
  /** The name by which the crate knows the crate that has it; `undefined` for its own. */
  readonly extern: string | undefined;
  readonly home: Crate;
}

export function isDefinedAnywhere(crate: Crate, name: Name): boolean {
  const isStandard = (['bang', 'derive', 'attribute'] as const).some(kind => stdPathsOf(name, kind).length > 0);
  const isExported = ([home]: [Crate, unknown]): boolean =>
    home.lookup.members.fromOutside(home.root, name, Namespace.Macro).length > 0;
  const isOwn = [crate, crate.lintedLibrary].some(
    home =>
      home?.definitionsByName.has(name) ||
      home?.modules.some(
        module => module.declared(name).length > 0 && home.lookup.members.of(module, name, Namespace.Macro).length > 0,
      ),
  );
  return isStandard || isOwn || [...neighbours(crate)].some(isExported);
}

/** The crate's own first, then its package's library's, then its dependencies'. The standard library's are not among them. */
export function* macrosNamed(crate: Crate, name: Name, kind: MacroKind | undefined): Generator<Whereabouts> {
  for (const [home, extern] of neighbours(crate)) {
    const isOwn = home.owner === crate.owner;
    home.unread.wantAllIfMentioned(name);
    home.catchUp();
    const { definitionsByName } = (isOwn && extern !== undefined ? crate.lintedLibrary : undefined) ?? home;
    const macros = new Set<Macro>(
      (definitionsByName.get(name) ?? []).filter(definition => isOwn || definition.exported !== NEVER),
    );
    for (const module of home.modules) {
      if (module.declared(name).length === 0 && (module !== home.root || isOwn)) continue;
      for (const { target, visibility } of home.lookup.members.fromOutside(module, name, Namespace.Macro)) {
        if (isMacro(target) && (isOwn || visibility === undefined)) macros.add(target);
      }
    }
    for (const macro of macros) if (kind === undefined || macro.kind === kind) yield { macro, extern, home };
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
    for (const { target } of externs.named(intern(name))) if (target.type === 'scope') yield [target.crate, name];
}
