/**
 * A scope's opaque sources, arranged to be asked about many names. A module of register types has thousands of derives,
 * nearly all under one condition and from one generator, and each name concerns a few.
 */
import { addToGroup, groupBy } from '../../base/groups.js';
import type { Condition } from '../../cfg/bdd.js';
import type { Scope } from '../../resolve/scope.js';
import type { Call, Entity, UnreadCode } from '../../resolve/types.js';
import { lettersOf, type Name } from '../../syntax/names.js';
import { mayDeclareName, wordsIn } from './unseen-names.js';

type Opaque = Call | UnreadCode;

const WORTH_ARRANGING = 8;
const NONE: readonly never[] = [];
const known = new WeakMap<Scope, { readonly count: number; readonly groups: OpaqueGroup[] }>();

export function opaqueGroupsOf(scope: Scope): readonly OpaqueGroup[] {
  const { opaqueSources } = scope;
  if (!opaqueSources) return NONE;
  let entry = known.get(scope);
  if (entry?.count !== opaqueSources.length) {
    const byCondition = groupBy(opaqueSources, opaque => opaque.context.condition);
    const groups = [...byCondition].map(([condition, sources]) => new OpaqueGroup(condition, sources));
    known.set(scope, (entry = { count: opaqueSources.length, groups }));
  }
  return entry.groups;
}

interface Arrangement {
  /** Those that are asked about every name: each call, and one item for each macro that is applied to some. */
  readonly general: readonly Opaque[];
  readonly itemsByWord: ReadonlyMap<Name, readonly Call[]>;
  /** By `lettersOf` the item's name. */
  readonly itemsByLetters: ReadonlyMap<string, readonly Call[]>;
}

/** Those of one condition, which is in the terms of the scope's crate. */
export class OpaqueGroup {
  private arrangement: Arrangement | undefined;

  constructor(
    readonly condition: Condition,
    private readonly sources: readonly Opaque[],
  ) {}

  /** As `mayDeclareName`, of any source that counts. */
  mayDeclare(name: Name, isInSight: boolean, isFallback: boolean, counts: (opaque: Opaque) => boolean): boolean {
    const declares = (opaque: Opaque): boolean => counts(opaque) && mayDeclareName(opaque, name, isInSight, isFallback);
    if (this.sources.length < WORTH_ARRANGING) return this.sources.some(declares);
    const { general, itemsByWord, itemsByLetters } = (this.arrangement ??= this.arrange());
    if (general.some(declares) || itemsByWord.get(name)?.some(declares)) return true;
    if (!isFallback) return false;
    const whole = lettersOf(name);
    for (const [letters, items] of itemsByLetters) if (whole.includes(letters) && items.some(declares)) return true;
    return false;
  }

  private arrange(): Arrangement {
    const general: Opaque[] = [];
    const itemsByWord = new Map<Name, Call[]>();
    const itemsByLetters = new Map<string, Call[]>();
    const macros = new Set<Entity | undefined>();
    for (const opaque of this.sources) {
      if (opaque.type !== 'call' || opaque.node.type !== 'item' || opaque.mayEmit !== 'anything') {
        general.push(opaque);
        continue;
      }
      const { node, bindings } = opaque;
      for (const word of wordsIn(node)) addToGroup(itemsByWord, word, opaque);
      addToGroup(itemsByLetters, lettersOf(node.tokens.name(node.shape.head)), opaque);
      const meanings = bindings.length === 0 ? [undefined] : bindings.map(({ entity }) => entity);
      if (meanings.some(entity => !macros.has(entity))) general.push(opaque);
      for (const entity of meanings) macros.add(entity);
    }
    return { general, itemsByWord, itemsByLetters };
  }
}
