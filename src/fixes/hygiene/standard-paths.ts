/** Which absolute path into the standard library works for every caller. */
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { PANICKING } from '../../syntax/body/format-strings.js';
import { isPlaceholder } from '../../syntax/body/placeholders.js';
import { nameText } from '../../syntax/names.js';
import type { Path } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';

/** What decides it: the edition of the tokens, and where callers may be `no_std`. */
export interface Audience {
  readonly edition: number;
  readonly noStd: Condition;
}

/** The modules of which `std` re-exports all from `core`. */
const SAME_IN_CORE = new Set(
  'any array cell clone cmp convert default future hint iter marker mem num ops option pin primitive ptr result'.split(
    ' ',
  ),
);

/** The modules to which `std` adds a few items. */
const ONLY_IN_STD = new Map([
  ['borrow', /^(Cow|ToOwned)$/],
  ['fmt', /^format$/],
  ['hash', /^(DefaultHasher|RandomState)$/],
  ['slice', /^(Concat|Join)$/],
  ['str', /^from_boxed_utf8_unchecked$/],
  ['task', /^(Local)?Wake$/],
]);

/** Whether the path, which starts with `std`, means the same with `core` in its place. */
export function isSameInCore({ segments }: Path): boolean {
  const [, module, item] = segments.map(({ code }) => (isPlaceholder(code) ? undefined : nameText(nameOf(code))));
  if (module === undefined) return false;
  return SAME_IN_CORE.has(module) || (item !== undefined && ONLY_IN_STD.get(module)?.test(item) === false);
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
