/** Telling a misspelling from another name. */
import { distance } from 'fastest-levenshtein';

/**
 * Whether `typed` is likelier a slip of `known` than a name of its own: two neighbours swapped, a letter wrong, lost or
 * added from four letters on, or two such from eight. Numbered names, as `vec2` beside `vec3`, are names of their own.
 */
export function isSlipOf(typed: string, known: string): boolean {
  if (Math.abs(typed.length - known.length) > 2 || withoutDigits(typed) === withoutDigits(known)) return false;
  const length = Math.max(typed.length, known.length);
  const allowed = length >= 8 ? 2 : length >= 4 ? 1 : 0;
  return distance(typed, known) <= allowed || (length >= 3 && isSwap(typed, known));
}

function withoutDigits(name: string): string {
  return name.replace(/\d/g, '');
}

function isSwap(typed: string, known: string): boolean {
  let at = 0;
  while (at < typed.length && typed[at] === known[at]) at++;
  return typed === known.slice(0, at) + known[at + 1] + known[at] + known.slice(at + 2);
}
