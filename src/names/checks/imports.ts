/** The faults of `use` and `extern crate` items, other than those that the macro rules report. */
import { isTestTarget } from '../../cargo/types.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { certain } from '../../resolve/contexts.js';
import { provisionBehind } from '../../resolve/faults/gate-advice.js';
import { dependencyGates } from '../../resolve/faults/gates.js';
import { occurrenceOf } from '../../resolve/faults/reachability.js';
import { stdModule } from '../../resolve/externs/std.js';
import type { PlainDeclarations } from '../../resolve/lookup/plainly-declared.js';
import { isAtLeastAsVisible } from '../../resolve/scope.js';
import type { Binding, ExternCrate, Import } from '../../resolve/types.js';
import { Namespace, TYPE } from '../../syntax/namespaces.js';
import { identText, lastIdent } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { whereDoubtful } from '../paths/doubts.js';
import { judgePath, whereUnexcused } from '../paths/judge.js';
import { queryOf, useAt, useOfImport, whereImportFails } from '../paths/lookups.js';
import { mayOccur, occurrenceToday } from '../paths/occurrences.js';
import type { NameFault } from '../types.js';

export function judgeImport(item: Import, within: Condition, plain: PlainDeclarations): NameFault | undefined {
  if (item.leaf.path.segments.length === 0 || item.node.shape.kind !== 'use') return undefined;
  const { scope, condition } = item.context;
  const failing = plain.whereImportMayFail(item);
  if (!mayOccur(scope.crate, failing, condition)) return undefined;
  // Each test imports `syn::Item`, and a dev-dependency is what switches its feature on.
  const mayBeSwitchedOn = failing !== condition && isTestTarget(scope.crate.target);
  if (mayBeSwitchedOn && !occurrenceToday(scope.crate, failing, condition)) return undefined;
  const use = useOfImport(item);
  // Looking for a macro would search all of libc's files, whose unread modules excuse any name anyway.
  const isExcused =
    scope.crate.session.routineLimits.size > 0 &&
    failing === condition &&
    whereUnexcused({ ...use, namespaces: use.namespaces.filter(each => each !== Namespace.Macro) }) === NEVER;
  const fault = isExcused || whereImportFails(item) === NEVER ? undefined : judgePath(use, within);
  return fault ?? narrowReexport(item, within);
}

export function judgeExternCrate(item: ExternCrate): NameFault | undefined {
  const { context, crateName: ident, node } = item;
  // `extern crate` with no name yet, as while it is being typed.
  if (!node.tokens.isIdentifier(node.shape.head)) return undefined;
  const { crate } = context.scope;
  const { bdd, externs } = crate;
  const use = { ...useAt(context, { root: undefined, segments: [ident] }, TYPE), item };
  const name = identText(ident);
  if (stdModule(name)) return undefined;
  if (externs.lacks(nameOf(ident.code))) {
    const occurrence = occurrenceOf(crate, certain(context), context.condition);
    const isSure =
      occurrence && !occurrence.needsCustomOption && !externs.dependencies.some(entry => !externs.load(entry));
    return isSure ? { kind: 'unresolved', use, ident, occurrence, gap: undefined } : undefined;
  }
  const gates = dependencyGates(crate, name);
  if (gates.length === 0 || name === externs.ownLibrary) return undefined;
  const provision = provisionBehind(crate, gates);
  const occurrence = occurrenceOf(crate, bdd.without(certain(context), provision.condition), context.condition);
  if (!occurrence || occurrence.needsCustomOption) return undefined;
  return { kind: 'gated', missing: 'dependency', use, ident, occurrence, candidates: [], provisions: [provision] };
}

/** A `pub use` must have something that public in at least one namespace. */
function narrowReexport(item: Import, within: Condition): NameFault | undefined {
  const { context, leaf, visibility } = item;
  const { crate, module } = context.scope;
  const { bdd, lookup } = crate;
  if (!leaf.binding || visibility === module) return undefined;
  const use = useOfImport(item);
  const isNarrow = ({ visibility: own, step }: Binding): boolean =>
    !isAtLeastAsVisible(own, visibility) && 'context' in step && step.context.tentative === NEVER;
  let failing = bdd.and(certain(context), within);
  const narrow: Binding[] = [];
  for (const namespace of use.namespaces) {
    if (failing === NEVER) return undefined;
    for (const binding of lookup.members.imported(item, namespace)) {
      if (namespace !== Namespace.Macro && isNarrow(binding)) narrow.push(binding);
      else failing = bdd.without(failing, binding.condition);
    }
    if (namespace === Namespace.Value && narrow.length === 0) return undefined;
  }
  failing = bdd.and(failing, bdd.any(narrow.map(({ condition }) => condition)));
  // A private `mod parse` may stand beside a public `fn parse` that a macro makes.
  for (const namespace of failing === NEVER ? [] : use.namespaces)
    for (const gap of lookup.resolve(queryOf(use, namespace, failing)).gaps)
      failing = bdd.without(failing, whereDoubtful(use, gap, undefined));
  const occurrence = occurrenceOf(crate, failing, context.condition);
  const source = narrow.find(({ condition }) => bdd.and(condition, failing) !== NEVER);
  return occurrence && source && !occurrence.needsCustomOption
    ? { kind: 'narrow-reexport', use, ident: lastIdent(leaf.path), occurrence, source }
    : undefined;
}
