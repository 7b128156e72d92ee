/**
 * Bounds the work on conditions that the name rules may do in one crate. With ten chips as features, each with a crate of
 * registers and hundreds of options from a build script, every path has a vast condition of its own.
 *
 * Invariant: half of a package's nodes are left to the other rules, and whatever goes unjudged is covered by a notice.
 */
import { LIMITS } from '../base/limits.js';
import { memoize } from '../base/memoize.js';
import type { Crate } from '../resolve/crate.js';
import { isTooComplex } from '../resolve/faults/limit-notes.js';
import { findingSpan } from '../resolve/spans.js';
import type { WalkedItem } from '../resolve/written.js';
import { identAt } from '../syntax/paths.js';

const OUT_OF_STEPS = `the cfg conditions of the crate's names take more than the limit of ${LIMITS.stepsForNames} steps`;
const TOO_COMPLEX = `the cfg condition of a name in it outgrows the limit of ${LIMITS.conditionSteps} steps`;

export class NameBudget {
  private stepsLeft: number = LIMITS.stepsForNames;
  private hasTooComplexCall: boolean | undefined;

  constructor(private readonly crate: Crate) {}

  get isSpent(): boolean {
    return this.stepsLeft < 0 || this.crate.bdd.size > LIMITS.conditionNodes / 2;
  }

  /** Judges the item, unless the budget is spent. */
  spendOn<Item extends WalkedItem>(item: Item, judge: (item: Item) => void): void {
    const { bdd } = this.crate;
    if (this.isSpent) return this.note(OUT_OF_STEPS, item);
    const { work, overflows } = bdd;
    judge(item);
    this.stepsLeft -= bdd.work - work;
    if (bdd.overflows > overflows) this.note(TOO_COMPLEX, item);
  }

  private note(limit: string, { node, context }: WalkedItem): void {
    // One notice about the crate's conditions is enough.
    if ((this.hasTooComplexCall ??= this.crate.calls.some(isTooComplex))) return;
    memoize(this.crate.placesPastLimit, limit, () => findingSpan(identAt(node.tokens, node.visibility.end), context));
  }
}
