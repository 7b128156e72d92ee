/** What `migrate --format json` prints. Invariant: these types are public, and reach none of the analysis's own. */
import type { Reason } from '../migrate/reasons.js';

export interface MigrationPlan {
  /** The whole new text of each file that changes. */
  changes: { filePath: string; output: string }[];
  leftovers: MigrationLeftover[];
  /** `#[macro_use]` and `local_inner_macros`. */
  attributes: { before: number; after: number };
  /** The macros that some call finds only through such an attribute, or through another module's textual scope. */
  macros: { before: number; after: number };
  notices: string[];
}

/** Something that stays as it is. Lines and columns start at 1. */
export interface MigrationLeftover {
  /** Absolute. */
  filePath: string;
  line: number;
  column: number;
  /** As source spells it: `kib!`, `#[macro_use]`. */
  subject: string;
  reason: Reason;
  message: string;
  /** The step to take, as a sentence. */
  help: string;
}
