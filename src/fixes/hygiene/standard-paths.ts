/** Which absolute path into the standard library works for every caller. */
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { smallerCrateWith } from '../../resolve/externs/std-items.js';
import type { StdModule } from '../../resolve/types.js';
import { PANICKING } from '../../syntax/body/format-strings.js';
import { isPlaceholder } from '../../syntax/body/placeholders.js';
import { nameText } from '../../syntax/names.js';
import { identText, type Path } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';

/** What decides it: the edition of the tokens, and where callers may be `no_std`. */
export interface Audience {
  readonly edition: number;
  readonly noStd: Condition;
}

/** The modules to which `std` adds nothing, so that any path into one will do, as `std::ops::$name`. */
const WHOLLY_IN_CORE = new Set(
  'any array cell clone cmp convert default future hint iter marker mem num ops option pin primitive ptr result'.split(
    ' ',
  ),
);

/** Whether the path, which starts with `std`, leads to the same item with `core` in its place. */
export function isSameInCore({ segments }: Path): boolean {
  let module: StdModule = { type: 'std-module', path: 'std' };
  for (const { code } of segments.slice(1)) {
    const name = nameOf(code);
    if (!isPlaceholder(code) && smallerCrateWith(module, name) === 'core') return true;
    module = { ...module, path: `${module.path}::${nameText(name)}` };
  }
  return segments.length > 1 && WHOLLY_IN_CORE.has(identText(segments[1]));
}

/** `core::error`, `core::ffi` and `core::net` are newer than some compilers that a crate may support. */
export function isLongInCore({ segments }: Path): boolean {
  return !['error', 'ffi', 'net'].includes(identText(segments[1]));
}

/** The path, which starts with the smallest crate that has the item, from the crate that serves best. */
export function inBestCrate({ edition, noStd }: Audience, [home, ...rest]: readonly string[]): string[] {
  const needsStd = home !== 'core' || edition === 2015 || (edition < 2021 && PANICKING.has(rest[0]));
  return [needsStd && noStd === NEVER ? 'std' : home, ...rest];
}

/** In edition 2015 `::name` is an item of the caller's root, which has `std` or `core` but not both. */
export function everyCallerHas({ edition, noStd }: Audience, library: string): boolean {
  return edition === 2015 ? library === 'std' || (library === 'core' && noStd === ALWAYS) : library !== 'alloc';
}
