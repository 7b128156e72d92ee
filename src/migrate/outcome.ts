import type { Span } from '../syntax/source-file.js';
import type { Reason } from './reasons.js';
import type { Snapshot } from './snapshot.js';

export interface Leftover {
  readonly span: Span;
  /** As source spells it: `kib!`, `#[macro_use]`. */
  readonly subject: string;
  readonly reason: Reason;
}

/** What one step of a migration made of a package. */
export interface Outcome {
  readonly snapshot: Snapshot;
  /** Their spans are those of the snapshot, or of an earlier one. */
  readonly leftovers: readonly Leftover[];
}
