/**
 * The repairs of a path in a procedural macro's output.
 *
 * Invariant: a path through the companion is unsafe, since a caller may have renamed the companion or may depend on the
 * macro crate alone.
 */
import type { Edit, Fix } from '../../base/edit.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { companionsOf, type Companion, type OutputFault } from '../../hygiene/index.js';
import { preludePathOf, RESULT } from '../../hygiene/paths/prelude.js';
import { whereOffered } from '../../hygiene/procedural/companions.js';
import { outputOf } from '../../hygiene/procedural/output.js';
import type { Crate } from '../../resolve/crate.js';
import { publicRoutes } from '../../resolve/find-path/from-outside.js';
import { namespacesAt } from '../../syntax/body/types.js';
import { intern } from '../../syntax/names.js';
import { TYPE } from '../../syntax/namespaces.js';
import { identText } from '../../syntax/paths.js';
import { reachCrate, type Exposure } from './expose.js';
import { hasOtherResult } from './other-result.js';
import { respellOutput } from './respell.js';
import { everyCallerHas, inBestCrate, isLongInCore, isSameInCore, type Audience } from './standard-paths.js';

export function outputFixes(crate: Crate, fault: OutputFault): Fix[] {
  switch (fault.kind) {
    case 'result':
      return toStd(crate, fault, preludePathOf(RESULT, TYPE) ?? [], !mayMeanOtherResult(crate));
    case 'standard-item':
      return fault.external[0] === 'core' || audienceOf(crate).noStd === NEVER
        ? toStd(crate, fault, fault.external, false)
        : throughReexport(crate, fault, fault.external);
    case 'companion-item':
      return toCompanionItem(crate, fault);
    case 'leaked':
      return identText(fault.use.path.segments[0]) === 'std' && isSameInCore(fault.use.path)
        ? toStd(crate, fault, ['core'], isLongInCore(fault.use.path))
        : throughReexport(crate, fault, fault.external);
  }
}

function toStd(crate: Crate, fault: OutputFault, external: readonly string[], isSafe: boolean): Fix[] {
  const audience = audienceOf(crate);
  const path = inBestCrate(audience, external);
  // With a span of the caller's, `::core` has the caller's edition, and in 2015 that has no `::core`.
  const isSure = isSafe && !fault.piece.quote.isSpanned;
  return everyCallerHas(audience, path[0]) ? writeAbsolute(crate, fault, path, [], isSure) : [];
}

function toCompanionItem(crate: Crate, fault: OutputFault<'companion-item'>): Fix[] {
  const { companion, routes } = fault;
  if (!companion) return [];
  // A trait and its derive share a name; two modules' `Error`s leave the choice open.
  const items = new Set(routes.flatMap(({ entity }) => (entity.type === 'macro' ? [] : entity)));
  const needed = neededIn(companion, fault);
  const route = items.size <= 1 && routes.find(({ condition }) => crate.bdd.implies(needed, condition));
  return route ? throughCompanion(crate, fault, companion, { segments: route.segments, edits: [] }) : [];
}

/** `external` starts with the name of a companion's dependency, or of `alloc` or `std`. */
function throughReexport(crate: Crate, fault: OutputFault, [name, ...rest]: readonly string[]): Fix[] {
  for (const companion of companionsOf(crate)) {
    const near = companion.crate.root.start?.context;
    const needed = neededIn(companion, fault);
    if (needed === NEVER) continue;
    const exposure = near && name !== 'std' ? reachCrate(companion.crate, name, needed, near) : undefined;
    // `pub use alloc::vec::Vec;` in a hidden module serves as well as a re-export of all `alloc`.
    const [item] = rest.slice(-1).flatMap(last =>
      namespacesAt(fault.use, 0)
        .flatMap(namespace =>
          publicRoutes(
            companion.crate,
            intern(last),
            namespace,
            ({ type }) => type === 'external' || type === 'builtin',
          ),
        )
        .filter(({ condition }) => crate.bdd.implies(needed, condition)),
    );
    if (item) return throughCompanion(crate, fault, companion, { segments: item.segments, edits: [] });
    if (exposure)
      return throughCompanion(crate, fault, companion, { ...exposure, segments: [...exposure.segments, ...rest] });
  }
  return [];
}

function throughCompanion(
  crate: Crate,
  fault: OutputFault,
  companion: Companion,
  { segments, edits }: Exposure,
): Fix[] {
  return writeAbsolute(crate, fault, [companion.crate.target.crateName, ...segments], edits, false);
}

function writeAbsolute(
  crate: Crate,
  fault: OutputFault,
  path: readonly string[],
  edits: readonly Edit[],
  isSafe: boolean,
): Fix[] {
  const edit = respellOutput(crate, fault, ['', ...path]);
  const text = `\`::${path.join('::')}\``;
  const title = edits.length > 0 ? `Make ${text} a public, hidden path` : `Write ${text}`;
  return edit ? [{ title, safety: isSafe ? 'safe' : 'unsafe', edits: [...edits, edit] }] : [];
}

/** The companion's configurations in which the macro emits the path. */
function neededIn(companion: Companion, { use, macros }: OutputFault): Condition {
  const { bdd, compileErrorCondition } = companion.crate;
  return bdd.without(whereOffered(companion, macros, use.at.condition), compileErrorCondition);
}

function audienceOf(crate: Crate): Audience {
  return { edition: crate.target.edition, noStd: crate.bdd.any(companionsOf(crate).map(each => each.crate.noStd)) };
}

/** A glob in the output may import another `Result`, and a caller may have imported the companion's. */
function mayMeanOtherResult(crate: Crate): boolean {
  const hasGlob = outputOf(crate)?.pieces.some(({ ribs }) => ribs.some(({ globs }) => globs.length > 0));
  return hasGlob === true || companionsOf(crate).some(companion => hasOtherResult(companion.crate));
}
