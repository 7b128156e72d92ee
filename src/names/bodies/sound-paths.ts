/**
 * The paths that were lately found sound. A crate has a million words and a few thousand different paths, so the screen
 * asks this before anything else.
 *
 * It is a tree in one flat table. A key stands for a scope and a condition, or for those and the start of a path. An entry
 * may push another out, which only costs asking again.
 */
import { memoize } from '../../base/memoize.js';
import type { Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import type { DependencyView } from '../../resolve/externs/externs.js';
import type { Scope } from '../../resolve/scope.js';
import type { Entity } from '../../resolve/types.js';
import type { TokenCode } from '../../syntax/tokens.js';

/** What follows a segment. Each has entries of its own. */
export const enum Before {
  Anything,
  Arguments,
  Segment,
}

const BITS = 14;
const KEY_STEP = 4;

const known = new WeakMap<Crate['session'], SoundPaths>();

export class SoundPaths {
  /** A key, a word, and the key of the two together. */
  private readonly entries = new Int32Array(3 << BITS);
  private lastKey = 0;
  private readonly ofScopes = new Map<Scope, Map<Condition, number>>();
  private readonly ofForeign = new Map<DependencyView, Map<Entity, Map<string, number>>>();
  private last: { readonly scope: Scope; readonly condition: Condition; readonly key: number } | undefined;

  static of({ session }: Crate): SoundPaths {
    return memoize(known, session, () => new SoundPaths());
  }

  keyOf(scope: Scope, condition: Condition): number {
    const { last } = this;
    if (last?.scope === scope && last.condition === condition) return last.key;
    const inScope = memoize(this.ofScopes, scope, () => new Map<Condition, number>());
    const key = memoize(inScope, condition, () => this.createKey());
    this.last = { scope, condition, key };
    return key;
  }

  /** For the paths into another crate's module. A package's tests ask the same of its library, wherever they are. */
  keyOfForeign({ externs, compileErrorCondition }: Crate, module: Entity, condition: Condition): number {
    const inView = memoize(this.ofForeign, externs.view, () => new Map<Entity, Map<string, number>>());
    const byCondition = memoize(inView, module, () => new Map<string, number>());
    return memoize(byCondition, `${condition} ${compileErrorCondition}`, () => this.createKey());
  }

  /** 0 if there is none. */
  find(key: number, word: TokenCode, before: Before): number {
    const { entries } = this;
    const at = placeOf(key + before, word);
    return entries[at] === key + before && entries[at + 1] === word ? entries[at + 2] : 0;
  }

  add(key: number, word: TokenCode, before: Before, next: number = this.createKey()): number {
    const { entries } = this;
    const at = placeOf(key + before, word);
    entries[at] = key + before;
    entries[at + 1] = word;
    return (entries[at + 2] = next);
  }

  private createKey(): number {
    return (this.lastKey += KEY_STEP);
  }
}

function placeOf(key: number, word: TokenCode): number {
  return 3 * ((Math.imul(key, 0x9e3779b1) + Math.imul(word, 0x85ebca6b)) >>> (32 - BITS));
}
