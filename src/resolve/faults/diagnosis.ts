/** Says what kind of failure a lookup that found nothing is. The first kind that fits is the one. */
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { identText, isBare, lastIdent, type Path } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { bind, isMacro } from '../bindings.js';
import type { Crate } from '../crate.js';
import { EXTERNAL_ITEM, stdPathsOf } from '../externs/std.js';
import type { Gap, Query } from '../lookup/lookup.js';
import { walkToEnd } from '../lookup/segments.js';
import type { Scope } from '../scope.js';
import type { Binding, Call, Macro, MacroDefinition, TextualEntry } from '../types.js';
import { explainGaps } from '../unseen/gaps.js';
import { macrosNamed, type Whereabouts } from '../unseen/inventory.js';
import { precedes } from '../walk-order.js';
import { provisionBehind, provisionsOf, type Provision } from './gate-advice.js';
import { dependencyGates, gatesAround, type Gate } from './gates.js';

export type Diagnosis =
  | { readonly kind: 'gated'; readonly candidate: Binding | undefined; readonly provisions: readonly Provision[] }
  | { readonly kind: 'defined-later'; readonly entry: TextualEntry }
  | { readonly kind: 'not-in-scope'; readonly found: readonly Whereabouts[]; readonly stdPaths: readonly string[] }
  | {
      readonly kind: 'undefined';
      /** For an attribute: the helpers of the derives around it, and a derive used elsewhere that lists it. */
      readonly helpers?: readonly Name[];
      readonly derive?: Call;
    };

export function diagnose(crate: Crate, query: Query, gap: Gap, failing: Condition): Diagnosis {
  const candidates = crate.lookup.resolve({ ...query, condition: ALWAYS }).bindings;
  if (candidates.length > 0) {
    const provisions = provisionsOf(crate, candidates);
    const best = provisions.findIndex(({ gates }) => gates.some(({ holds }) => !crate.bdd.implies(failing, holds)));
    return { kind: 'gated', candidate: candidates[Math.max(0, best)], provisions };
  }
  // In other configurations the name comes from a dependency whose source is absent.
  if (explainGaps(crate, { ...query, condition: ALWAYS }, true).meetsMissingCrate)
    return { kind: 'gated', candidate: undefined, provisions: absentProvisions(crate, query, gap) };
  return diagnoseAbsence(crate, query, gap, failing);
}

/** For a lookup that does not fail for want of a `cfg`. */
export function diagnoseAbsence(crate: Crate, query: Query, gap: Gap, failing: Condition): Diagnosis {
  const name = nameOf(lastIdent(query.path).code);
  const entry = gap.container === undefined && isBare(query.path) ? laterEntry(crate, query, failing) : undefined;
  if (entry) return { kind: 'defined-later', entry };
  // Every runtime has a `main` and a `test`, so `#[async_std::test]` lacks its crate and does not mean another's.
  if (query.kind === 'attribute' && gap.namespace === Namespace.Type && !gap.container) return { kind: 'undefined' };
  const found = macrosNamed(crate, name, query.kind);
  const testGate = found
    .map(({ macro }) =>
      macro.type === 'macro' && macro.crate !== crate && gap.container?.type === 'scope'
        ? unitTestGate(macro)
        : undefined,
    )
    .find(Boolean);
  if (testGate) return { kind: 'gated', candidate: undefined, provisions: [provisionBehind(crate, [testGate])] };
  const stdPaths = stdPathsOf(name, query.kind ?? 'bang');
  return found.length > 0 || stdPaths.length > 0 ? { kind: 'not-in-scope', found, stdPaths } : { kind: 'undefined' };
}

/** What the path would name if the bindings that the gap hides, and all after them, were visible. */
export function macrosBehind(
  { lookup }: Crate,
  { segments }: Path,
  gap: Gap,
  inaccessible = gap.inaccessible,
): Macro[] {
  const { length } = segments;
  const found = walkToEnd(inaccessible, segments.indexOf(gap.ident) + 1, length, ({ entity }, at) =>
    lookup.members.lookup(entity, nameOf(segments[at].code), at === length - 1 ? Namespace.Macro : Namespace.Type),
  );
  return found.map(({ entity }) => entity).filter(isMacro);
}

/** The imports and `#[macro_use]`s that would bring the name from a dependency whose source is absent. */
function absentProvisions(crate: Crate, { site }: Query, { ident, namespace, container }: Gap): Provision[] {
  const name = nameOf(ident.code);
  const scopes = container ? (container.type === 'scope' ? [container] : []) : site.context.scope.upToModule();
  const imports = scopes.flatMap(scope => (scope.crate === crate ? scope.declared(name) : []));
  const uses =
    namespace === Namespace.Macro && !container && imports.length === 0 ? crate.lookup.lexical.preludeUses : [];
  const bindings = [...imports, ...uses].map(step => bind(EXTERNAL_ITEM, step.context.condition, undefined, step));
  const gates = namespace === Namespace.Type && !container ? dependencyGates(crate, identText(ident)) : [];
  return [...provisionsOf(crate, bindings), ...(gates.length > 0 ? [provisionBehind(crate, gates)] : [])];
}

/** A library's `cfg(test)` exports are not there for its other targets. */
function unitTestGate({ context, exported }: MacroDefinition): Gate | undefined {
  const { crate } = context.scope;
  const needsTest = (condition: Condition): boolean =>
    crate.isLinted && condition !== NEVER && crate.bdd.implies(condition, crate.test);
  const gate = needsTest(exported)
    ? gatesAround(context, 'definition').find(({ holds }) => needsTest(holds))
    : undefined;
  return gate && { ...gate, holds: NEVER };
}

/** A definition that enters textual scope after the site, in a configuration where the lookup fails. */
export function laterEntry(
  crate: Crate,
  { site, path, kind, import: item }: Query,
  failing: Condition,
): TextualEntry | undefined {
  const ident = lastIdent(path);
  if ((item && crate.editionOf(ident) === 2015) || kind === 'derive' || kind === 'attribute') return undefined;
  for (let scope: Scope | undefined = site.context.scope; scope; scope = scope.parent) {
    const entry = scope.textual
      ?.get(nameOf(ident.code))
      ?.find(later => precedes(site, later) && crate.bdd.and(later.condition, failing) !== NEVER);
    if (entry) return entry;
  }
  return undefined;
}
