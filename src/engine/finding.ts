import type { Fix } from '../base/edit.js';
import type { RelatedPlace, Span } from '../base/source-file.js';

export type Severity = 'warn' | 'error';

/** What a fault breaks, the worst first: a library's or a binary's build, a macro's callers, test code, or nothing yet. */
export const COSTS = ['library', 'callers', 'tests', 'upkeep'] as const;

export type Cost = (typeof COSTS)[number];

/** Why the focused preset leaves a finding out. */
export type HeldBackReason = 'internal-macro' | 'internal-feature' | 'rare-test-build';

export interface Assessment {
  /** The same for all the findings that one edit would mend. */
  readonly cause: string;
  readonly cost: Cost;
  /** As `Problem` has it. */
  readonly isChoice: boolean;
  /** It is worked out under every preset. */
  readonly heldBack: HeldBackReason | undefined;
}

export interface Finding extends Assessment {
  readonly rule: string;
  /** The name of the package whose check found it. */
  readonly package: string;
  readonly severity: Severity;
  readonly messageId: string;
  /** The thing and the cause. */
  readonly message: string;
  /** The way out. */
  readonly help: string | undefined;
  readonly span: Span;
  readonly related: readonly RelatedPlace[];
  /** Alternatives, the best first. Only the first is ever applied unasked. */
  readonly fixes: readonly Fix[];
}

/** Past this many findings, a report for people counts the causes that can be fixed, and not each place. */
export const FEW_FINDINGS = 20;

/** The costliest first. What the focused preset would hold back comes last. */
export function compareCosts(left: Omit<Finding, 'fixes'>, right: Omit<Finding, 'fixes'>): number {
  return (
    Number(left.heldBack !== undefined) - Number(right.heldBack !== undefined) ||
    COSTS.indexOf(left.cost) - COSTS.indexOf(right.cost) ||
    Number(left.severity !== 'error') - Number(right.severity !== 'error')
  );
}

export function comparePlaces({ span: left }: Pick<Finding, 'span'>, { span: right }: Pick<Finding, 'span'>): number {
  if (left.file.path === right.file.path) return left.start - right.start;
  return left.file.path < right.file.path ? -1 : 1;
}

/** The fix that may be applied unasked: the first, if it stays inside the user's own files. */
export function applicableFix({ fixes: [fix] }: Finding, ownFiles: ReadonlySet<string>): Fix | undefined {
  return fix && staysWithin(fix, ownFiles) ? fix : undefined;
}

export function staysWithin({ edits }: Fix, paths: ReadonlySet<string>): boolean {
  return edits.length > 0 && edits.every(({ span }) => paths.has(span.file.path));
}

/** The message and the way out, for hosts that show one text. */
export function fullMessage({ message, help }: { readonly message: string; readonly help?: string }): string {
  if (help === undefined) return message;
  return `${message}${/[.?!]$/.test(message) ? '' : '.'} ${help}`;
}
