/** What a `#[macro_use] extern crate` asks for and may not get: the crate, or a macro in its list. */
import { NEVER } from '../../cfg/bdd.js';
import { T } from '../../syntax/codes.js';
import { Namespace } from '../../syntax/namespaces.js';
import { identText, type Ident } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { certain } from '../contexts.js';
import type { MacroUse } from '../types.js';
import { explainGaps } from '../unseen/gaps.js';
import { provisionBehind, provisionsOf, type Provision } from './gate-advice.js';
import { dependencyGates } from './gates.js';
import { occurrenceOf, type Occurrence } from './reachability.js';

export interface MacroUseFault {
  readonly kind: 'not-exported' | 'gated-macro' | 'gated-crate';
  readonly ident: Ident;
  readonly provisions: readonly Provision[];
  readonly occurrence: Occurrence;
}

export function macroUseFaults(use: MacroUse): MacroUseFault[] {
  const { subject, context } = use;
  const { crate } = context.scope;
  const { bdd, externs, lookup } = crate;
  if (subject.type !== 'extern-crate') return [];
  const compiled = bdd.and(use.condition, certain(context));
  const loaded = externs.named(nameOf(subject.crateName.code));
  const absent = loaded.length === 0 ? NEVER : bdd.without(compiled, bdd.any(loaded.map(extern => extern.condition)));
  const withoutCrate = occurrenceOf(crate, absent, use.condition);
  if (withoutCrate) {
    const provisions = [provisionBehind(crate, dependencyGates(crate, identText(subject.crateName)))];
    return [{ kind: 'gated-crate', ident: subject.crateName, provisions, occurrence: withoutCrate }];
  }
  return (use.names ?? []).flatMap(({ ident, as }): MacroUseFault[] => {
    const bindings = lookup.lexical.importedBy(use, as);
    const missing = bdd.without(compiled, bdd.any(bindings.map(binding => binding.condition)));
    if (missing === NEVER || subject.ident.code === T.underscore) return [];
    const path = { root: undefined, segments: [subject.ident, ident] };
    const { unknown } = explainGaps(crate, { site: use, path, namespace: Namespace.Macro, condition: missing }, true);
    const failing = bdd.without(missing, unknown);
    const occurrence = occurrenceOf(crate, failing, use.condition);
    if (!occurrence) return [];
    return [
      {
        kind: bindings.length > 0 ? 'gated-macro' : 'not-exported',
        ident,
        provisions: provisionsOf(crate, bindings),
        occurrence,
      },
    ];
  });
}
