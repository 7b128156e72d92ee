/**
 * Whether a path that starts with `$crate` works in another crate.
 *
 * Invariant: as for any lookup, what a procedural macro or an absent dependency may supply is not a fault.
 */
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { narrow } from '../../resolve/bindings.js';
import type { Crate } from '../../resolve/crate.js';
import { occurrenceOf, type Occurrence } from '../../resolve/faults/reachability.js';
import { mergeByEntity, walkSegments } from '../../resolve/lookup/segments.js';
import type { Binding, Import, Entity } from '../../resolve/types.js';
import { explainGaps, importFailure } from '../../resolve/unseen/gaps.js';
import { namespacesAt } from '../../syntax/body/types.js';
import { isPathKeyword, T } from '../../syntax/codes.js';
import { Namespace } from '../../syntax/namespaces.js';
import { nameOf } from '../../syntax/tokens.js';
import type { PathUse } from '../types.js';
import { listsMembers, membersOf, writtenLength } from './resolved-segments.js';

export interface Obstacle {
  /** The segment at which the path stops, and the module in which it is looked up. */
  readonly index: number;
  readonly container: Entity;
  /** `gated`: it is there and public, but not in all the configurations that have the macro. */
  readonly cause: 'private' | 'missing' | 'gated';
  /** What the module has under that name. */
  readonly found: readonly Binding[];
  readonly occurrence: Occurrence;
}

/** `reach` gives the configurations in which users get to the path; it is asked only about a path that sometimes fails. */
export function obstacleOn(
  crate: Crate,
  use: PathUse,
  start: Entity,
  first: number,
  reach: () => Condition,
): Obstacle | undefined {
  const { bdd } = crate;
  let obstacle: Obstacle | undefined;
  walkSegments([{ entity: start, condition: use.at.condition }], {
    from: first,
    to: writtenLength(use, first),
    containersAmong: meanings => mergeByEntity(bdd, meanings),
    enter({ entity, condition }, index) {
      if (obstacle || !listsMembers(entity, use)) return [];
      const found = membersOf(crate, use, entity, index);
      const reached = found.filter(isPublic).map(binding => narrow(binding, bdd.and(condition, binding.condition)));
      const failing = reached.reduce((rest, binding) => bdd.without(rest, binding.condition), condition);
      if (failing !== NEVER) obstacle = judge(crate, use, entity, index, found, failing, reach);
      return reached.filter(binding => binding.condition !== NEVER);
    },
  });
  return obstacle;
}

/** Where something that we cannot see may declare the segment in the container. */
export function unknownIn(crate: Crate, use: PathUse, container: Entity, index: number): Condition {
  if (container.type !== 'scope' || !container.start) return container.type === 'std-module' ? NEVER : ALWAYS;
  const word = { ...use.path.segments[index], mark: 0 };
  const path = { root: undefined, segments: [{ ...word, code: T.self }, word] };
  const site = container.start;
  const conditions = namespacesAt(use, index).flatMap(namespace => {
    const query = { site, path, namespace, condition: ALWAYS };
    const { unknown, failedImports } = explainGaps(container.crate, query, namespace === Namespace.Macro);
    return [unknown, ...failedImports.values()];
  });
  return crate.externs.translate(crate.bdd.any(conditions));
}

/** An attribute macro may change its item's visibility. */
function isPublic({ visibility, step }: Binding): boolean {
  return (
    visibility === undefined ||
    (step.type === 'item' && step.entity.type !== 'macro' && step.context.tentative !== NEVER)
  );
}

function judge(
  crate: Crate,
  use: PathUse,
  container: Entity,
  index: number,
  found: readonly Binding[],
  anyFailing: Condition,
  reach: () => Condition,
): Obstacle | undefined {
  const { bdd } = crate;
  if (isInOtherNamespace(crate, use, container, index, found)) return undefined;
  const hidden = bdd.any(found.filter(binding => !isPublic(binding)).map(binding => binding.condition));
  const unexplained = bdd.without(anyFailing, bdd.without(unknownIn(crate, use, container, index), hidden));
  const isAlways = unexplained === use.at.condition;
  if (unexplained === NEVER || (use.at.isGated && !isAlways)) return undefined;
  const isEverThere = found.length > 0 || membersOf(crate, everywhere(use), container, index).length > 0;
  const failing =
    isAlways && (hidden !== NEVER || !isEverThere)
      ? unexplained
      : bdd.without(bdd.and(unexplained, reach()), unbuildable(crate));
  const occurrence = occurrenceOf(crate, failing, use.at.condition);
  const cause = bdd.and(hidden, failing) !== NEVER ? 'private' : isEverThere ? 'gated' : 'missing';
  return occurrence && { index, container, cause, found, occurrence };
}

const unbuildables = new WeakMap<Crate, Condition>();

/**
 * Where the crate itself does not build, so that no caller can meet the macro:
 *     #[cfg(feature = "a")] mod imp;
 *     #[cfg(feature = "b")] mod imp;
 *     use crate::imp::Engine;          // fails with neither feature
 */
function unbuildable(crate: Crate): Condition {
  let condition = unbuildables.get(crate);
  if (condition !== undefined) return condition;
  const isOwn = ({ leaf }: Import): boolean =>
    crate.target.edition === 2015 || isPathKeyword(leaf.path.segments.at(0)?.code ?? 0);
  const failures = crate.imports.filter(isOwn).map(item => {
    const failing = importFailure(item);
    return failing === item.context.condition ? NEVER : failing;
  });
  condition = crate.bdd.any(failures);
  unbuildables.set(crate, condition);
  return condition;
}

function everywhere(use: PathUse): PathUse {
  return { ...use, at: { ...use.at, condition: ALWAYS } };
}

/**
 * Whether the module has a public item of that name in the other of the type and value namespaces, which excuses the path.
 * In `$crate::Config $rest` we cannot tell a type from a value. And `pub use std::fmt::Error` seems to fill both, so it would
 * hide a `pub fn Error` that comes through a glob.
 */
function isInOtherNamespace(
  crate: Crate,
  use: PathUse,
  container: Entity,
  index: number,
  found: readonly Binding[],
): boolean {
  if (container.type !== 'scope' || (use.role !== 'type' && use.role !== 'value' && use.role !== 'operand'))
    return false;
  if (index < use.path.segments.length - 1 || found.some(({ entity }) => entity.type !== 'external')) return false;
  const name = nameOf(use.path.segments[index].code);
  return [Namespace.Type, Namespace.Value].some(namespace =>
    [
      ...crate.lookup.members.lookup(container, name, namespace),
      ...container.crate.lookup.members.throughGlobs(container, name, namespace, ALWAYS),
    ].some(
      binding =>
        isPublic(binding) &&
        binding.entity.type !== 'scope' &&
        (found.length > 0 || !namespacesAt(use, index).includes(namespace)),
    ),
  );
}
