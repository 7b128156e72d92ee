/** What a `#[macro_use] extern crate` asks for and may not get: the crate, or a macro in its list. */
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { identText, type Ident } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { certain } from '../contexts.js';
import { stdMacros } from '../externs/std.js';
import type { Entity, MacroUse } from '../types.js';
import { explainGaps } from '../unseen/gaps.js';
import { precedes } from '../walk-order.js';
import { provisionBehind, provisionsOf, type Provision } from './gate-advice.js';
import { dependencyGates } from './gates.js';
import { occurrenceOf, type Occurrence } from './reachability.js';

export interface MacroUseFault {
  readonly kind: 'not-exported' | 'gated-macro' | 'gated-crate';
  readonly ident: Ident;
  readonly provisions: readonly Provision[];
  readonly occurrence: Occurrence;
}

export interface RepeatedImport {
  readonly name: Name;
  readonly other: MacroUse;
  readonly occurrence: Occurrence;
}

/** A written `#[macro_use] extern crate` may shadow another's macro. One that comes out of an expansion may not. */
export function repeatedImportOf(use: MacroUse): RepeatedImport | undefined {
  const { subject, context } = use;
  const { crate } = context.scope;
  const { bdd, lookup } = crate;
  if (subject.type !== 'extern-crate' || !context.expansion || context.scope !== crate.root) return undefined;
  const others = lookup.lexical.preludeUses.filter(other => !other.context.expansion || precedes(other, use));
  if (others.length === 0) return undefined;
  const whereImported = (by: MacroUse, name: Name): Condition =>
    bdd.and(certain(by.context), bdd.any(lookup.lexical.importedBy(by, name).map(binding => binding.condition)));
  const loaded = lookup.members.declaredBy(subject, Namespace.Type);
  for (const name of use.names?.map(listed => listed.as) ?? loaded.flatMap(({ entity }) => namesInRoot(entity))) {
    const imported = whereImported(use, name);
    for (const other of imported === NEVER ? [] : others) {
      const occurrence = occurrenceOf(crate, bdd.and(imported, whereImported(other, name)), use.condition);
      if (occurrence) return { name, other, occurrence };
    }
  }
  return undefined;
}

function namesInRoot(root: Entity): Name[] {
  if (root.type === 'std-module') return [...stdMacros(root).keys()];
  if (root.type !== 'scope') return [];
  root.crate.unread.wantAll();
  root.crate.catchUp();
  return [...(root.declarations?.keys() ?? [])];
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
