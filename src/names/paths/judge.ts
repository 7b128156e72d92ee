/**
 * The fault of one path, if it has one.
 *
 * Invariant: a fault has a configuration that a user can reach, and nothing unseen could mend it there.
 */
import { memoize } from '../../base/memoize.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { certain } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import type { Occurrence } from '../../resolve/faults/reachability.js';
import type { Gap } from '../../resolve/lookup/lookup.js';
import { explainGaps } from '../../resolve/unseen/gaps.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare, type Ident } from '../../syntax/paths.js';
import type { NameFault, NameUse } from '../types.js';
import { whereDoubtful, whereUnseenCodeNames } from './doubts.js';
import { evidenceFor, provisionsFor, type Evidence } from './gated-names.js';
import { failureOf, queryOf } from './lookups.js';
import { mayOccur, occurrenceToday } from './occurrences.js';

interface Lead {
  readonly gap: Gap;
  /** `undefined` when the name is there in no configuration. */
  readonly gated: Evidence | undefined;
}

/** `within` leaves out where rustc would not get as far as the path. */
export function judgePath(use: NameUse, within: Condition): NameFault | undefined {
  const found = caseAgainst(use, within);
  return found && firstFault(use, found.leads, found.failing);
}

/** Where the path fails and nothing excuses it, whether or not a user can get there. */
export function whereUnexcused(use: NameUse): Condition {
  return caseAgainst(use, ALWAYS)?.failing ?? NEVER;
}

function caseAgainst(use: NameUse, within: Condition): { failing: Condition; leads: Lead[] } | undefined {
  const { context, locals } = use;
  const { crate } = context.scope;
  const { bdd } = crate;
  const open = bdd.without(bdd.and(certain(context), within), bdd.any(locals.map(local => local.condition)));
  const failure = failureOf(use, open);
  let { failing } = failure;
  if (!mayOccur(crate, failing, context.condition) || crate.lookup.members.table.isTruncated) return undefined;
  // A segment has a gap in each module that the one before it may mean, and those may be hundreds.
  const evidence = new Map<string, Evidence | undefined>();
  const leads = failure.gaps
    .filter(gap => gap.namespace !== Namespace.Macro && bdd.and(gap.condition, failing) !== NEVER)
    .map(gap => {
      const key = `${use.path.segments.indexOf(gap.ident)} ${gap.namespace}`;
      const gated = evidence.get(key) ?? evidenceFor(use, gap);
      evidence.set(key, gated);
      return { gap, gated };
    });
  const isGated = leads.some(lead => lead.gated);
  // A procedural macro may have made a bare name that is defined nowhere.
  if (!isGated && !use.item && isBare(use.path)) return undefined;
  const defined = new Map<Ident, Condition | undefined>();
  for (const { gap } of leads) {
    if (bdd.and(gap.condition, failing) === NEVER) continue;
    const inSight = memoize(defined, gap.ident, () => whereDefined(crate, gap, leads));
    failing = bdd.without(failing, whereDoubtful(use, gap, inSight));
  }
  if (!isGated && failing !== NEVER && use.namespaces.includes(Namespace.Macro))
    failing = bdd.without(failing, explainGaps(crate, queryOf(use, Namespace.Macro, failing), false).unknown);
  return { failing, leads };
}

/** Different segments may fail in different configurations. Of the gaps at one segment, a gated name's says most. */
function firstFault(use: NameUse, leads: readonly Lead[], failing: Condition): NameFault | undefined {
  const { crate } = use.context.scope;
  const compiled = use.context.condition;
  const rank = ({ gap, gated }: Lead): number => (gap.inaccessible.length > 0 ? 1 : gated ? 0 : 2);
  const ranked = leads.toSorted((first, second) => rank(first) - rank(second));
  const whole = occurrenceToday(crate, failing, compiled);
  if (!whole) return undefined;
  for (const lead of ranked) {
    const { gap } = lead;
    for (const inaccessible of gap.inaccessible) {
      const own = occurrenceToday(crate, crate.bdd.and(failing, inaccessible.condition), compiled);
      if (own && !own.needsCustomOption)
        return { kind: 'private', use, ident: gap.ident, occurrence: own, inaccessible };
    }
    const own = occurrenceToday(crate, crate.bdd.and(failing, gap.condition), compiled);
    if (own) return absence(use, lead, whole.command === own.command ? whole : own);
  }
  return absence(use, ranked[0], whole);
}

function absence(use: NameUse, { gap, gated }: Lead, occurrence: Occurrence): NameFault | undefined {
  // Code under an option of its own may be for a tool that passes its own crates, or need options that go together.
  if (occurrence.needsCustomOption) return undefined;
  // A newer `core` may have it. It counts only where the path leads into `std` in other configurations.
  if (!gated && gap.container?.type === 'std-module') return undefined;
  const base = { use, ident: gap.ident, occurrence };
  // `use nix::sys::signal::*;`, where a call that only one feature compiles names `SaFlags`.
  const elsewhere = gated ? NEVER : whereUnseenCodeNames(use, gap);
  if (elsewhere !== NEVER)
    return {
      ...base,
      kind: 'gated',
      missing: 'item',
      candidates: [],
      provisions: [{ condition: elsewhere, gates: [] }],
    };
  return gated
    ? {
        ...base,
        kind: 'gated',
        missing: gated.missing,
        candidates: gated.candidates,
        provisions: provisionsFor(use, gated),
      }
    : { ...base, kind: 'unresolved', gap };
}

/** An import's segment is in sight if it is so in either namespace. */
function whereDefined(
  { bdd, externs }: Crate,
  { ident, inaccessible }: Gap,
  leads: readonly Lead[],
): Condition | undefined {
  const names = leads.flatMap(({ gap, gated }) => (gap.ident === ident && gated ? gated : []));
  if (names.length === 0) return inaccessible.length > 0 ? ALWAYS : undefined;
  // Nothing stands in for a crate or the prelude without saying so.
  if (names.some(({ missing }) => missing !== 'item')) return ALWAYS;
  const conditionsOf = ({ candidates, sources = [] }: Evidence): Condition[] => [
    ...candidates.map(({ condition }) => condition),
    ...sources.map(({ context }) => externs.translate(context.condition)),
  ];
  return bdd.any(names.flatMap(conditionsOf));
}
