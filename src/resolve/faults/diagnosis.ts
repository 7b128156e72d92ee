/** Says what kind of failure a lookup that found nothing is. The first kind that fits is the one. */
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { attributeList, type Attribute } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare, lastIdent, pathText, type Path } from '../../syntax/paths.js';
import { nameOf, type TokenRange } from '../../syntax/tokens.js';
import { isMacro } from '../bindings.js';
import { attributesWithRole } from '../collect/macro-attributes.js';
import { enclosingAttributes } from '../contexts.js';
import type { Crate } from '../crate.js';
import { stdPathsOf } from '../externs/std.js';
import type { Gap, Query } from '../lookup/lookup.js';
import { walkToEnd } from '../lookup/segments.js';
import type { Scope } from '../scope.js';
import type { Binding, Macro, WalkContext, TextualEntry } from '../types.js';
import { explainGaps } from '../unseen/gaps.js';
import { macrosNamed, type Whereabouts } from '../unseen/inventory.js';
import { precedes } from '../walk-order.js';

export type Diagnosis =
  | { readonly kind: 'gated'; readonly candidate: Binding | undefined; readonly gate: TokenRange | undefined }
  | { readonly kind: 'defined-later'; readonly entry: TextualEntry }
  | { readonly kind: 'not-in-scope'; readonly found: readonly Whereabouts[]; readonly stdPaths: readonly string[] }
  | { readonly kind: 'undefined' };

export function diagnose(crate: Crate, query: Query, gap: Gap, failing: Condition): Diagnosis {
  const candidates = crate.lookup.resolve({ ...query, condition: ALWAYS }).bindings;
  if (candidates.length > 0) {
    const gates = candidates.map(candidate => gateOf(crate, candidate, failing));
    const best = Math.max(0, gates.findIndex(Boolean));
    return { kind: 'gated', candidate: candidates[best], gate: gates[best] };
  }
  // In other configurations the name comes from a dependency whose source is absent.
  if (explainGaps(crate, { ...query, condition: ALWAYS }, true).meetsMissingCrate)
    return { kind: 'gated', candidate: undefined, gate: undefined };
  return diagnoseAbsence(crate, query, gap, failing);
}

/** For a lookup that does not fail for want of a `cfg`. */
export function diagnoseAbsence(crate: Crate, query: Query, gap: Gap, failing: Condition): Diagnosis {
  const name = nameOf(lastIdent(query.path).code);
  const entry = gap.container === undefined && isBare(query.path) ? laterEntry(crate, query, failing) : undefined;
  if (entry) return { kind: 'defined-later', entry };
  const found = macrosNamed(crate, name, query.kind);
  const testGate = found
    .map(({ macro }) =>
      macro.type === 'macro' && macro.crate !== crate && gap.container?.type === 'scope'
        ? unitTestGate(macro.context, macro.exported)
        : undefined,
    )
    .find(Boolean);
  if (testGate) return { kind: 'gated', candidate: undefined, gate: testGate };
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

/** The predicate on the way to a macro that is false where the lookup fails. */
export function gateOf(crate: Crate, candidate: Binding, failing: Condition): TokenRange | undefined {
  const { bdd } = crate;
  const gates = [...predicatesOn(crate, candidate)].map(([predicate, holds]) => ({
    predicate,
    holds: crate.externs.translate(holds),
  }));
  const decisive = gates.find(({ holds }) => bdd.and(failing, holds) === NEVER);
  return (decisive ?? gates.find(({ holds }) => !bdd.implies(failing, holds)))?.predicate;
}

function* predicatesOn(crate: Crate, { step, source, qualifier }: Binding): Generator<[TokenRange, Condition]> {
  const home = 'context' in step ? step.context.scope.crate : crate;
  const applying = (attributes: readonly Attribute[]): [TokenRange, Condition][] =>
    attributes
      .filter(attribute => attribute.predicates.length > 0)
      .map(attribute => [attribute.written, home.conditionOf(attribute)]);
  if (source) yield* predicatesOn(crate, source);
  if (step.type === 'std-prelude' && crate.root.start) {
    for (const attribute of enclosingAttributes(crate.root.start.context)) {
      if (pathText(attribute.path) === 'no_std') yield [attribute.written, crate.bdd.not(crate.noStd)];
    }
  }
  for (const attribute of 'context' in step ? enclosingAttributes(step.context) : []) {
    const predicate = attribute.code === T.cfg ? attributeList(attribute)?.[0] : undefined;
    if (predicate) yield [attribute.written, home.evaluate(predicate)];
  }
  if (step.type === 'textual') yield* applying(step.escapes.map(escape => escape.attribute));
  if (step.type === 'macro-use') yield* applying([step.attribute]);
  if (step.type === 'export') yield* applying(attributesWithRole(step.node.attributes, 'export'));
  if (qualifier) yield* predicatesOn(crate, qualifier);
}

/** A library's `cfg(test)` exports are not there for its other targets. */
function unitTestGate(context: WalkContext, exported: Condition): TokenRange | undefined {
  const { crate } = context.scope;
  const needsTest = (condition: Condition): boolean =>
    crate.isLinted && condition !== NEVER && crate.bdd.implies(condition, crate.test);
  if (!needsTest(exported)) return undefined;
  return [...enclosingAttributes(context)].find(
    attribute =>
      attribute.code === T.cfg && attributeList(attribute)?.some(predicate => needsTest(crate.evaluate(predicate))),
  )?.written;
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
