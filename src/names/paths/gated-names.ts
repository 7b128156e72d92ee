/** For a gap in a path: whether the name is there in other configurations, and behind which gates. */
import { NEVER } from '../../cfg/bdd.js';
import { conjunctsOf, featureNamedBy, predicateText } from '../../cfg/predicate-text.js';
import type { Crate } from '../../resolve/crate.js';
import { platformTokens, preludeItem } from '../../resolve/externs/std-items.js';
import { provisionBehind, provisionsOf, type Provision } from '../../resolve/faults/gate-advice.js';
import { gatesAround, stdGates, type Gate } from '../../resolve/faults/gates.js';
import type { Gap } from '../../resolve/lookup/lookup.js';
import { isVisibleFrom } from '../../resolve/scope.js';
import type { Call, Declaration, Import, UnreadCode } from '../../resolve/types.js';
import { Namespace } from '../../syntax/namespaces.js';
import { identText } from '../../syntax/paths.js';
import { SYSROOT_CRATES } from '../../syntax/std/crates.js';
import { nameOf, type TokenRange } from '../../syntax/tokens.js';
import type { GatedName, NameUse } from '../types.js';
import { candidatesFor, whereImportFails } from './lookups.js';
import { mayDeclareName } from './unseen-names.js';

export interface Evidence extends Pick<GatedName, 'missing' | 'candidates'> {
  /** Where there are no candidates: what brings in the name from code that the walk has not seen. */
  readonly sources?: readonly (Import | Call)[];
}

/** `undefined` when the name is there in no configuration. */
export function evidenceFor(use: NameUse, gap: Gap): Evidence | undefined {
  const candidates = candidatesFor(use, gap);
  if (use.locals.length > 0) return { missing: 'local', candidates };
  const standard = standardName(use, gap);
  if (candidates.length === 0) {
    const sources = standard ? [] : unseenSources(use, gap);
    return sources.length > 0
      ? { missing: 'item', candidates, sources }
      : standard && { missing: standard, candidates };
  }
  const [{ entity }] = candidates;
  if (gap.container?.type === 'std-module' && entity.type === 'std-module' && platformTokens(entity))
    return { missing: 'platform-module', candidates };
  const isImplicit = candidates.every(({ step }) => step.type === 'extern-prelude' || step.type === 'std-prelude');
  const isStd = standard === 'std' && (isImplicit || identText(gap.ident) === 'std');
  return { missing: isStd ? 'std' : isImplicit ? 'dependency' : 'item', candidates };
}

/** The gates take long to spell, so they are put off until there is a finding. */
export function provisionsFor(
  { context, locals }: NameUse,
  { missing, candidates, sources = [] }: Evidence,
): Provision[] {
  const { crate } = context.scope;
  const entity = candidates.at(0)?.entity;
  if (missing === 'std' && !entity) return [provisionBehind(crate, stdGates(crate))];
  if (missing === 'platform-module' && entity?.type === 'std-module')
    return [provisionBehind(crate, gatesIn(crate, platformTokens(entity), undefined))];
  return [
    ...locals.map(({ condition, gate }) => ({ condition, gates: gatesIn(crate, gate, gate) })),
    ...provisionsOf(crate, candidates),
    ...sources.map(({ type, context: around }) => ({
      condition: crate.externs.translate(around.condition),
      gates: gatesAround(around, type === 'import' ? 'import' : 'definition').map(gate => ({
        ...gate,
        holds: crate.externs.translate(gate.holds),
      })),
    })),
  ];
}

/** `#[cfg(feature = "full")] pub use item::ItemFn;`, where a macro that was not worth expanding declares `ItemFn`. */
function unseenSources({ context, item }: NameUse, { container, ident, condition }: Gap): (Import | Call)[] {
  const name = nameOf(ident.code);
  const scopes = container ? (container.type === 'scope' ? [container] : []) : context.scope.upToModule();
  const isUnseenImport = (each: Declaration): each is Import =>
    each.type === 'import' &&
    each !== item &&
    isVisibleFrom(each.visibility, context.scope) &&
    whereImportFails(each) === each.context.condition;
  const isSkipped = (each: Call | UnreadCode): each is Call =>
    each.type === 'call' &&
    each.mayEmit === 'items' &&
    container !== undefined &&
    mayDeclareName(each, name, true, false);
  const { bdd, externs } = context.scope.crate;
  return scopes
    .flatMap(scope => [
      ...scope.declared(name).filter(isUnseenImport),
      ...(scope.opaqueSources?.filter(isSkipped) ?? []),
    ])
    .filter(source => !bdd.implies(condition, externs.translate(source.context.condition)));
}

/** Whether the first segment is one that `#![no_std]` takes away, or a crate that only an `extern crate` loads. */
function standardName({ context, path }: NameUse, { ident, namespace }: Gap): 'std' | 'unloaded' | undefined {
  const { crate, withoutPrelude } = context.scope;
  if (ident !== path.segments[0] || withoutPrelude !== NEVER) return undefined;
  const text = identText(ident);
  if (namespace === Namespace.Type && SYSROOT_CRATES.includes(text))
    return text === 'std' && crate.noStd !== NEVER ? 'std' : 'unloaded';
  const item = preludeItem(nameOf(ident.code), crate.target.edition);
  return item?.needsStd && crate.noStd !== NEVER && item.namespace === namespace ? 'std' : undefined;
}

function gatesIn(crate: Crate, predicate: TokenRange | undefined, written: TokenRange | undefined): Gate[] {
  return (predicate ? conjunctsOf(predicate) : []).map(part => ({
    role: 'definition',
    crate,
    written,
    dependency: undefined,
    predicate: predicateText(part),
    feature: featureNamedBy(part),
    holds: crate.evaluate(part),
  }));
}
