/** What a rule of an exported macro leaves in its caller's code. */
import type { Condition } from '../cfg/bdd.js';
import type { Rule } from '../expand/rules.js';
import { Namespace, NAMESPACES, type MacroDefinition } from '../resolve/types.js';
import type { Attribute } from '../syntax/attributes.js';
import type { ItemKind } from '../syntax/grammar/grammar.js';
import type { Path, UseLeaf, Word } from '../syntax/paths.js';
import type { Position, TokenRange } from '../syntax/tokens.js';
import type { Rib } from '../syntax/body/rib.js';

/**
 * What a path is used as. `operand` is a type or a value; `constant` is a lone name in a pattern, which is a binding
 * unless it names one; `any` is an import, or a path whose surroundings could not be read.
 */
export type Role = 'type' | 'value' | 'operand' | 'constant' | 'any' | 'bang' | 'derive' | 'attribute';

export const TYPE: readonly Namespace[] = [Namespace.Type];
export const VALUE: readonly Namespace[] = [Namespace.Value];
export const MACRO: readonly Namespace[] = [Namespace.Macro];
export const TYPE_OR_VALUE: readonly Namespace[] = [Namespace.Value, Namespace.Type];

const NAMESPACES_OF: Readonly<Record<Role, readonly Namespace[]>> = {
  type: TYPE,
  value: VALUE,
  operand: TYPE_OR_VALUE,
  constant: VALUE,
  any: NAMESPACES,
  bang: MACRO,
  derive: MACRO,
  attribute: MACRO,
};

/** Where in an expansion something stands. */
export interface Surroundings {
  readonly rib: Rib;
  /** Where it is compiled, with the expansion's own `cfg`s read as if they were the defining crate's. */
  readonly condition: Condition;
  /** It is under a `cfg` that only the caller can decide. */
  readonly isGated: boolean;
  /** A macro that we cannot expand receives it, and may put any name in scope for it. */
  readonly isTentative: boolean;
}

export interface PathUse {
  /** It may hold placeholders. */
  readonly path: Path;
  readonly role: Role;
  readonly at: Surroundings;
  /** The macro whose transcriber wrote the first segment. */
  readonly author: MacroDefinition;
  readonly isImport: boolean;
  /** How many generic arguments the last segment has. */
  readonly argumentCount: number;
}

/** What a macro call expands to. `unknown` is the whole of a transcriber, whose caller decides. */
export type Syntax = 'statements' | 'members' | 'expression' | 'type' | 'pattern' | 'unknown';

export interface NestedCall {
  readonly use: PathUse;
  readonly input: TokenRange;
  readonly syntax: Syntax;
}

/** An item or an import at the top level of an expansion. */
export interface Emitted {
  readonly kind: ItemKind;
  /** The name, or an import's `use`. */
  readonly word: Word;
  readonly leaves: readonly UseLeaf[];
  readonly attributes: readonly Attribute[];
  /** From its visibility on. */
  readonly range: TokenRange;
  readonly isPrivate: boolean;
  /** It stands in the transcriber, and not in the input of a macro that the transcriber calls. */
  readonly isInPlace: boolean;
}

/** One rule of a macro, expanded with a placeholder for each metavariable. */
export interface Arm {
  readonly definition: MacroDefinition;
  readonly rule: Rule;
  /** What it declares in its caller's scope. */
  readonly top: Rib;
  readonly ribs: Rib[];
  /** The paths of which the rule wrote some part, and that turn out to be code. */
  readonly paths: PathUse[];
  readonly calls: NestedCall[];
  readonly emitted: Emitted[];
  /** Each `feature = "x"` that a `cfg` tests. */
  readonly featureTests: TokenRange[];
  /** Tokens that cannot become a longer path, as one that another macro takes for an `ident`. */
  readonly pinned: Set<Position>;
}

/** The namespaces in which a segment of the path is looked up. */
export function namespacesAt({ path, role }: Pick<PathUse, 'path' | 'role'>, index: number): readonly Namespace[] {
  return index === path.segments.length - 1 ? NAMESPACES_OF[role] : TYPE;
}
