/** Finds what the walk made of the tokens at a place: the scope of a block, the calls, and their expansions. */
import { addToGroup } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import type { Crate } from '../../resolve/crate.js';
import type { Scope } from '../../resolve/scope.js';
import type { Call, Expansion, SourceContext } from '../../resolve/types.js';
import { hasCapital, type Name } from '../../syntax/names.js';
import { nameOf, type Tokens } from '../../syntax/tokens.js';

const NONE: readonly never[] = [];

/** One file may be two modules, so a place may have several entries. Each belongs to the scope that holds it. */
type ByPlace<Entry> = Map<Tokens, Map<number, Entry[]>>;

export class WalkIndex {
  /** The modules and the blocks. */
  readonly scopes: Scope[];
  readonly enums: Scope[] = [];
  private gatedVariants: ReadonlySet<Name> | undefined;
  private moduleNames: ReadonlySet<Name> | undefined;
  private readonly blocks: ByPlace<Scope> = new Map();
  private readonly declaringBlocks: ByPlace<Scope> = new Map();
  private readonly nestedItems = new Map<Tokens, Map<number, number>>();
  private readonly calls = new Map<SourceContext, ByPlace<Call>>();
  private readonly expansions = new Map<Call, Expansion[]>();

  constructor(private readonly crate: Crate) {
    this.scopes = [...crate.modules];
    for (const { blocks = NONE } of this.scopes) {
      for (const { scope, node } of blocks) {
        this.scopes.push(scope);
        if (scope.declarations || scope.globs.length > 0) addAt(this.declaringBlocks, node.tokens, node.start, scope);
        addAt(this.blocks, node.tokens, node.start, scope);
      }
    }
    for (const scope of this.scopes) {
      for (const { node } of scope.items ?? NONE) {
        if (scope.kind === 'block')
          memoize(this.nestedItems, node.tokens, () => new Map<number, number>()).set(node.start, node.end);
        for (const each of node.shape.kind === 'enum' ? scope.declared(node.tokens.name(node.shape.head)) : NONE)
          if (each.node === node && each.type === 'item' && each.entity.type === 'scope') this.enums.push(each.entity);
      }
    }
    for (const call of crate.calls) {
      const { node, context } = call;
      if (node.type === 'call')
        addAt(memoize(this.calls, context.source, createByPlace<Call>), node.tokens, node.group, call);
    }
    for (const expansion of crate.expansions)
      if (expansion?.call && expansion.output) addToGroup(this.expansions, expansion.call, expansion);
  }

  /** Whether some enum of the crate has a variant of that name under a `cfg`. */
  isGatedVariant(name: Name): boolean {
    this.gatedVariants ??= new Set(
      this.enums.flatMap(({ declarations, declaration }) =>
        [...(declarations ?? NONE)].flatMap(([variant, [{ context }]]) =>
          context.condition === declaration?.context.condition ? NONE : variant,
        ),
      ),
    );
    return this.gatedVariants.has(name);
  }

  /** Whether a name with a capital may be a module's or a crate's: `mod Color`, or `use core::mem as Mem`. */
  mayNameModule(name: Name): boolean {
    const { aliases, externCrates, modules } = this.crate;
    this.moduleNames ??= this.crate.withAliases([
      ...modules.map(module => module.name),
      ...externCrates.map(({ ident }) => nameOf(ident.code)),
      ...[...aliases.keys()].filter(original => !hasCapital(original)),
    ]);
    return this.moduleNames.has(name);
  }

  /** By their opening braces, the blocks that have an item or an import. */
  declaringBlocksIn(tokens: Tokens): ReadonlyMap<number, unknown> | undefined {
    return this.declaringBlocks.get(tokens);
  }

  /** Where each item of a block ends, by where it starts. */
  nestedItemsIn(tokens: Tokens): ReadonlyMap<number, number> | undefined {
    return this.nestedItems.get(tokens);
  }

  /** `undefined` for a block that is no scope. */
  blockAt(tokens: Tokens, open: number, outer: Scope): Scope | undefined {
    return this.blocks
      .get(tokens)
      ?.get(open)
      ?.find(scope => scope.module === outer.module);
  }

  /** A file may be loaded many times, each with calls of its own. */
  callsAt(tokens: Tokens, group: number, load: SourceContext): readonly Call[] {
    return this.calls.get(load)?.get(tokens)?.get(group) ?? NONE;
  }

  expansionsOf(call: Call): readonly Expansion[] {
    return this.expansions.get(call) ?? NONE;
  }
}

function createByPlace<Entry>(): ByPlace<Entry> {
  return new Map();
}

function addAt<Entry>(index: ByPlace<Entry>, tokens: Tokens, at: number, entry: Entry): void {
  addToGroup(
    memoize(index, tokens, () => new Map<number, Entry[]>()),
    at,
    entry,
  );
}
