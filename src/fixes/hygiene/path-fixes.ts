/**
 * The repairs of a path in an exported macro.
 *
 * Invariant: a repair is safe only when the new path is already public, and the old one starts at a crate's root or is
 * the name of a macro that means the same at every call in the package. Any other name a caller may be supplying:
 *
 *     macro_rules! reading { ($raw:expr) => { Meter::read($raw) }; }  // each caller has its own `Meter`
 */
import type { Fix } from '../../base/edit.js';
import { NEVER } from '../../cfg/bdd.js';
import type { PathFault } from '../../hygiene/checks/path-faults.js';
import { publicItemsNamed, resolveSegments } from '../../hygiene/paths/path-starts.js';
import { preludePathOf } from '../../hygiene/paths/prelude.js';
import { publicPathTo, publicRoutes } from '../../resolve/find-path/from-outside.js';
import { externalPathOf, homeOf, membersOf, type ResolvedSegments } from '../../hygiene/paths/resolved-segments.js';
import { routeOf } from '../../resolve/bindings.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import type { Binding, MacroDefinition } from '../../resolve/types.js';
import { namespacesAt } from '../../syntax/body/types.js';
import { spellName } from '../../syntax/codes.js';
import { MACRO, Namespace } from '../../syntax/namespaces.js';
import { isBare, lastIdent, identText } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { exportMacros, exposeItem, reachCrate, type Exposure } from './expose.js';
import { nadeFixes } from './nade-fixes.js';
import { hasOtherResult } from './other-result.js';
import { meansOtherAtACall } from './own-calls.js';
import { respell } from './respell.js';
import { everyCallerHas, inBestCrate, isLongInCore, isSameInCore, type Audience } from './standard-paths.js';

export function missingPrefixFixes(fault: PathFault<'own'>, analysis: PackageAnalysis): Fix[] {
  const { pathStart, resolved, use } = fault;
  const name = nameOf(use.path.segments[0].code);
  const isFixedRoot = pathStart.kind === 'anchored' && pathStart.anchor !== 'self' && pathStart.anchor !== 'super';
  const isDoubtful =
    pathStart.kind === 'bare' && (pathStart.isGuess || preludePathOf(name, namespacesAt(use, 0)) !== undefined);
  const isSafe =
    isFixedRoot || (isMacroName(fault, resolved.first) && !isDoubtful && !meansOtherAtACall(analysis, fault));
  if (resolved.steps.length === 0) return toCrate(fault, resolved.first - 1, { segments: [], edits: [] }, isSafe);
  // Where the crate lacks the name, it may come from somewhere else.
  const { bdd, compileErrorCondition } = use.author.crate;
  const isThere = bdd.any([compileErrorCondition, ...resolved.steps[0].map(({ condition }) => condition)]);
  if (pathStart.kind === 'bare' && !bdd.implies(use.at.condition, isThere)) return [];
  return nadeFixes(fault) ?? redirect(fault, resolved, isSafe);
}

export function unreachableFixes(fault: PathFault<'unreachable'>): Fix[] {
  const { use, pathStart, obstacle } = fault;
  const { crate } = use.author;
  const special = nadeFixes(fault);
  if (special) return special;
  if (obstacle.cause === 'private') return redirect(fault, resolveSegments(crate, use, pathStart), true);
  if (obstacle.cause !== 'missing') return [];
  const last = use.path.segments.length - 1;
  const name = identText(use.path.segments[obstacle.index]);
  if (obstacle.index === 1 && last > 1) {
    if (name === 'std' || name === 'core') return toStd(fault, 1, [name], true);
    const reexported = throughReexport(fault, 1, [name], true);
    if (reexported.length > 0) return reexported;
  }
  if (use.role === 'bang') return misplacedMacro(fault, last);
  for (let index = obstacle.index; index <= last; index++) {
    const rest = { ...use, path: { root: undefined, segments: use.path.segments.slice(index) } };
    const found = publicItemsNamed(crate, rest);
    const segments =
      new Set(found.map(({ entity }) => entity)).size === 1 &&
      publicPathTo(crate, found, namespacesAt(rest, 0), use.at.condition);
    if (segments) return toCrate(fault, index, { segments, edits: [] }, false);
  }
  return [];
}

export function leakFixes(fault: PathFault<'leaked'>): Fix[] {
  const { use, external, pathStart } = fault;
  if (pathStart.kind === 'anchored') return toCrate(fault, 0, { segments: [], edits: [] }, false);
  const isSafe = pathStart.kind === 'bare' ? isMacroName(fault, 0) : pathStart.kind !== 'prelude';
  if (external?.[0] !== 'std') return external ? throughReexport(fault, 0, external, isSafe) : [];
  return pathStart.kind === 'crate' && isSameInCore(use.path) ? toStd(fault, 0, ['core'], isLongInCore(use.path)) : [];
}

export function resultFixes(fault: PathFault<'shadowable'>): Fix[] {
  const { expanded, external, pathStart, use } = fault;
  const hasGlob = expanded.ribs.some(({ globs }) => globs.length > 0);
  const isSafe = pathStart.kind === 'prelude' && !hasGlob && !hasOtherResult(use.author.crate);
  return toStd(fault, 0, inBestCrate(audienceOf(fault), external), isSafe);
}

export function absolutePathFixes(fault: PathFault<'shadowable'>): Fix[] {
  const { external, pathStart } = fault;
  // A caller may be shadowing a prelude name on purpose.
  return toStd(
    fault,
    0,
    pathStart.kind === 'crate' ? external : inBestCrate(audienceOf(fault), external),
    pathStart.kind === 'crate',
  );
}

function isMacroName({ use }: PathFault, index: number): boolean {
  return namespacesAt(use, index).every(namespace => namespace === Namespace.Macro);
}

/** Leads the path to the same item along public names, which it adds if there are none. */
function redirect(fault: PathFault, { first, steps }: ResolvedSegments, isSafe: boolean): Fix[] {
  const { use } = fault;
  const { crate } = use.author;
  const { condition } = use.at;
  const isPublic = (bindings: readonly Binding[]): boolean =>
    bindings.every(({ visibility }) => visibility === undefined);
  const lastPrivate = Math.max(
    0,
    steps.findLastIndex(bindings => !isPublic(bindings)),
  );
  for (let step = lastPrivate; step < steps.length; step++) {
    const index = first + step;
    const atRoot = step === 0 ? membersOf(crate, use, crate.root, index) : [];
    const isAtRoot =
      atRoot.length > 0 && isPublic(atRoot) && steps[0].every(binding => atRoot.some(other => isSame(binding, other)));
    const segments = isAtRoot
      ? [spellName(nameOf(use.path.segments[index].code))]
      : publicPathTo(crate, steps[step], namespacesAt(use, index), condition);
    if (segments) return toCrate(fault, index, { segments, edits: [] }, isSafe);
  }
  const foreign = steps.findIndex(bindings => homeOf(bindings[0]) !== crate);
  if (foreign >= 0) {
    const paths = new Set(steps[foreign].map(binding => externalPathOf(crate, binding)?.join('::')));
    const external = paths.size === 1 ? externalPathOf(crate, steps[foreign][0]) : undefined;
    if (!external) return [];
    const isStandard = external[0] === 'std' || external[0] === 'core';
    return (isStandard ? toStd : throughReexport)(fault, first + foreign, external, isSafe);
  }
  const last = steps[steps.length - 1];
  const macros = last.flatMap(({ entity }) => (entity.type === 'macro' ? [entity] : []));
  const exposure = macros.length === last.length ? exportMacros(macros) : exposeItem(crate, last, condition);
  return exposure ? toCrate(fault, first + steps.length - 1, exposure, false) : [];
}

function misplacedMacro(fault: PathFault, last: number): Fix[] {
  const { use } = fault;
  const { crate } = use.author;
  const name = nameOf(lastIdent(use.path).code);
  const isLive = ({ context }: MacroDefinition): boolean =>
    context.scope.kind === 'module' && crate.bdd.and(context.condition, use.at.condition) !== NEVER;
  const definitions = (crate.definitionsByName.get(name) ?? []).filter(isLive);
  const [route] = publicRoutes(
    crate,
    name,
    Namespace.Macro,
    entity => entity.type === 'macro' && entity.kind === 'bang',
  );
  if (route) return toCrate(fault, last, { segments: route.segments, edits: [] }, true);
  const standard = definitions.length === 0 ? preludePathOf(name, MACRO) : undefined;
  if (standard) return toStd(fault, last, inBestCrate(audienceOf(fault), standard), true);
  const exposure = exportMacros(definitions);
  if (exposure && isBare(use.path))
    return [{ title: `Export \`${identText(lastIdent(use.path))}!\``, safety: 'unsafe', edits: exposure.edits }];
  return exposure ? toCrate(fault, last, exposure, false) : [];
}

/** `external` starts with the name of a dependency, or `alloc`. */
function throughReexport(
  fault: PathFault,
  through: number,
  [name, ...rest]: readonly string[],
  isSafe: boolean,
): Fix[] {
  const { author, at } = fault.use;
  const exposure = reachCrate(author.crate, name, at.condition, author.context);
  return exposure ? toCrate(fault, through, { ...exposure, segments: [...exposure.segments, ...rest] }, isSafe) : [];
}

function toCrate(fault: PathFault, through: number, { segments, edits }: Exposure, isSafe: boolean): Fix[] {
  const path = ['$crate', ...segments];
  const edit = respell(fault, through, path);
  if (!edit) return [];
  const rest = fault.use.path.segments.slice(through + 1).map(identText);
  const text = [...path, ...rest].join('::');
  const isUnchanged = edit.text === edit.span.file.text.slice(edit.span.start, edit.span.end);
  if (edits.length > 0)
    return [
      {
        title: `Make \`${text}\` a public, hidden path`,
        safety: 'unsafe',
        edits: isUnchanged ? edits : [...edits, edit],
      },
    ];
  return isUnchanged ? [] : [{ title: `Write \`${text}\``, safety: isSafe ? 'safe' : 'unsafe', edits: [edit] }];
}

function toStd(fault: PathFault, through: number, external: readonly string[], isSafe: boolean): Fix[] {
  const edit = everyCallerHas(audienceOf(fault), external[0]) ? respell(fault, through, ['', ...external]) : undefined;
  return edit
    ? [{ title: `Write \`::${external.join('::')}\``, safety: isSafe ? 'safe' : 'unsafe', edits: [edit] }]
    : [];
}

function audienceOf({ use: { author } }: PathFault): Audience {
  return { edition: author.edition, noStd: author.crate.noStd };
}

/** One object stands for all the standard library's plain items. */
function isSame(binding: Binding, other: Binding): boolean {
  return (
    binding.entity === other.entity && (binding.entity.type !== 'external' || routeOf(binding).includes(other.step))
  );
}
