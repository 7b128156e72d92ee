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

const NONE: readonly never[] = [];
const known = new WeakMap<Scope, { readonly count: number; readonly groups: OpaqueGroup[] }>();

export function opaqueGroupsOf(scope: Scope): readonly OpaqueGroup[] {
  const { opaqueSources } = scope;
  if (!opaqueSources) return NONE;
  let entry = known.get(scope);
  if (entry?.count !== opaqueSources.length) {
    const byCondition = groupBy(opaqueSources, opaque => opaque.context.condition);
    const groups = [...byCondition].map(
      ([condition, sources]) => new OpaqueGroup(condition, sources, scope.kind !== 'module'),
    );
    known.set(scope, (entry = { count: opaqueSources.length, groups }));
  }
  return entry.groups;
}

interface Arrangement {
  /** Those that are asked about every name. Of those that go by their macro's source, one for each macro will do. */
  readonly general: readonly Opaque[];
  readonly byWord: ReadonlyMap<Name, readonly Call[]>;
  /** By `lettersOf` the item's name. */
  readonly itemsByLetters: ReadonlyMap<string, readonly Call[]>;
}

/** Those of one condition, which is in the terms of the scope's crate. */
export class OpaqueGroup {
  private arrangement: Arrangement | undefined;
  /** Whether any may make up names, so that it matters if it stands in for a definition. */
  private readonly isFree: boolean;

  constructor(
    readonly condition: Condition,
    private readonly sources: readonly Opaque[],
    /** A block's calls may each be read, or not, so none stands for another. */
    private readonly isInBlock: boolean,
  ) {
    this.isFree = sources.some(opaque => !isSkipped(opaque));
  }

  /** As `mayDeclareName`, of any source that counts. */
  mayDeclare(name: Name, isInSight: boolean, standsIn: () => boolean, counts: (opaque: Opaque) => boolean): boolean {
    const isFallback = this.isFree && standsIn();
    const declares = (opaque: Opaque): boolean => counts(opaque) && mayDeclareName(opaque, name, isInSight, isFallback);
    if (this.isInBlock) return this.sources.some(declares);
    const { general, byWord, itemsByLetters } = (this.arrangement ??= this.arrange());
    if (general.some(declares) || byWord.get(name)?.some(declares)) return true;
    if (!isFallback) return false;
    const whole = lettersOf(name);
    for (const [letters, items] of itemsByLetters) if (whole.includes(letters) && items.some(declares)) return true;
    return false;
  }

  private arrange(): Arrangement {
    const general: Opaque[] = [];
    const byWord = new Map<Name, Call[]>();
    const itemsByLetters = new Map<string, Call[]>();
    const macros = new Set<Entity | undefined>();
    for (const opaque of this.sources) {
      if (opaque.type !== 'call' || (opaque.node.type === 'call' && !isSkipped(opaque))) {
        general.push(opaque);
        continue;
      }
      const { node, bindings } = opaque;
      for (const word of wordsIn(node)) addToGroup(byWord, word, opaque);
      if (node.type === 'item') addToGroup(itemsByLetters, lettersOf(node.tokens.name(node.shape.head)), opaque);
      const meanings = bindings.length === 0 ? [undefined] : bindings.map(({ entity }) => entity);
      if (meanings.some(entity => !macros.has(entity))) general.push(opaque);
      for (const entity of meanings) macros.add(entity);
    }
    return { general, byWord, itemsByLetters };
  }
}

/** A call of a macro by example that the walk had no need to expand. */
function isSkipped(opaque: Opaque): boolean {
  return opaque.type === 'call' && opaque.node.type === 'call' && opaque.mayEmit === 'items';
}
