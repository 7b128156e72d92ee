/**
 * `--to imports` and `--to path`: drafts a rewrite, proves it, and gives up the least that it can until the proof holds.
 *
 * Invariant: the result is one that another pass would not change, and the leftovers are that last pass's.
 */
import { Choices } from '../draft/choices.js';
import { draft } from '../draft/draft.js';
import { Kept } from '../draft/kept.js';
import type { Outcome } from '../outcome.js';
import { troublesOf } from '../proof/proof.js';
import type { Snapshot } from '../proof/snapshot.js';
import { FULL_REMOVAL, needsOf, type Approach, type Need } from '../survey/needs.js';
import { removeExternCrates } from './extern-crates.js';
import { removeLocalInnerMacros } from './local-inner-macros.js';
import { renameDefinitions } from './renames.js';

/** Each pass that changes anything removes an attribute or a need; this only guards against a fault of ours. */
const MAX_PASSES = 12;

export function toStable(start: Snapshot, approach: Approach): Outcome {
  let snapshot = start;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const inner = removeLocalInnerMacros(snapshot, approach.only);
    const outcome = givePaths(inner.snapshot, approach);
    if (outcome.snapshot === snapshot) return { snapshot, leftovers: [...inner.leftovers, ...outcome.leftovers] };
    ({ snapshot } = outcome);
  }
  throw new Error(`the migration of ${start.subject.package.name} does not settle`);
}

/** What would break, or under `--to path` stay in textual scope, if every `#[macro_use]` went. */
export function legacyNeeds(snapshot: Snapshot, to: Approach['to']): Need[] {
  return snapshot.references.flatMap(reference => needsOf(reference, FULL_REMOVAL, { to, only: undefined }));
}

function givePaths(before: Snapshot, approach: Approach): Outcome {
  const { to, only } = approach;
  const needs = legacyNeeds(before, to);
  const names = new Set(needs.map(({ reference }) => reference.name));
  const references = before.references.filter(({ name }) => names.has(name));
  const kept = new Kept(before, needs, approach);
  const choices = new Choices();
  for (let isFirst = true; ; isFirst = false) {
    const { edits, displaced } = draft(before, references, kept, choices, approach);
    // Under `--to imports` the calls of a shadowed definition keep their name, with `use a::size_2 as size;`.
    const renamed = isFirst && !only && to === 'path' ? renameDefinitions(before, displaced) : before;
    if (renamed !== before) return { snapshot: renamed, leftovers: [] };
    if (edits.length === 0) return { snapshot: before, leftovers: kept.leftovers() };
    const after = before.revise(edits);
    const troubles = troublesOf(before, after);
    if (troubles.length === 0) return { snapshot: removeExternCrates(before, after), leftovers: [] };
    if (choices.retreat(troubles)) continue;
    const { size } = kept;
    for (const trouble of troubles)
      for (const name of choices.namesBehind(trouble)) kept.hold(trouble.crate, name, 'unproved');
    if (kept.size === size) kept.holdMore(new Set(troubles.map(({ crate }) => crate)));
  }
}
