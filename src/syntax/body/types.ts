/**
 * What the reader finds in a body. `Author` is whatever the listener says wrote a token: a macro, or a file.
 */
import type { Attribute } from '../attributes.js';
import type { ItemKind } from '../grammar/grammar.js';
import { MACRO, NAMESPACES, TYPE, TYPE_OR_VALUE, VALUE, type Namespace } from '../namespaces.js';
import type { Path, UseLeaf, Ident } from '../paths.js';
import type { TokenRange } from '../tokens.js';
import type { Rib } from './rib.js';

/** The listener's handle on the configurations that compile something. The reader only passes it on. */
export type ConditionHandle = number;

/**
 * What a path is used as. `operand` is a type or a value; `constant` is a lone name in a pattern, which is a binding
 * unless it names one; `any` is an import, or a path whose surroundings could not be read.
 */
export type Role = 'type' | 'value' | 'operand' | 'constant' | 'any' | 'bang' | 'derive' | 'attribute';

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
export interface Surroundings<Author> {
  readonly rib: Rib<Author>;
  /** Where it is compiled, with the expansion's own `cfg`s read as if they were the defining crate's. */
  readonly condition: ConditionHandle;
  /** It is under a `cfg` that only the caller can decide. */
  readonly isGated: boolean;
  /** A macro that we cannot expand receives it, and may put any name in scope for it. */
  readonly isTentative: boolean;
}

/** A local variable that a pattern binds. */
export interface Local {
  readonly ident: Ident;
  readonly condition: ConditionHandle;
}

export interface PathUse<Author> {
  /** It may hold placeholders. */
  readonly path: Path;
  readonly role: Role;
  readonly at: Surroundings<Author>;
  /** What wrote the first segment. */
  readonly author: Author;
  readonly isImport: boolean;
  /** How many generic arguments the last segment has. */
  readonly argumentCount: number;
  /** For a struct expression or pattern, what its braces hold. */
  readonly fields?: TokenRange;
}

/** What a macro call expands to. `unknown` is the whole of a transcriber, whose caller decides. */
export type Syntax = 'statements' | 'members' | 'expression' | 'type' | 'pattern' | 'unknown';

export interface NestedCall<Author> {
  readonly use: PathUse<Author>;
  readonly input: TokenRange;
  readonly syntax: Syntax;
}

/** An item or an import at the top level of an expansion. */
export interface Emitted {
  readonly kind: ItemKind;
  /** The name, or an import's `use`. */
  readonly ident: Ident;
  readonly leaves: readonly UseLeaf[];
  readonly attributes: readonly Attribute[];
  /** From its visibility on. */
  readonly range: TokenRange;
  readonly isPrivate: boolean;
  /** It stands in the transcriber, and not in the input of a macro that the transcriber calls. */
  readonly isInPlace: boolean;
}

/** The namespaces in which a segment of the path is looked up. */
export function namespacesAt(
  { path, role }: Pick<PathUse<unknown>, 'path' | 'role'>,
  index: number,
): readonly Namespace[] {
  return index === path.segments.length - 1 ? NAMESPACES_OF[role] : TYPE;
}
