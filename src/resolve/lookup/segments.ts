/**
 * The one walk of a path's segments: each is looked up in whatever the one before it means.
 *
 * A segment may mean several things, as `imp` does after `#[cfg(unix)] mod imp` and `#[cfg(windows)] mod imp`. Walks
 * differ only in what they take from a container: a lookup what its site can see, a macro's caller what is public, and a
 * repair everything.
 */
import { NEVER, type Bdd, type Condition } from '../../cfg/bdd.js';
import type { Binding, Entity } from '../types.js';

/** What a segment means where the condition holds. A binding is one. */
export interface Meaning {
  readonly entity: Entity;
  readonly condition: Condition;
}

export interface SegmentWalk<Container> {
  /** The first segment to look up, and the one after the last. */
  readonly from: number;
  readonly to: number;
  /** Which of one segment's meanings the next is looked up in. */
  containersAmong(meanings: readonly Binding[]): readonly Container[];
  /** What segment `index` means in the container. */
  enter(container: Container, index: number): readonly Binding[];
}

/** The meanings of each segment, up to the first that has none. */
export function walkSegments<Container>(
  starts: readonly Container[],
  { from, to, containersAmong, enter }: SegmentWalk<Container>,
): (readonly Binding[])[] {
  const steps: (readonly Binding[])[] = [];
  for (let index = from; index < to; index++) {
    const containers = index === from ? starts : containersAmong(steps[steps.length - 1]);
    const meanings =
      containers.length === 1 ? enter(containers[0], index) : containers.flatMap(each => enter(each, index));
    if (meanings.length === 0) break;
    steps.push(meanings);
  }
  return steps;
}

/** What the last segment means, where each meaning of a segment keeps the route that led to it. */
export function walkToEnd(
  starts: readonly Binding[],
  from: number,
  to: number,
  enter: (container: Binding, index: number) => readonly Binding[],
): readonly Binding[] {
  if (from === to) return starts;
  return walkSegments(starts, { from, to, containersAmong: meanings => meanings, enter }).at(to - from - 1) ?? [];
}

/** One meaning for each entity, which holds wherever some route leads to it. */
export function mergeByEntity(bdd: Bdd, meanings: readonly Meaning[]): Meaning[] {
  const merged = new Map<Entity, Condition>();
  for (const { entity, condition } of meanings) merged.set(entity, bdd.or(merged.get(entity) ?? NEVER, condition));
  return [...merged].map(([entity, condition]) => ({ entity, condition }));
}
