/** The standard library, as far as the generated table knows it: its modules and its macros. */
import { addToGroup } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import { intern, internAll, nameText, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { SYSROOT_CRATES } from '../../syntax/std/crates.js';
import {
  BUILTIN_ATTRIBUTES,
  CORE_PRELUDE_MACROS,
  NO_IMPLICIT_PRELUDE_MACROS,
  STD_MODULES,
  STD_PRELUDE_MACROS,
  type StdMacros,
} from '../../syntax/std/tables.generated.js';
import type { BuiltinMacro, ExternalItem, MacroKind, StdModule, Entity } from '../types.js';

export type MacroTable = ReadonlyMap<Name, BuiltinMacro>;

export const EXTERNAL_ITEM: ExternalItem = { type: 'external' };

const KINDS: readonly MacroKind[] = ['bang', 'derive', 'attribute'];
const macros = new Map<string, BuiltinMacro>();
const modules = new Map<string, StdModule>();
const children = new Map<StdModule, Map<Name, StdModule | undefined>>();
const moduleMacros = new Map<string, MacroTable>();

export const STD_PRELUDE = tableOf(STD_PRELUDE_MACROS);
export const CORE_PRELUDE = tableOf(CORE_PRELUDE_MACROS);
/** What `#[no_implicit_prelude]` leaves. */
export const MINIMAL_PRELUDE = tableOf(NO_IMPLICIT_PRELUDE_MACROS);

export const INERT_ATTRIBUTES: MacroTable = new Map(
  internAll(BUILTIN_ATTRIBUTES).map(name => [name, { type: 'builtin', kind: 'attribute', name, isInert: true }]),
);

/** Also the crates `std`, `core`, `alloc`, `proc_macro` and `test`. */
export function stdModule(path: string): StdModule | undefined {
  if (!Object.hasOwn(STD_MODULES, path) && !SYSROOT_CRATES.includes(path)) return undefined;
  if (!modules.has(path)) modules.set(path, { type: 'std-module', path });
  return modules.get(path);
}

export function stdMacros({ path }: StdModule): MacroTable {
  const table = moduleMacros.get(path) ?? tableOf(Object.hasOwn(STD_MODULES, path) ? STD_MODULES[path] : {});
  moduleMacros.set(path, table);
  return table;
}

/** A module or a macro. The table lists no other items. */
export function stdMember(module: StdModule, name: Name, namespace: Namespace): Entity | undefined {
  if (namespace === Namespace.Macro) return stdMacros(module).get(name);
  if (namespace !== Namespace.Type) return undefined;
  const known = memoize(children, module, () => new Map<Name, StdModule | undefined>());
  return memoize(known, name, () => stdModule(`${module.path}::${nameText(name)}`));
}

let pathsByMacro: Map<BuiltinMacro, string[]> | undefined;

/** The paths of the macro, the shortest first. */
export function stdPathsOf(name: Name, kind: MacroKind): readonly string[] {
  pathsByMacro ??= indexPaths();
  const macro = macros.get(`${kind} ${nameText(name)}`);
  return (macro && pathsByMacro.get(macro)) ?? [];
}

export function isStdMacro(name: Name): boolean {
  return KINDS.some(kind => stdPathsOf(name, kind).length > 0);
}

function indexPaths(): Map<BuiltinMacro, string[]> {
  const index = new Map<BuiltinMacro, string[]>();
  const paths = Object.keys(STD_MODULES).filter(path => !path.includes('prelude'));
  for (const path of paths.sort((a, b) => a.length - b.length)) {
    for (const [name, macro] of stdMacros({ type: 'std-module', path }))
      addToGroup(index, macro, `${path}::${nameText(name)}`);
  }
  return index;
}

function tableOf(names: Partial<StdMacros>): MacroTable {
  const table = new Map<Name, BuiltinMacro>();
  for (const kind of KINDS) {
    for (const text of names[kind]?.split(' ') ?? []) {
      const macro = macros.get(`${kind} ${text}`) ?? { type: 'builtin', kind, name: intern(text), isInert: false };
      macros.set(`${kind} ${text}`, macro);
      table.set(macro.name, macro);
    }
  }
  return table;
}
