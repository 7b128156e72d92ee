/** For a gap in a path: whether the name is there in other configurations, and behind which gates. */
import { NEVER } from '../../cfg/bdd.js';
import { conjunctsOf, featureNamedBy, predicateText } from '../../cfg/predicate-text.js';
import type { Crate } from '../../resolve/crate.js';
import { namespaceOfPreludeItem, platformTokens, preludeItem } from '../../resolve/externs/std-items.js';
import { provisionBehind, provisionsOf, type Provision } from '../../resolve/faults/gate-advice.js';
import { stdGates, type Gate } from '../../resolve/faults/gates.js';
import type { Gap } from '../../resolve/lookup/lookup.js';
import { Namespace } from '../../syntax/namespaces.js';
import { identText } from '../../syntax/paths.js';
import { SYSROOT_CRATES } from '../../syntax/std/crates.js';
import { nameOf, type TokenRange } from '../../syntax/tokens.js';
import type { GatedName, NameUse } from '../types.js';
import { candidatesFor } from './lookups.js';

export type Evidence = Pick<GatedName, 'missing' | 'candidates'>;

/** `undefined` when the name is there in no configuration. */
export function evidenceFor(use: NameUse, gap: Gap): Evidence | undefined {
  const candidates = candidatesFor(use, gap);
  if (use.locals.length > 0) return { missing: 'local', candidates };
  const standard = standardName(use, gap);
  if (candidates.length === 0) return standard && { missing: standard, candidates };
  if (gap.container?.type === 'std-module') return { missing: 'platform-module', candidates };
  const isImplicit = candidates.every(({ step }) => step.type === 'extern-prelude' || step.type === 'std-prelude');
  const isStd = standard === 'std' && (isImplicit || identText(gap.ident) === 'std');
  return { missing: isStd ? 'std' : isImplicit ? 'dependency' : 'item', candidates };
}

/** The gates take long to spell, so they are put off until there is a finding. */
export function provisionsFor({ context, locals }: NameUse, { missing, candidates }: Evidence): Provision[] {
  const { crate } = context.scope;
  const entity = candidates.at(0)?.entity;
  if (missing === 'std' && !entity) return [provisionBehind(crate, stdGates(crate))];
  if (missing === 'platform-module' && entity?.type === 'std-module')
    return [provisionBehind(crate, gatesIn(crate, platformTokens(entity), undefined))];
  return [
    ...locals.map(({ condition, gate }) => ({ condition, gates: gatesIn(crate, gate, gate) })),
    ...provisionsOf(crate, candidates),
  ];
}

/** Whether the first segment is one that `#![no_std]` takes away, or a crate that only an `extern crate` loads. */
function standardName({ context, path }: NameUse, { ident, namespace }: Gap): 'std' | 'unloaded' | undefined {
  const { crate, withoutPrelude } = context.scope;
  if (ident !== path.segments[0] || withoutPrelude !== NEVER) return undefined;
  const text = identText(ident);
  if (namespace === Namespace.Type && SYSROOT_CRATES.includes(text))
    return text === 'std' && crate.noStd !== NEVER ? 'std' : 'unloaded';
  const item = preludeItem(nameOf(ident.code), crate.target.edition);
  return item?.needsStd && crate.noStd !== NEVER && namespaceOfPreludeItem(item) === namespace ? 'std' : undefined;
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
