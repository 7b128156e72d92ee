/**
 * The order of the walk, which is what textual scope goes by.
 *
 * Invariant: within a lane, sequence numbers follow the source. A call that is expanded late gets a lane of its own, which
 * stands where the call does.
 */
import type { Site } from './types.js';

export interface Lane {
  readonly parent: Lane | undefined;
  /** The sequence number of the call in the parent lane. */
  readonly sequence: number;
  readonly depth: number;
}

export const MAIN_LANE: Lane = { parent: undefined, sequence: 0, depth: 0 };

export function laneAt({ context, sequence }: Site): Lane {
  return { parent: context.lane, sequence, depth: context.lane.depth + 1 };
}

export function precedes(first: Site, second: Site): boolean {
  let firstLane = first.context.lane;
  let secondLane = second.context.lane;
  let firstSequence = first.sequence;
  let secondSequence = second.sequence;
  while (firstLane !== secondLane) {
    if (firstLane.depth > secondLane.depth) {
      firstSequence = firstLane.sequence;
      firstLane = firstLane.parent ?? MAIN_LANE;
    } else {
      secondSequence = secondLane.sequence;
      secondLane = secondLane.parent ?? MAIN_LANE;
    }
  }
  // Equal numbers are a call and its own expansion, or two expansions of one call.
  return firstSequence === secondSequence ? first.sequence < second.sequence : firstSequence < secondSequence;
}

/** How many of the sites, which are in order, precede `site`. */
export function countPreceding(sites: readonly Site[], site: Site): number {
  let low = 0;
  for (let high = sites.length; low < high;) {
    const middle = (low + high) >> 1;
    if (precedes(sites[middle], site)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function compareSites(first: Site, second: Site): number {
  return precedes(first, second) ? -1 : precedes(second, first) ? 1 : 0;
}
