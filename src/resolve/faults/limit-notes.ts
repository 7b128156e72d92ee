/** The limits that code which builds may reach. They are no findings: they leave calls unknown, and the user is told. */
import { LIMITS } from '../../base/limits.js';
import type { Span } from '../../base/source-file.js';
import { TOO_COMPLEX } from '../../cfg/bdd.js';
import { lastIdent } from '../../syntax/paths.js';
import type { Crate } from '../crate.js';
import { findingSpan } from '../spans.js';
import type { Call } from '../types.js';

export interface LimitNote {
  /** The first call that it affects. */
  readonly span: Span;
  readonly limit: string;
}

export function limitNotes(crate: Crate, isUnknown: (call: Call) => boolean): LimitNote[] {
  const note = (call: Call | undefined, limit: string): LimitNote[] =>
    call ? [{ span: findingSpan(lastIdent(call.path), call.context), limit }] : [];
  return [
    ...note(
      crate.calls.find(isTooComplex),
      `its cfg conditions outgrow the limit of ${LIMITS.conditionSteps} steps or ${LIMITS.conditionDepth} options`,
    ),
    ...note(
      crate.lookup.members.table.isTruncated ? crate.calls.find(isUnknown) : undefined,
      `a chain of imports in its crate is longer than the limit of ${LIMITS.importChain} steps`,
    ),
  ];
}

/** Whether we cannot tell where the call is compiled, or where it means what. */
export function isTooComplex({ context, remaining, bindings }: Call): boolean {
  if (!context.scope.crate.bdd.hasOverflowed) return false;
  return (
    context.condition === TOO_COMPLEX ||
    remaining === TOO_COMPLEX ||
    bindings.some(binding => binding.condition === TOO_COMPLEX)
  );
}
