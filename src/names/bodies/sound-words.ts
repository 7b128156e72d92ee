/**
 * The words, and the paths of two words, that were lately found sound in a scope. A crate has a million words and a few
 * thousand different ones, so the screen asks this before anything else.
 *
 * An entry may push another out, which only costs asking again.
 */
import type { Scope } from '../../resolve/scope.js';
import type { TokenCode } from '../../syntax/tokens.js';

const ENTRIES = 1 << 13;

/** The key of the scope, and the two words. It serves every crate, since no key is given twice. */
const entries = new Int32Array(3 * ENTRIES);
let lastKey = 0;

export class SoundWords {
  private readonly keys = new Map<Scope, number>();

  /** Add 1 to it for what is called, and so a value. */
  keyOf(scope: Scope): number {
    let key = this.keys.get(scope);
    if (key === undefined) this.keys.set(scope, (key = lastKey += 2));
    return key;
  }

  /** `second` is 0 for a lone word. */
  has(key: number, first: TokenCode, second: TokenCode): boolean {
    const at = placeOf(key, first, second);
    return entries[at] === key && entries[at + 1] === first && entries[at + 2] === second;
  }

  add(key: number, first: TokenCode, second: TokenCode): void {
    const at = placeOf(key, first, second);
    entries[at] = key;
    entries[at + 1] = first;
    entries[at + 2] = second;
  }
}

function placeOf(key: number, first: TokenCode, second: TokenCode): number {
  return 3 * ((key + (first >>> 3) + (second >>> 4) * 7) & (ENTRIES - 1));
}
