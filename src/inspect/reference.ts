/** What a call or an import means, why, and what it keeps out of sight. */
import { distinct } from '../base/groups.js';
import type { Span } from '../base/source-file.js';
import { ALWAYS, NEVER, type Condition } from '../cfg/bdd.js';
import { isMacro, routeOf } from '../resolve/bindings.js';
import type { Crate } from '../resolve/crate.js';
import { importQuery, type Query } from '../resolve/lookup/lookup.js';
import type { Scope } from '../resolve/scope.js';
import { originatingCall } from '../resolve/spans.js';
import type { Binding, Call, Import, WalkContext } from '../resolve/types.js';
import { Namespace } from '../syntax/namespaces.js';
import { isBare, lastIdent } from '../syntax/paths.js';
import { codeOf, Kind, nameOf } from '../syntax/tokens.js';
import { describeCondition } from './conditions.js';
import { identityOf, viewOf, type MacroView } from './macros.js';
import type { DormantCall } from './place.js';
import { scopeText, stepsTo, type RouteStep } from './route.js';

/** One way in which the text is looked up. Instances that find the same by the same steps share one. */
export interface Reading {
  readonly settings: readonly Setting[];
  readonly meanings: readonly Meaning[];
  /** Where nothing is found; its `cfg` is `undefined` when that is everywhere. */
  readonly gap: { readonly cfg: string | undefined } | undefined;
}

export interface Setting {
  /** As in `lib demo`. */
  readonly target: string;
  readonly scope: string;
  /** When the text is compiled at all. */
  readonly cfg: string | undefined;
  /** For text in a macro's body, the call that made the macro expand. */
  readonly origin: Span | undefined;
}

export interface Meaning {
  readonly macro: MacroView;
  readonly cfg: string | undefined;
  readonly steps: readonly RouteStep[];
  /** Other macros that the name would mean without this one, each with the last step that brings it. */
  readonly shadows: readonly { readonly macro: MacroView; readonly step: RouteStep | undefined }[];
}

export function readingsOf(instances: readonly (Call | Import | DormantCall)[]): Reading[] {
  const readings = new Map<string, Reading & { settings: Setting[] }>();
  for (const instance of instances) {
    const { query, bindings } = lookUp(instance);
    const { context } = query.site;
    const { crate } = context.scope;
    const found = meaningsOf(crate, query, bindings);
    const key = JSON.stringify(found, (name, value) => (name === 'file' ? value.path : value));
    const reading = readings.get(key) ?? { ...found, settings: [] };
    const origin = originatingCall(lastIdent(query.path), context);
    readings.set(key, reading);
    reading.settings.push({
      target: `${crate.target.kind} ${crate.target.crateName}`,
      scope: scopeText(context.scope.module, query.site),
      cfg: describeCondition(crate, context.condition, ALWAYS, [context]),
      origin: origin && crate.spanOf(lastIdent(origin.path)),
    });
  }
  return [...readings.values()];
}

/** A dormant call is looked up as if its macro were called just below the definition. */
export function lookUp(instance: Call | Import | DormantCall): { query: Query; bindings: readonly Binding[] } {
  if ('definition' in instance) {
    const { definition, path, startsWithDollar } = instance;
    const { crate, context, sequence, hasLocalInnerMacros } = definition;
    const words = path.segments.map(ident => ({ ...ident, mark: 0 }));
    const root = { ...words[0], code: codeOf(Kind.DollarCrate, crate.number) };
    const isInner = hasLocalInnerMacros && isBare(path);
    const segments = startsWithDollar ? words.with(0, root) : isInner ? [root, ...words] : words;
    const site = { context, sequence: sequence + 1 };
    const { condition } = context;
    const query: Query = { site, path: { ...path, segments }, namespace: Namespace.Macro, condition, kind: 'bang' };
    return { query, bindings: crate.lookup.resolve(query).bindings };
  }
  const { lookup } = instance.context.scope.crate;
  return instance.type === 'call'
    ? { query: lookup.callQuery(instance, instance.context.condition), bindings: instance.bindings }
    : { query: importQuery(instance, Namespace.Macro), bindings: lookup.members.imported(instance, Namespace.Macro) };
}

function meaningsOf(crate: Crate, query: Query, bindings: readonly Binding[]): Omit<Reading, 'settings'> {
  const { bdd } = crate;
  const near = bindings.flatMap(placesOn);
  const describe = (condition: Condition): string | undefined =>
    describeCondition(crate, condition, query.condition, near);
  const meanings = bindings.flatMap(binding => {
    const { entity, condition } = binding;
    if (!isMacro(entity)) return [];
    const shadows = rivalsOf(crate, query, binding).flatMap(rival =>
      isMacro(rival.entity) && rival.entity !== entity && bdd.and(rival.condition, condition) !== NEVER
        ? [{ rival, macro: rival.entity }]
        : [],
    );
    return {
      macro: viewOf(entity),
      cfg: describe(condition),
      steps: stepsTo(binding, query.site),
      shadows: distinct(shadows, ({ macro }) => identityOf(macro)).map(({ rival, macro }) => ({
        macro: viewOf(macro),
        step: stepsTo(rival, query.site).findLast(step => step.kind !== 'inheritance'),
      })),
    };
  });
  const missing = bdd.without(query.condition, bdd.any(bindings.map(binding => binding.condition)));
  return {
    meanings,
    gap:
      bdd.implies(missing, crate.compileErrorCondition) && meanings.length > 0 ? undefined : { cfg: describe(missing) },
  };
}

function placesOn(binding: Binding): WalkContext[] {
  return routeOf(binding).flatMap(step => ('context' in step ? [step.context] : []));
}

/** Everything of that name that a lookup passes or would come to, the winner included. */
function rivalsOf({ lookup }: Crate, query: Query, { qualifier }: Binding): Binding[] {
  const name = nameOf(lastIdent(query.path).code);
  const fromGlobs = (scope: Scope): Binding[] =>
    scope.crate.lookup.members.throughGlobs(scope, name, Namespace.Macro, ALWAYS);
  if (qualifier) return qualifier.entity.type === 'scope' ? fromGlobs(qualifier.entity) : [];
  const rivals: Binding[] = [];
  lookup.lexical.visitMacros(query.site, name, query.kind, query.import, (level, scope) => {
    rivals.push(...level, ...(scope && level[0].step.type !== 'textual' ? fromGlobs(scope) : []));
    return false;
  });
  return rivals;
}
