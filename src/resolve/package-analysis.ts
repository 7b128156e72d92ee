import { groupBy } from '../base/groups.js';
import { memoize } from '../base/memoize.js';
import type { SourceFile } from '../base/source-file.js';
import type { Package } from '../cargo/types.js';
import { lastIdent } from '../syntax/paths.js';
import type { Position } from '../syntax/tokens.js';
import type { Crate } from './crate.js';
import { limitNotes, type LimitNote } from './faults/limit-notes.js';
import { Usage } from './faults/usage.js';
import { Verdicts, type CallStatus, type Verdict } from './faults/verdicts.js';
import type { Session } from './session.js';
import { isWritten } from './spans.js';
import type { Call, WalkContext } from './types.js';

/** A bang call as it stands in the source. Several targets, or several expansions of a wrapper, may each compile it. */
export interface WrittenCall {
  readonly instances: readonly Call[];
  readonly status: CallStatus;
}

const WORST_FIRST: readonly CallStatus[] = ['unresolved', 'unknown'];

/** The crates of one package, walked. What is asked of them beyond that is worked out on demand. */
export class PackageAnalysis {
  readonly package: Package;
  private readonly verdicts = new Map<Crate, Verdicts>();
  private knownUsage: Usage | undefined;

  constructor(
    readonly session: Session,
    owner: Package,
    readonly crates: readonly Crate[],
  ) {
    this.package = owner;
  }

  get files(): SourceFile[] {
    return [...new Set(this.crates.flatMap(crate => [...crate.files.keys()].map(({ file }) => file)))];
  }

  /** The packages that a lookup has needed so far, and whose source is absent. */
  get missingDependencies(): string[] {
    return [...this.session.absent.keys()];
  }

  /** The command that brings those of them that cargo can fetch, if there are any. */
  get fetchCommands(): string[] {
    const canFetch = [...this.session.absent.values()].includes('not-fetched');
    const command = canFetch ? this.session.graph.fetchCommandOf(this.package) : undefined;
    return command === undefined ? [] : [command];
  }

  /** The limits that have left calls unknown, though the code may well build. */
  get limitNotes(): LimitNote[] {
    return this.crates.flatMap(crate => limitNotes(crate, call => this.verdictOf(call)));
  }

  get usage(): Usage {
    return (this.knownUsage ??= new Usage(this.crates));
  }

  /** Costly checks ask before each item. The language server overrides it, to judge one file first and to drop stale work. */
  isWanted(_context: WalkContext): boolean {
    return true;
  }

  verdictsOf(crate: Crate): Verdicts {
    return memoize(this.verdicts, crate, () => new Verdicts(crate, call => this.isWanted(call.context)));
  }

  verdictOf(call: Call): Verdict {
    return this.verdictsOf(call.context.scope.crate).of(call);
  }

  /** By file, in the order of the walk, and then by offset. */
  writtenCalls(): WrittenCall[] {
    // Positions alone would order the files by when any package first read them.
    const ranks = new Map(this.files.map((file, rank) => [file, rank]));
    const rankOf = (position: Position): number =>
      ranks.get(this.session.sources.identifyFileAt(position).file) ?? ranks.size;
    const calls = this.crates.flatMap(crate => crate.calls).filter(call => call.kind === 'bang' && isWritten(call));
    return [...groupBy(calls, call => lastIdent(call.path).position)]
      .map(([position, instances]) => ({ rank: rankOf(position), position, instances }))
      .sort((first, second) => first.rank - second.rank || first.position - second.position)
      .map(({ instances }) => {
        const statuses = instances.map(call => this.verdictOf(call).status);
        return { instances, status: WORST_FIRST.find(status => statuses.includes(status)) ?? 'resolved' };
      });
  }

  callStatistics(): Record<CallStatus, number> {
    const counts = { resolved: 0, unresolved: 0, unknown: 0 };
    for (const { status } of this.writtenCalls()) counts[status]++;
    return counts;
  }
}
