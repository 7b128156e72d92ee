/**
 * The standard library's items outside the prelude that a bare name in generated code can only mean.
 *
 * A caller is as likely to have a `Context`, a `Path` or an `Entry` of its own, and a macro may mean that. So a type counts
 * only if its name has several words, as `PhantomData` has, or is listed here.
 */
import { addToGroup } from '../../base/groups.js';
import { smallerCrateWith } from '../../resolve/externs/std-items.js';
import { nameText, type Name } from '../../syntax/names.js';
import { identText, type Path } from '../../syntax/paths.js';
import { STD_ITEMS } from '../../syntax/std/items.generated.js';

const ONE_WORD_TYPES = new Set(
  'Arc Cell Cow Duration Formatter Infallible Instant Mutex Pin Poll Rc Waker Wrapping'.split(' '),
);
/** Those that code imports to write `fmt::Result`, and whose name no well-known crate has. */
const CORE_MODULES = new Set('any cmp convert fmt hash hint iter marker mem ops pin ptr slice'.split(' '));

let modulesByName: Map<string, string[]> | undefined;

/** The path of the type, trait or module, in the smallest of `core`, `alloc` and `std` that has it. */
export function standardPathOf(name: Name): string[] | undefined {
  const text = nameText(name);
  if (CORE_MODULES.has(text)) return ['core', text];
  if (text === 'collections') return ['std', text];
  // `collections::hash_map::HashMap` is `collections::HashMap` again, but `fmt::Write` is not `io::Write`.
  const [module, ...others] = (modulesByName ??= indexItems()).get(text) ?? [];
  if (module === undefined || !others.every(other => other.startsWith(`${module}::`))) return undefined;
  const home = smallerCrateWith({ type: 'std-module', path: `std::${module}` }, name) ?? 'std';
  return [home, ...module.split('::'), text];
}

function indexItems(): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const [module, { traits, types }] of Object.entries(STD_ITEMS)) {
    // Whoever names `os::unix` or `simd` types has imported them on purpose.
    if (/^(os|simd|arch|intrinsics|prelude|range)\b/.test(module)) continue;
    const isTelling = (type: string): boolean => /\p{Ll}\p{Lu}|^\p{Lu}{2}/u.test(type) || ONE_WORD_TYPES.has(type);
    const names = [...(traits?.split(' ') ?? []), ...(types?.split(' ').filter(isTelling) ?? [])];
    for (const name of names) if (name !== 'Error') addToGroup(index, name, module);
  }
  return index;
}

const OPERATING_SYSTEM_MODULES = new Set('backtrace env ffi fs io net os path process thread'.split(' '));

/** For a path that starts with `std`. */
export function needsOperatingSystem({ segments }: Path): boolean {
  return segments.length > 1 && OPERATING_SYSTEM_MODULES.has(identText(segments[1]));
}
