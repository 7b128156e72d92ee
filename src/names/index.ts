/**
 * Judges every name that is not a macro's, with the resolver and the walk that the macro rules use.
 *
 * 1. Imports and `extern crate`s are judged one by one (`checks/imports.ts`).
 * 2. Each item's tokens are screened for a word or a path that might fail (`bodies/screen.ts`). Few items have one.
 * 3. Those that do are read by the grammar, with the expansions of their calls (`bodies/body-uses.ts`).
 * 4. A path that fails is a fault unless something unseen may mend it (`paths/`).
 *
 * Code that only a `--cfg` compiles is passed over. Duplicates and unused imports are checks of their own.
 * Nothing is worked out until a rule asks.
 */
import { memoize } from '../base/memoize.js';
import { NEVER, type Condition } from '../cfg/bdd.js';
import { certain, isBelowStoppedCall } from '../resolve/contexts.js';
import type { Crate } from '../resolve/crate.js';
import { duplicatesIn } from '../resolve/faults/duplicates.js';
import { PlainDeclarations } from '../resolve/lookup/plainly-declared.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import type { Import, WalkContext } from '../resolve/types.js';
import type { WalkedItem } from '../resolve/written.js';
import type { TokenRange } from '../syntax/tokens.js';
import { BodyUses } from './bodies/body-uses.js';
import { PathAnswers } from './bodies/path-answers.js';
import { Screen } from './bodies/screen.js';
import { WalkIndex } from './bodies/walk-index.js';
import { NameBudget } from './budget.js';
import { duplicateNamesIn } from './checks/duplicates.js';
import { judgeExternCrate, judgeImport } from './checks/imports.js';
import { ImportUsage } from './checks/unused-imports.js';
import { judgePath } from './paths/judge.js';
import { useOfImport } from './paths/lookups.js';
import { mayHaveFault } from './paths/occurrences.js';
import { UsersView } from './paths/users-view.js';
import type { NameClash, NameFault, NameUse, UnusedImport } from './types.js';

export { kindOfImported } from './checks/item-kinds.js';
export { judgePath } from './paths/judge.js';
export { failureOf, queryOf, useOfImport } from './paths/lookups.js';

const known = new WeakMap<Crate, CrateNames>();

export function namesOf(analysis: PackageAnalysis, crate: Crate): CrateNames {
  return memoize(known, crate, () => new CrateNames(analysis, crate));
}

export class CrateNames {
  private readonly index: WalkIndex;
  private readonly importUsage: ImportUsage;
  private readonly plain: PlainDeclarations;
  private readonly budget: NameBudget;
  private knownFaults: NameFault[] | undefined;

  constructor(
    private readonly analysis: PackageAnalysis,
    private readonly crate: Crate,
  ) {
    // The macro rules read all that they need of a dependency, and the name rules go by what they found.
    analysis.verdictsOf(crate);
    this.sparingly(() => crate.lookup.members.indexGlobs());
    this.budget = new NameBudget(crate);
    this.index = new WalkIndex(crate);
    this.plain = new PlainDeclarations(crate);
    this.importUsage = new ImportUsage(crate, this.index, this.plain.containers, context => analysis.isWanted(context));
  }

  get faults(): readonly NameFault[] {
    return (this.knownFaults ??= this.sparingly(() => this.findFaults()));
  }

  get clashes(): NameClash[] {
    const duplicates = this.sparingly(() => duplicateNamesIn(this.crate, [...this.index.scopes, ...this.index.enums]));
    const ofMacros = new Set(duplicates.length > 0 ? duplicatesIn(this.crate).map(({ later }) => later) : []);
    return duplicates.filter(({ later }) => !ofMacros.has(later));
  }

  get unusedImports(): UnusedImport[] {
    // rustc gives no warning where it has an error, and not all of those are known once the budget is spent.
    if (this.budget.isSpent) return [];
    let broken: Condition | undefined;
    const unused = this.sparingly(() => this.importUsage.unused(() => (broken ??= this.whereBroken())));
    return this.budget.isSpent ? [] : unused;
  }

  /** Where a private import is used, at most; `undefined` if that cannot be told, as for a trait. */
  whereUsed(item: Import): Condition | undefined {
    return this.sparingly(() => this.importUsage.of(item));
  }

  /** Every path in the items that `isWanted` picks, whether or not it has a fault. */
  usesIn(isWanted: (item: TokenRange) => boolean): NameUse[] {
    const uses = new BodyUses(this.crate, this.index);
    const all = this.index.scopes.flatMap(({ items = [] }) => items);
    return all.flatMap(item => (isWanted(item.node) ? uses.in(item, undefined) : []));
  }

  private sparingly<Result>(work: () => Result): Result {
    const { session } = this.crate;
    const { readsSparingly } = session;
    session.readsSparingly = true;
    try {
      return work();
    } finally {
      session.readsSparingly = readsSparingly;
    }
  }

  private findFaults(): NameFault[] {
    const { analysis, budget, crate, index, plain } = this;
    const { bdd } = crate;
    const ofCrates = crate.externCrates.flatMap(item => judgeExternCrate(item) ?? []);
    // rustc stops at a crate that it cannot find.
    const within = bdd.not(bdd.any(ofCrates.map(({ occurrence }) => occurrence.failing)));
    const faults = ofCrates.filter(({ use }) => !crate.macroUses.some(({ subject }) => subject === use.item));
    const forUsers = UsersView.of(crate);
    const checkImport = (item: Import): void => {
      const fault = judgeImport(item, within, plain) ?? forUsers?.judge(useOfImport(item), within);
      if (fault && !analysis.verdictsOf(crate).imports.get(item)) faults.push(fault);
    };
    for (const item of crate.imports) if (this.isWorthJudging(item.context)) budget.spendOn(item, checkImport);

    const screen = new Screen(
      crate,
      index,
      new PathAnswers(crate, index, plain, forUsers && (use => forUsers.concerns(use))),
    );
    const uses = new BodyUses(crate, index);
    const checkItem = (item: WalkedItem): void => {
      const suspects = certain(item.context) === NEVER ? undefined : screen.suspectsIn(item);
      if (!suspects) return;
      for (const use of uses.in(item, suspects)) {
        const fault = judgePath(use, within) ?? forUsers?.judge(use, within);
        if (fault) faults.push(fault);
      }
    };
    for (const { items = [] } of index.scopes)
      for (const item of items) if (this.isWorthJudging(item.context)) budget.spendOn(item, checkItem);
    return faults;
  }

  private isWorthJudging(context: WalkContext): boolean {
    const { analysis, crate } = this;
    return analysis.isWanted(context) && !isBelowStoppedCall(context) && mayHaveFault(crate, context.condition);
  }

  private whereBroken(): Condition {
    const { analysis, crate } = this;
    const verdicts = analysis.verdictsOf(crate);
    const ofMacros = [...crate.calls.map(call => verdicts.of(call).fault), ...verdicts.imports.values()];
    return crate.bdd.any([...this.faults, ...ofMacros].map(fault => fault?.occurrence.failing ?? NEVER));
  }
}
