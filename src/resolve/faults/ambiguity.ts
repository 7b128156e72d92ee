/**
 * rustc's E0659 for macros. Expansion takes the first meaning it finds, so a name may shadow another only where no
 * order of expansion could have found the other first.
 */
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { isPathKeyword } from '../../syntax/codes.js';
import { nameText } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { lastIdent } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { bind, isGlob, isMacro, routeOf } from '../bindings.js';
import { isWithin } from '../contexts.js';
import type { Crate } from '../crate.js';
import { INERT_ATTRIBUTES } from '../externs/std.js';
import type { Query } from '../lookup/lookup.js';
import { isVisibleFrom, type Scope } from '../scope.js';
import type { Binding, Entity, Expansion, Import, Step } from '../types.js';
import { precedes } from '../walk-order.js';

export type AmbiguityCause =
  'glob-against-glob' | 'glob-against-outer' | 'textual-against-path' | 'expanded-against-outer' | 'builtin-attribute';

export interface Clash {
  readonly cause: AmbiguityCause;
  readonly first: Binding;
  readonly second: Binding;
  readonly condition: Condition;
}

interface Candidate {
  readonly binding: Binding;
  readonly scope: Scope | undefined;
  readonly hiddenBy?: Binding;
}

/** `resolved` is what the query resolves to. */
export function clashesOf(crate: Crate, query: Query, resolved: readonly Binding[]): Clash[] {
  const ident = lastIdent(query.path);
  const name = nameOf(ident.code);
  if (resolved.length === 0 || isPathKeyword(ident.code)) return [];
  if (resolved.every(binding => binding.qualifier === undefined)) {
    const candidates: Candidate[] = [];
    let latest: readonly Candidate[] = [];
    crate.lookup.lexical.visitMacros(query.site, name, query.kind, query.import, (bindings, scope) => {
      const [{ step }] = bindings;
      // Behind a written `macro_rules!`, or one from the call's own expansion, no other can clash, however many there are.
      if (step.type === 'textual' && latest.some(({ binding }) => shadowsFreely(crate, binding, query)))
        return 'skip-textual';
      latest = candidatesIn(crate, query, bindings, scope);
      candidates.push(...latest);
      return false;
    });
    return candidates.length > 1 ? findClashes(crate, query, candidates, query.condition) : [];
  }
  return resolved.flatMap(({ qualifier, condition }) => {
    const container = qualifier?.entity;
    if (container?.type !== 'scope' || container.crate !== crate || container.globs.length === 0) return [];
    const members = crate.lookup.members.lookupIgnoring(query.import, container, name, Namespace.Macro);
    return findClashes(crate, query, candidatesIn(crate, query, members, container), condition);
  });
}

/** No macro may shadow one of the compiler's own attributes: `use wire::cold; #[cold] fn rare() {}`. */
export function clashesWithBuiltin({ path }: Query, resolved: readonly Binding[]): Clash[] {
  const builtin = INERT_ATTRIBUTES.get(nameOf(lastIdent(path).code));
  if (!builtin) return [];
  const second = bind(builtin, ALWAYS, undefined, { type: 'std-prelude' });
  return resolved.map(first => ({ cause: 'builtin-attribute', first, second, condition: first.condition }));
}

function shadowsFreely({ bdd }: Crate, binding: Binding, { site, condition }: Query): boolean {
  const expansion = expansionOf(binding.step);
  return (
    (expansion === undefined || isWithin(site.context.expansion, expansion)) &&
    bdd.implies(condition, binding.condition)
  );
}

/** The globs that a named item hides count against it, though against nothing further in. */
function candidatesIn(crate: Crate, query: Query, bindings: readonly Binding[], scope: Scope | undefined): Candidate[] {
  const candidates: Candidate[] = bindings.map(binding => ({ binding, scope }));
  const named = bindings.find(
    ({ step }) => step.type !== 'textual' && !isGlob(step) && expansionOf(step) !== undefined,
  );
  if (!scope || !named) return candidates;
  const isBang = ({ entity }: Binding): boolean => isMacro(entity) && entity.kind === 'bang';
  const name = nameOf(lastIdent(query.path).code);
  for (const binding of crate.lookup.members.throughGlobs(scope, name, Namespace.Macro, named.condition)) {
    if (isBang(binding) === isBang(named) && isVisibleFrom(binding.visibility, query.site.context.scope))
      candidates.push({ binding, scope, hiddenBy: named });
  }
  return candidates;
}

function findClashes(crate: Crate, query: Query, candidates: readonly Candidate[], within: Condition): Clash[] {
  const { bdd } = crate;
  const clashes: Clash[] = [];
  let remaining = within;
  for (let at = 0; at < candidates.length && remaining !== NEVER; at++) {
    const first = candidates[at];
    const wins = bdd.and(remaining, first.binding.condition);
    remaining = bdd.without(remaining, wins);
    for (const second of wins === NEVER ? [] : candidates.slice(at + 1)) {
      const cause = isSameMacro(first.binding, second.binding) ? undefined : causeOf(crate, query, first, second);
      if (!cause) continue;
      const doubtful = bdd.any([
        tentativeOf(crate, first),
        tentativeOf(crate, second),
        whereDuplicate(crate, first.binding, second.binding),
        ...sameDefinitionByGlob(first, second, candidates),
      ]);
      const condition = bdd.without(bdd.and(wins, second.binding.condition), doubtful);
      if (condition !== NEVER) clashes.push({ cause, first: first.binding, second: second.binding, condition });
    }
  }
  return clashes;
}

/** One object stands for a standard macro under all its paths, but `core::panic` is not `std::panic`. */
function isSameMacro(first: Binding, second: Binding): boolean {
  if (first.entity !== second.entity) return false;
  const [one, other] = isPanic(first.entity) ? [libraryOf(first), libraryOf(second)] : [];
  return one === undefined || other === undefined || one === other;
}

function isPanic(entity: Entity): boolean {
  return entity.type === 'builtin' && nameText(entity.name) === 'panic';
}

/** `core` or `std`, if the route ends at the root of one. */
function libraryOf({ source, qualifier }: Binding): string | undefined {
  if (source) return libraryOf(source);
  const module = qualifier?.entity;
  return module?.type === 'std-module' && !module.path.includes('::') ? module.path : undefined;
}

/** Two exports of one name are reported as a duplicate, and whatever ambiguity rustc adds goes away with that. */
function whereDuplicate(crate: Crate, first: Binding, second: Binding): Condition {
  const exported = ({ entity }: Binding): Condition =>
    entity.type === 'macro' && entity.crate === crate ? entity.exported : NEVER;
  const isRival = second.step.type === 'export' || second.step.type === 'textual';
  return isRival ? crate.bdd.and(exported(first), exported(second)) : NEVER;
}

/** Of clashing globs that lose anyway, rustc compares just one with the winner, and it may be the winner's twin. */
function sameDefinitionByGlob(first: Candidate, second: Candidate, candidates: readonly Candidate[]): Condition[] {
  if (!isGlob(second.binding.step) || (isGlob(first.binding.step) && first.scope === second.scope)) return [];
  return candidates
    .filter(
      ({ binding, scope }) => scope === second.scope && isGlob(binding.step) && isSameMacro(binding, first.binding),
    )
    .map(({ binding }) => binding.condition);
}

function causeOf(crate: Crate, query: Query, first: Candidate, second: Candidate): AmbiguityCause | undefined {
  const { step, entity } = first.binding;
  const other = second.binding;
  if (second.hiddenBy) return second.hiddenBy === first.binding ? 'expanded-against-outer' : undefined;
  const isTextual = step.type === 'textual';
  const sharesScope = !isTextual && first.scope !== undefined && first.scope === second.scope;
  if (other.entity.type === 'builtin' && other.entity.isInert) return 'builtin-attribute';
  if (step.type === 'macro-use' || step.type === 'std-prelude') return undefined;
  if (isTextual && second.scope && other.step.type !== 'textual') {
    const home = step.definition.context.scope;
    if (home.module !== second.scope.module || !second.scope.contains(home)) return 'textual-against-path';
  }
  if (isGlob(step)) {
    if (sharesScope) {
      const isError = divergeAtGlobs(crate, first.binding, other) && !mayKeepForeignMacro(crate, first.binding, other);
      return isError ? 'glob-against-glob' : undefined;
    }
    // rustc only warns of a glob's `panic`, which is std's against core's as a rule.
    return other.step.type === 'std-prelude' && isPanic(entity) ? undefined : 'glob-against-outer';
  }
  const expansion = expansionOf(step);
  if (expansion === undefined || sharesScope) return undefined;
  return isWithin(expansionOf(other.step), expansion) || isWithin(query.site.context.expansion, expansion)
    ? undefined
    : 'expanded-against-outer';
}

/** Not so for two duplicates behind one glob, which are reported where they stand, or for a dependency's own globs. */
function divergeAtGlobs(crate: Crate, first: Binding, second: Binding): boolean {
  if (!isGlob(first.step) || !isGlob(second.step) || first.step.context.scope.crate !== crate) return false;
  if (first.step !== second.step) return true;
  const { step: importer, source: firstSource } = first;
  if (!firstSource || !second.source) return false;
  // A clash that arises after the name has been passed on is only a warning, so all of it must come first.
  const isEarlier = (step: Step): boolean => isWrittenBefore(step, importer);
  return (
    [firstSource, second.source].flatMap(routeOf).every(isEarlier) && divergeAtGlobs(crate, firstSource, second.source)
  );
}

/**
 * rustc keeps the macro that arrives first, and only warns if that is another crate's:
 *
 *     use log::*;
 *     use tracing::*;
 *     info!("builds, with `ambiguous_glob_imports`");
 */
function mayKeepForeignMacro(crate: Crate, first: Binding, second: Binding): boolean {
  const isOwn = ({ entity }: Binding): boolean => entity.type === 'macro' && entity.crate === crate;
  if (isOwn(first) && isOwn(second)) return false;
  const { step: later } = second;
  const arrivesFirst = (step: Step): boolean =>
    isGlob(later) && (isWrittenBefore(step, later) || (step.type === 'export' && !step.context.expansion));
  return !isOwn(first) || !routeOf(first).every(arrivesFirst);
}

function isWrittenBefore(step: Step, item: Import): boolean {
  return !('context' in step) || (!step.context.expansion && precedes(step, item));
}

function expansionOf(step: Step): Expansion | undefined {
  return 'context' in step ? step.context.expansion : undefined;
}

function tentativeOf(crate: Crate, { binding: { step } }: Candidate): Condition {
  return 'context' in step && step.context.scope.crate === crate ? step.context.tentative : NEVER;
}
