/**
 * How much work a crate's expansions and repeated files may still cause.
 *
 * The unit is one token written or matched. Everything else that takes time or memory has a price in that unit, so one
 * number bounds both, and the same input stops at the same place on every machine.
 */
import { LIMITS } from '../base/limits.js';
import type { WalkContext } from './types.js';

/** The records of one call, item or expansion. */
const WORK_PER_SITE = 64;
/** Each misses the processor's cache, and judging the call repeats it. */
const WORK_PER_CONDITION_STEP = 4;
/** A lookup passes each scope around its site, and placing a finding each expansion. */
const SCOPES_PER_UNIT = 2;
const EXPANSIONS_PER_UNIT = 4;
/** What is left for a package's other targets once one has run away, as each of them probably would. */
const SHARE_AFTER_RUNAWAY = 1 / 64;

/** What the targets of one package know of each other. */
export interface SharedBudget {
  /** That of the first target to reach a limit on work. */
  runaway: WorkBudget | undefined;
}

export class WorkBudget {
  private work = 0;
  private sites = 0;
  private sourceTokens = 0;

  constructor(private readonly shared: SharedBudget) {}

  get spent(): number {
    return this.work + this.sites * WORK_PER_SITE;
  }

  get total(): number {
    const { runaway } = this.shared;
    const share = runaway && runaway !== this ? SHARE_AFTER_RUNAWAY : 1;
    return LIMITS.workPerCrate * share + this.sourceTokens * LIMITS.workPerSourceToken;
  }

  get isExhausted(): boolean {
    return this.spent > this.total;
  }

  /** Returns the number of the site. */
  addSite(): number {
    return ++this.sites;
  }

  addFile(tokens: number, isFirstLoad: boolean): void {
    if (isFirstLoad) this.sourceTokens += tokens;
    else this.work += tokens;
  }

  /** Returns the price of an expansion at the place that matched and wrote so many tokens. */
  addExpansion({ scope, expansion }: WalkContext, tokens: number, conditionSteps: number): number {
    const levels = Math.floor(scope.depth / SCOPES_PER_UNIT + (expansion?.depth ?? 0) / EXPANSIONS_PER_UNIT);
    const work = tokens + WORK_PER_SITE + levels + conditionSteps * WORK_PER_CONDITION_STEP;
    this.work += work;
    // The call's own site, which the crate has paid for already.
    return work + WORK_PER_SITE;
  }

  /** Returns whether it is the package's first. */
  noteRunaway(): boolean {
    const isFirst = this.shared.runaway === undefined;
    this.shared.runaway ??= this;
    return isFirst;
  }
}
