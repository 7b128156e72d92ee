/**
 * The standard library's items other than macros.
 *
 * Invariant: the table is evidence that a name exists, and of what it is, but not that it exists nowhere: the user's
 * toolchain may be newer.
 */
import { cachesByOwner, memoize } from '../../base/memoize.js';
import type { Edition } from '../../cargo/types.js';
import { lex } from '../../syntax/lex/lexer.js';
import { intern, internAll, nameText, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import {
  CORE_PRELUDE_ITEMS,
  PLATFORM_MODULES,
  STD_ITEMS,
  STD_PRELUDE_ITEMS,
  type StdItems,
} from '../../syntax/std/items.generated.js';
import type { TokenRange } from '../../syntax/tokens.js';
import type { StdModule } from '../types.js';
import { stdModule } from './std.js';

export type StdItemKind = 'traits' | 'types' | 'values';

export interface PreludeItem {
  /** Below the crate: `vec::Vec`. */
  readonly path: string;
  readonly namespace: Namespace;
  readonly since: number;
  readonly needsStd: boolean;
}

const KINDS: readonly StdItemKind[] = ['traits', 'types', 'values'];

const PRIMITIVE_TYPES = new Set(
  internAll('bool char str f16 f32 f64 f128 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize'),
);

const PRELUDE = new Map([
  ...Object.entries(CORE_PRELUDE_ITEMS).flatMap(([since, paths]) => preludeEntries(paths, Number(since), false)),
  ...preludeEntries(STD_PRELUDE_ITEMS, 2015, true),
]);

/** The names that every module has, and those that `#![no_std]` takes away. */
export const STANDARD_NAMES: { readonly always: readonly Name[]; readonly withStd: readonly Name[] } = {
  always: [
    ...PRIMITIVE_TYPES,
    ...[...PRELUDE].flatMap(([name, item]) => (item.needsStd || item.since > 2015 ? [] : name)),
  ],
  withStd: [...PRELUDE].flatMap(([name, item]) => (item.needsStd ? name : [])),
};

const kindsIn = cachesByOwner<StdModule, Name, StdItemKind | undefined>();
const predicates = new Map<StdModule, TokenRange | undefined>();

export function isPrimitiveType(name: Name): boolean {
  return PRIMITIVE_TYPES.has(name);
}

/** A primitive type, or a type or a trait of the prelude: `u8`, `Vec`. */
export function isStdType(name: Name): boolean {
  return isPrimitiveType(name) || PRELUDE.get(name)?.namespace === Namespace.Type;
}

/** What the prelude of that edition has under the name, in either namespace. */
export function preludeItem(name: Name, edition: Edition): PreludeItem | undefined {
  const item = PRELUDE.get(name);
  return item && item.since <= edition ? item : undefined;
}

/** `undefined` for a name that the table lacks. */
export function stdItemKind(module: StdModule, name: Name): StdItemKind | undefined {
  return memoize(kindsIn(module), name, () => KINDS.find(kind => lists(itemsOf(module)?.[kind], name)));
}

export function isListedModule(module: StdModule): boolean {
  return itemsOf(module) !== undefined;
}

/** Which of `core` and `alloc` has the very same item under the same path, on stable Rust. */
export function smallerCrateWith(module: StdModule, name: Name): 'core' | 'alloc' | undefined {
  const items = itemsOf(module);
  if (!items || !stdItemKind(module, name)) return undefined;
  return (['core', 'alloc'] as const).find(crate => items[crate] === '*' || lists(items[crate], name));
}

/** Whether `std` has the name at this path, and the module, of `core` or `alloc`, does not: `core::time::Instant`. */
export function isOnlyInStd(module: StdModule, name: Name): boolean {
  if (module.path.startsWith('std')) return false;
  const crate = /^(core|alloc)\b/.exec(module.path)?.[0];
  if (crate === undefined) return false;
  const path = `${module.path}::${nameText(name)}`;
  if (stdModule(path.replace(crate, 'std'))) return !stdModule(path);
  const absent = itemsOf(module)?.[crate === 'core' ? 'notCore' : 'notAlloc'];
  return absent === '*' ? stdItemKind(module, name) !== undefined : lists(absent, name);
}

/** For a module that only some platforms have, as `std::os::unix`: its `cfg` predicate. */
export function platformPredicate(module: StdModule): string | undefined {
  const path = belowCrate(module);
  return Object.hasOwn(PLATFORM_MODULES, path) ? PLATFORM_MODULES[path] : undefined;
}

export function platformTokens(module: StdModule): TokenRange | undefined {
  return memoize(predicates, module, () => {
    const predicate = platformPredicate(module);
    return predicate === undefined ? undefined : lex(predicate).tokens.all();
  });
}

function itemsOf(module: StdModule): StdItems | undefined {
  const path = belowCrate(module);
  return Object.hasOwn(STD_ITEMS, path) ? STD_ITEMS[path] : undefined;
}

function belowCrate({ path }: StdModule): string {
  return path.replace(/^(std|core|alloc)::/, '');
}

function lists(names: string | undefined, name: Name): boolean {
  return names !== undefined && ` ${names} `.includes(` ${nameText(name)} `);
}

function preludeEntries(paths: string, since: number, needsStd: boolean): [Name, PreludeItem][] {
  return paths.split(' ').map(path => {
    // Functions and variants are values: `mem::drop`, `option::Option::Some`.
    const namespace = /::[a-z]|::.*::/.test(path) ? Namespace.Value : Namespace.Type;
    return [intern(path.slice(path.lastIndexOf(':') + 1)), { path, namespace, since, needsStd }];
  });
}
