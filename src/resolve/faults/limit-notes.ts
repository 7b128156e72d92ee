/** The limits that code which builds may reach. They are no findings: they leave calls unknown, and the user is told. */
import { LIMITS } from '../../base/limits.js';
import { memoize } from '../../base/memoize.js';
import type { Span } from '../../base/source-file.js';
import { TOO_COMPLEX } from '../../cfg/bdd.js';
import { identAt, lastIdent } from '../../syntax/paths.js';
import type { Crate } from '../crate.js';
import { findingSpan } from '../spans.js';
import type { Call } from '../types.js';
import { IMPORT_CHAIN_LIMIT } from '../unseen/gaps.js';
import type { Verdict } from './verdicts.js';

export interface LimitNote {
  /** The first call or item that it affects. */
  readonly span: Span;
  readonly limit: string;
}

const OUTGROWN = `its cfg conditions outgrow the limit of ${LIMITS.conditionSteps} steps or ${LIMITS.conditionDepth} options`;
const TOO_DEEP = `its expressions or types nest deeper than the limit of ${LIMITS.nesting}`;
const UNSETTLED = `a cycle of imports in its crate has not settled within the limit of ${LIMITS.importPasses} passes`;

export function noteTooDeep(crate: Crate, spanOf: () => Span): void {
  memoize(crate.placesPastLimit, TOO_DEEP, spanOf);
}

export function noteTooComplex(crate: Crate, spanOf: () => Span): void {
  memoize(crate.placesPastLimit, OUTGROWN, spanOf);
}

export function limitNotes(crate: Crate, verdictOf: (call: Call) => Verdict): LimitNote[] {
  const firstCalls = new Map(crate.placesPastLimit);
  const { unsettled } = crate.lookup.members;
  if (unsettled)
    firstCalls.set(UNSETTLED, findingSpan(identAt(unsettled.node.tokens, unsettled.leaf.start), unsettled.context));
  for (const call of crate.calls) {
    const limit = limitOn(call, verdictOf(call));
    if (limit !== undefined) memoize(firstCalls, limit, () => findingSpan(lastIdent(call.path), call.context));
  }
  return [...firstCalls].map(([limit, span]) => ({ span, limit }));
}

function limitOn(call: Call, { status, limit }: Verdict): string | undefined {
  if (isTooComplex(call)) return OUTGROWN;
  const { isTruncated } = call.context.scope.crate.lookup.members.table;
  return call.limit ?? (isTruncated && status === 'unknown' ? IMPORT_CHAIN_LIMIT : limit);
}

/** Whether we cannot tell where the call is compiled, or where it means what. */
export function isTooComplex({ context, remaining, bindings }: Call): boolean {
  if (context.scope.crate.bdd.overflows === 0) return false;
  return (
    context.condition === TOO_COMPLEX ||
    remaining === TOO_COMPLEX ||
    bindings.some(binding => binding.condition === TOO_COMPLEX)
  );
}
