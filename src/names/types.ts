/** What the name rules judge, and what they find. */
import type { Condition } from '../cfg/bdd.js';
import type { Duplicate } from '../resolve/faults/duplicates.js';
import type { Provision } from '../resolve/faults/gate-advice.js';
import type { Occurrence } from '../resolve/faults/reachability.js';
import type { Gap } from '../resolve/lookup/lookup.js';
import type { Binding, Call, ExternCrate, Import, Site } from '../resolve/types.js';
import type { Namespace } from '../syntax/namespaces.js';
import type { Ident, Path } from '../syntax/paths.js';
import type { TokenRange } from '../syntax/tokens.js';

/** A path that names something other than a macro. Its context has the condition under which it is compiled. */
export interface NameUse extends Site {
  readonly path: Path;
  /** Those of the last segment. It resolves if any of them has it. */
  readonly namespaces: readonly Namespace[];
  /** For the path of a `use` or an `extern crate`. */
  readonly item: Import | ExternCrate | undefined;
  /** The local variables of that name that are in scope. */
  readonly locals: readonly GatedLocal[];
  /** The calls around it that the walk skipped, and whose expansions have since been read. */
  readonly readCalls?: ReadonlySet<Call>;
}

export interface GatedLocal {
  readonly condition: Condition;
  /** The innermost `cfg` predicate around it, if its item has one. */
  readonly gate: TokenRange | undefined;
}

export type NameFault = {
  readonly use: NameUse;
  /** The segment at fault. */
  readonly ident: Ident;
  readonly occurrence: Occurrence;
} & (
  | GatedName
  | { readonly kind: 'unresolved'; readonly gap: Gap | undefined }
  | { readonly kind: 'private'; readonly inaccessible: Binding }
  | { readonly kind: 'narrow-reexport'; readonly source: Binding }
);

export interface GatedName {
  readonly kind: 'gated';
  /** `std` is that crate or an item of its prelude; `unloaded` is `alloc` or `test` with no `extern crate` at all. */
  readonly missing: 'item' | 'local' | 'dependency' | 'std' | 'unloaded' | 'platform-module';
  /** What the segment means in other configurations. */
  readonly candidates: readonly Binding[];
  readonly provisions: readonly Provision[];
  /** Only a dev-dependency switches on the feature, so the build fails for the package's users and not its authors. */
  readonly isForUsers?: boolean;
}

export type NameFaultOf<Kind extends NameFault['kind']> = NameFault & { readonly kind: Kind };

/** A private import that only some configurations use. */
export interface UnusedImport {
  readonly item: Import;
  readonly used: Condition;
  readonly occurrence: Occurrence;
}

export interface NameClash extends Duplicate {
  /** As `shapes/shorthand`: a feature of a dependency that this package leaves off, and another may switch on. */
  readonly foreignFeature: string | undefined;
}
