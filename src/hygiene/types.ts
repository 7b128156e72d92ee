/** What a rule of an exported macro leaves in its caller's code. */
import type { MacroRule } from '../expand/rules.js';
import type { MacroDefinition } from '../resolve/types.js';
import type * as ribs from '../syntax/body/rib.js';
import type * as body from '../syntax/body/types.js';
import type { Position, TokenRange } from '../syntax/tokens.js';

/** The body reader's findings, each token of which some macro's transcriber wrote. */
export type PathUse = body.PathUse<MacroDefinition>;
export type NestedCall = body.NestedCall<MacroDefinition>;
export type Surroundings = body.Surroundings<MacroDefinition>;
export type Rib = ribs.Rib<MacroDefinition>;
export type Declared = ribs.Declared<MacroDefinition>;

/** One rule of a macro, expanded with a placeholder for each metavariable. */
export interface ExpandedRule {
  readonly definition: MacroDefinition;
  readonly rule: MacroRule;
  /** What it declares in its caller's scope. */
  readonly top: Rib;
  readonly ribs: Rib[];
  /** The paths of which the rule wrote some part, and that turn out to be code. */
  readonly paths: PathUse[];
  readonly calls: NestedCall[];
  readonly emitted: body.Emitted[];
  /** Each `feature = "x"` that a `cfg` tests. */
  readonly featureTests: TokenRange[];
  /** Tokens that cannot become a longer path, as one that another macro takes for an `ident`. */
  readonly pinned: Set<Position>;
}
