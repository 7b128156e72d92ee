/**
 * The order of the walk, which is what textual scope goes by.
 *
 * Invariant: within a lane, ticks follow the source. A call that is expanded late gets a lane of its own, which
 * stands where the call does.
 */
import type { Site } from './types.js';

export interface Lane {
  readonly parent: Lane | undefined;
  /** The tick of the call in the parent lane. */
  readonly tick: number;
  readonly depth: number;
}

export const MAIN_LANE: Lane = { parent: undefined, tick: 0, depth: 0 };

export function laneAt({ place, tick }: Site): Lane {
  return { parent: place.lane, tick, depth: place.lane.depth + 1 };
}

export function precedes(first: Site, second: Site): boolean {
  let firstLane = first.place.lane;
  let secondLane = second.place.lane;
  let firstTick = first.tick;
  let secondTick = second.tick;
  while (firstLane !== secondLane) {
    if (firstLane.depth > secondLane.depth) {
      firstTick = firstLane.tick;
      firstLane = firstLane.parent ?? MAIN_LANE;
    } else {
      secondTick = secondLane.tick;
      secondLane = secondLane.parent ?? MAIN_LANE;
    }
  }
  // Equal ticks are a call and its own expansion, or two expansions of one call.
  return firstTick === secondTick ? first.tick < second.tick : firstTick < secondTick;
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
