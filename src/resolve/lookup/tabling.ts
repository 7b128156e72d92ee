/**
 * Remembers the answers to questions that may depend on one another in cycles, as imports and globs do.
 *
 * A question met while it is being answered gets its answer so far. The cycle is then answered again until nothing
 * changes, so each member ends with the least fixed point.
 */
import { LIMITS } from '../../base/limits.js';
import type { Binding } from '../types.js';

export interface Cell {
  bindings: readonly Binding[];
  state: 'stale' | 'open' | 'final';
  epoch: number;
  /** While open: when it was opened. */
  index: number;
}

export function createCell(): Cell {
  return { bindings: [], state: 'stale', epoch: -1, index: 0 };
}

export class AnswerTable {
  /** A chain of imports was too long to follow, so a failed lookup proves nothing. */
  isTruncated = false;
  /** Some cycle's last answer stands, though another pass might have changed it. */
  hasUnsettledCycle = false;
  /** Something that an answer rests on has changed. */
  isOutdated = false;
  private epoch = 0;
  private opened = 0;
  private depth = 0;
  private changes = 0;
  /** The earliest open cell that the current answer has read. */
  private earliest = Infinity;
  private readonly provisional: Cell[] = [];

  get isAnswering(): boolean {
    return this.depth > 0;
  }

  /** Forgets every answer. */
  invalidate(): void {
    this.epoch++;
    this.isOutdated = false;
  }

  /** Forgets them if one may be out of date. Doing so at each change would answer everything again and again. */
  refresh(): void {
    if (this.isOutdated) this.invalidate();
  }

  solve(cell: Cell, compute: () => readonly Binding[]): readonly Binding[] {
    if (cell.epoch !== this.epoch) {
      cell.epoch = this.epoch;
      cell.bindings = [];
    } else if (cell.state !== 'stale') {
      if (cell.state === 'open') this.earliest = Math.min(this.earliest, cell.index);
      return cell.bindings;
    }
    if (this.depth >= LIMITS.importChain) {
      this.isTruncated = true;
      cell.state = 'stale';
      return cell.bindings;
    }
    const outer = this.earliest;
    this.depth++;
    cell.state = 'open';
    cell.index = ++this.opened;
    this.settle(cell, compute);
    this.depth--;
    this.earliest = Math.min(outer, this.earliest);
    return cell.bindings;
  }

  private settle(cell: Cell, compute: () => readonly Binding[]): void {
    const firstMember = this.provisional.length;
    for (let pass = 1; ; pass++) {
      const { changes } = this;
      this.earliest = Infinity;
      const bindings = compute();
      if (!areAlike(bindings, cell.bindings)) {
        cell.bindings = bindings;
        this.changes++;
      }
      if (this.earliest < cell.index) {
        this.provisional.push(cell);
        return;
      }
      const isStable = this.earliest === Infinity || changes === this.changes;
      const isSettled = isStable || pass === LIMITS.importPasses;
      if (isSettled && !isStable) this.hasUnsettledCycle = true;
      while (this.provisional.length > firstMember)
        (this.provisional.pop() as Cell).state = isSettled ? 'final' : 'stale';
      if (isSettled) break;
    }
    cell.state = 'final';
    this.earliest = Infinity;
  }
}

function areAlike(first: readonly Binding[], second: readonly Binding[]): boolean {
  return (
    first.length === second.length &&
    first.every(a =>
      second.some(b => a.entity === b.entity && a.condition === b.condition && a.visibility === b.visibility),
    )
  );
}
