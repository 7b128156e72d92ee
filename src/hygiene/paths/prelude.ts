/** The names that code has without importing them. */
import { CORE_PRELUDE, STD_PRELUDE } from '../../resolve/externs/std.js';
import type { PathUse } from '../../syntax/body/types.js';
import { intern, internAll, nameText, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';

export const RESULT = intern('Result');

const PRIMITIVES = new Set(
  internAll('Self bool char str f16 f32 f64 f128 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize'),
);

/** Those of every edition. A name under `alloc` is in the prelude of `std` only. */
const TYPES = pathsByName({
  'alloc::borrow': 'ToOwned',
  'alloc::boxed': 'Box',
  'alloc::string': 'String ToString',
  'alloc::vec': 'Vec',
  'core::clone': 'Clone',
  'core::cmp': 'Eq Ord PartialEq PartialOrd',
  'core::convert': 'AsMut AsRef From Into TryFrom TryInto',
  'core::default': 'Default',
  'core::future': 'Future IntoFuture',
  'core::iter': 'DoubleEndedIterator ExactSizeIterator Extend FromIterator IntoIterator Iterator',
  'core::marker': 'Copy Send Sized Sync Unpin',
  'core::ops': 'AsyncFn AsyncFnMut AsyncFnOnce Drop Fn FnMut FnOnce',
  'core::option': 'Option',
  'core::result': 'Result',
});
const VALUES = pathsByName({
  'core::mem': 'align_of align_of_val drop size_of size_of_val',
  'core::option::Option': 'None Some',
  'core::result::Result': 'Err Ok',
});

/** `u8`, `str` and their like, or `Self`: no `use` is needed for them. */
export function isPrimitive(name: Name): boolean {
  return PRIMITIVES.has(name);
}

/** The path of a prelude name, in the smallest of `core`, `alloc` and `std` that has it. */
export function preludePathOf(name: Name, namespaces: readonly Namespace[]): string[] | undefined {
  const path =
    (namespaces.includes(Namespace.Type) ? TYPES.get(name) : undefined) ??
    (namespaces.includes(Namespace.Value) ? VALUES.get(name) : undefined);
  if (path || !namespaces.includes(Namespace.Macro) || !STD_PRELUDE.has(name)) return path;
  const text = nameText(name);
  return [CORE_PRELUDE.has(name) ? 'core' : text === 'vec' || text === 'format' ? 'alloc' : 'std', text];
}

/** `Result<T, E>`, which a caller's own `type Result<T>` breaks. With one argument it can only mean such an alias. */
export function isPreludeResult({ path, argumentCount }: PathUse<unknown>): boolean {
  return isBare(path) && argumentCount === 2 && nameOf(path.segments[0].code) === RESULT;
}

export function pathsByName(modules: Record<string, string>): Map<Name, string[]> {
  return new Map(
    Object.entries(modules).flatMap(([module, names]) =>
      names.split(' ').map((name): [Name, string[]] => [intern(name), [...module.split('::'), name]]),
    ),
  );
}
