/**
 * The lone words that are known not to fail in the scope being screened. A crate has a million words and a few thousand
 * different ones, so the screen asks this before anything else, and the answer is one read of an array.
 */
import type { Scope } from '../../resolve/scope.js';
import { Kind, type TokenCode } from '../../syntax/tokens.js';

/** By word and by whether it is called, the stamp of the last scope in which the word was sound. It serves every crate. */
let stamps = new Int32Array(0);
let lastStamp = 0;

/** The second bit keeps `r#type` apart from the keyword. */
function slotOf(word: TokenCode, isCalled: boolean): number {
  return ((word >>> 4) << 2) | (word & Kind.RawIdentifier) | (isCalled ? 1 : 0);
}

export class SoundWords {
  private readonly byScope = new Map<Scope, number>();

  stampOf(scope: Scope): number {
    let stamp = this.byScope.get(scope);
    if (stamp === undefined) this.byScope.set(scope, (stamp = ++lastStamp));
    return stamp;
  }

  has(stamp: number, word: TokenCode, isCalled: boolean): boolean {
    const slot = slotOf(word, isCalled);
    return slot < stamps.length && stamps[slot] === stamp;
  }

  add(stamp: number, word: TokenCode, isCalled: boolean): void {
    const slot = slotOf(word, isCalled);
    if (slot >= stamps.length) {
      const larger = new Int32Array(2 * slot);
      larger.set(stamps);
      stamps = larger;
    }
    stamps[slot] = stamp;
  }
}
