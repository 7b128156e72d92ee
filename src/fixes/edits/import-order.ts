/** The order in which rustfmt keeps imports, and the groups in which people do. */
import type { Edition } from '../../cargo/types.js';

const KEYWORDS = ['self', 'super', 'crate'];
const STANDARD_CRATES = ['std', 'core', 'alloc'];

/** A segment is a name, `*`, or `{` for a list. */
export function comparePaths(first: readonly string[], second: readonly string[], edition: Edition): number {
  const shared = sharedLength(first, second);
  if (shared === first.length || shared === second.length) return first.length - second.length;
  const [left, right] = [first[shared], second[shared]].map(segment => segment.replace(/^r#/, ''));
  const [leftKey, rightKey] = edition < 2024 ? [left, right] : [left, right].map(versionKey);
  return rank(left, edition) - rank(right, edition) || (leftKey < rightKey ? -1 : 1);
}

/** How well two imports belong together: by their shared segments, or else by the kind of crate they come from. */
export function affinity(first: readonly string[], second: readonly string[]): number {
  return sharedLength(first, second) + (originOf(first) === originOf(second) ? 1 : 0);
}

/** The standard library's imports come first, then other crates', then the crate's own. */
export function originOf([first]: readonly string[]): number {
  return STANDARD_CRATES.includes(first) ? 0 : KEYWORDS.includes(first) ? 2 : 1;
}

function sharedLength(first: readonly string[], second: readonly string[]): number {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return length;
}

function rank(segment: string, edition: Edition): number {
  if (KEYWORDS.includes(segment)) return KEYWORDS.indexOf(segment) - KEYWORDS.length;
  if (segment === '*' || segment === '{') return segment === '*' ? 3 : 4;
  if (edition >= 2024 || !/^\p{Lu}/u.test(segment)) return 0;
  return /\p{Ll}/u.test(segment) ? 1 : 2;
}

/** From edition 2024 on, `_` sorts first and numbers sort by value. */
function versionKey(segment: string): string {
  return segment.replaceAll('_', ' ').replace(/\d+/g, digits => digits.padStart(20, '0'));
}
