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

/** `undefined` when the name is there in no configuration. */
export function gatedName(use: NameUse, gap: Gap): GatedName | undefined {
  const { crate } = use.context.scope;
  const candidates = candidatesFor(use, gap);
  const gated = (missing: GatedName['missing'], provisions: Provision[]): GatedName => ({
    kind: 'gated',
    missing,
    candidates,
    provisions,
  });
  if (use.locals.length > 0) {
    const locals = use.locals.map(({ condition, gate }) => ({ condition, gates: gatesIn(crate, gate, gate) }));
    return gated('local', [...locals, ...provisionsOf(crate, candidates)]);
  }
  const standard = standardName(use, gap);
  if (candidates.length === 0)
    return standard && gated(standard, standard === 'std' ? [provisionBehind(crate, stdGates(crate))] : []);
  const [{ entity }] = candidates;
  if (gap.container?.type === 'std-module' && entity.type === 'std-module')
    return gated('platform-module', [provisionBehind(crate, gatesIn(crate, platformTokens(entity), undefined))]);
  const isImplicit = candidates.every(({ step }) => step.type === 'extern-prelude' || step.type === 'std-prelude');
  const isStd = standard === 'std' && (isImplicit || identText(gap.ident) === 'std');
  return gated(isStd ? 'std' : isImplicit ? 'dependency' : 'item', provisionsOf(crate, candidates));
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
