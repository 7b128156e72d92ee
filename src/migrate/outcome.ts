/** What one step of a migration makes of a package. */
import type { Span } from '../base/source-file.js';
import { findingSpan } from '../resolve/spans.js';
import type { MacroDefinition } from '../resolve/types.js';
import { spellName } from '../syntax/codes.js';
import { codeOf, Kind } from '../syntax/tokens.js';
import type { Trouble } from './proof/proof.js';
import type { Snapshot } from './proof/snapshot.js';
import type { Reason } from './reasons.js';

export interface Outcome {
  readonly snapshot: Snapshot;
  /** Their spans are those of the snapshot, or of an earlier one. */
  readonly leftovers: readonly Leftover[];
  readonly notices?: readonly string[];
}

export interface Leftover {
  readonly span: Span;
  /** As source spells it: `kib!`, `#[macro_use]`. */
  readonly subject: string;
  readonly reason: Reason;
}

export function leftoverAt({ name, context, ident }: MacroDefinition, reason: Reason): Leftover {
  return { span: findingSpan(ident, context), subject: `${spellName(name)}!`, reason };
}

/** One for each name. `before` is the earlier of the two snapshots that were compared. */
export function leftoversOf(before: Snapshot, troubles: readonly Trouble[]): Leftover[] {
  return [...new Map(troubles.toReversed().map(({ name, position }) => [name, position]))].map(([name, position]) => ({
    span: before.analysis.session.sources.spanAt(position, codeOf(Kind.Identifier, name)),
    subject: `${spellName(name)}!`,
    reason: 'unproved',
  }));
}
