import { addToGroup } from '../../base/groups.js';
import { Namespace } from '../../resolve/types.js';
import type { Rule } from '../../expand/rules.js';
import type { Name } from '../names.js';
import type { NestedCall, PathUse } from '../../hygiene/types.js';

export interface Declared {
  readonly namespaces: readonly Namespace[];
  /** For an import, what it imports. */
  readonly source?: PathUse;
  /** For a `macro_rules!`, its rules and the scope of their transcribers. */
  readonly macro?: { readonly rules: readonly Rule[]; readonly rib: Rib };
}

/**
 * One level of the names that an expansion declares for itself: a block, a module, or the bindings of a pattern or of
 * generic parameters.
 *
 * Invariant: nothing is looked up until the code around it has been read, so an item counts above its declaration too.
 */
export class Rib {
  readonly names = new Map<Name, Declared[]>();
  readonly globs: PathUse[] = [];
  /** The calls whose expansions may declare more here. */
  readonly calls: NestedCall[] = [];
  /** For the body of a macro that the expansion defines: where it is called. */
  readonly callers: Rib[] = [];
  /** Its items are the members of an impl or a trait, whose names are in no scope. */
  holdsMethods = false;
  /** The nearest block or module, which takes the items. */
  readonly block: Rib;

  constructor(
    readonly kind: 'block' | 'module' | 'bindings',
    readonly parent: Rib | undefined,
    /** The call whose input this is, where its expansion could not be followed. */
    readonly receiver?: NestedCall,
  ) {
    this.block = kind === 'bindings' && parent ? parent.block : this;
  }

  declare(name: Name, declared: Declared): void {
    addToGroup(this.names, name, declared);
  }

  /** An import does not find itself. */
  own(name: Name, namespaces: readonly Namespace[], asker?: PathUse): Declared | undefined {
    return this.names
      .get(name)
      ?.findLast(
        declared =>
          (!asker || declared.source !== asker) && declared.namespaces.some(each => namespaces.includes(each)),
      );
  }

  /** The nearest declaration, leaving aside globs and what other macros declare. */
  find(name: Name, namespaces: readonly Namespace[], asker?: PathUse): Declared | undefined {
    let declared = this.own(name, namespaces, asker);
    for (let rib = this.outer(namespaces); rib && !declared; rib = rib.outer(namespaces))
      declared = rib.own(name, namespaces, asker);
    return declared;
  }

  /** Only textual scope reaches into a module. */
  outer(namespaces: readonly Namespace[]): Rib | undefined {
    return this.kind !== 'module' || namespaces.includes(Namespace.Macro) ? this.parent : undefined;
  }

  /** The module that the expansion declares around it, or else the top level. */
  get module(): Rib {
    let { block } = this;
    while (block.kind !== 'module' && block.parent) block = block.parent.block;
    return block;
  }
}
