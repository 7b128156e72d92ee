import { addToGroup } from '../../base/groups.js';
import type { Name } from '../names.js';
import { Namespace } from '../namespaces.js';
import type { Local, NestedCall, PathUse } from './types.js';

export interface Declared<Author> {
  readonly namespaces: readonly Namespace[];
  /** For a local variable: its name as written, and where the pattern that binds it is compiled. */
  readonly local?: Local;
  /** It stands in tokens that could not be read, and may be no declaration at all. */
  readonly isGuess?: boolean;
  /** For an import, what it imports. */
  readonly source?: PathUse<Author>;
  /** For a `macro_rules!`, the scope of its transcribers. */
  readonly macroScope?: Rib<Author>;
}

/**
 * One level of the names that an expansion declares for itself: a block, a module, or the bindings of a pattern or of
 * generic parameters.
 *
 * Invariant: nothing is looked up until the code around it has been read, so an item counts above its declaration too.
 */
export class Rib<Author> {
  readonly names = new Map<Name, Declared<Author>[]>();
  readonly globs: PathUse<Author>[] = [];
  /** The calls whose expansions may declare more here. */
  readonly calls: NestedCall<Author>[] = [];
  /** For the body of a macro that the expansion defines: where it is called. */
  readonly callers: Rib<Author>[] = [];
  /** Its items are the members of an impl or a trait, whose names are in no scope. */
  holdsMethods = false;
  /** The nearest block or module, which takes the items. */
  readonly block: Rib<Author>;

  constructor(
    readonly kind: 'block' | 'module' | 'bindings',
    readonly parent: Rib<Author> | undefined,
    /** The call whose input this is, where its expansion could not be followed. */
    readonly receiver?: NestedCall<Author>,
  ) {
    this.block = kind === 'bindings' && parent ? parent.block : this;
  }

  declare(name: Name, declared: Declared<Author>): void {
    addToGroup(this.names, name, declared);
  }

  /** An import does not find itself. */
  own(name: Name, namespaces: readonly Namespace[], asker?: PathUse<Author>): Declared<Author> | undefined {
    return this.names
      .get(name)
      ?.findLast(
        declared =>
          (!asker || declared.source !== asker) && declared.namespaces.some(each => namespaces.includes(each)),
      );
  }

  /** The nearest declaration, leaving aside globs and what other macros declare. */
  find(name: Name, namespaces: readonly Namespace[], asker?: PathUse<Author>): Declared<Author> | undefined {
    let declared = this.own(name, namespaces, asker);
    for (let rib = this.outer(namespaces); rib && !declared; rib = rib.outer(namespaces))
      declared = rib.own(name, namespaces, asker);
    return declared;
  }

  /** Only textual scope reaches into a module. */
  outer(namespaces: readonly Namespace[]): Rib<Author> | undefined {
    return this.kind !== 'module' || namespaces.includes(Namespace.Macro) ? this.parent : undefined;
  }

  /** The module that the expansion declares around it, or else the top level. */
  get module(): Rib<Author> {
    let { block } = this;
    while (block.kind !== 'module' && block.parent) block = block.parent.block;
    return block;
  }
}
