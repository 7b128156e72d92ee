import type { RelatedPlace, Span } from '../base/source-file.js';
import type { Crate } from '../resolve/crate.js';
import type { Call, Import } from '../resolve/types.js';
import type { Path } from '../syntax/paths.js';

/** A call or an import that is at fault. */
export interface FaultyReference {
  readonly crate: Crate;
  readonly site: Call | Import;
  readonly path: Path;
  readonly span: Span;
  /** The last segment. */
  readonly name: string;
  /** The whole path, as a call or an import spells it. */
  readonly text: string;
  /** The call behind it, when it is in a macro's body. */
  readonly related: readonly RelatedPlace[];
}
