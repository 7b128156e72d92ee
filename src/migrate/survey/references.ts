/**
 * Every place where a package names a macro.
 *
 * Invariant: an expansion that the walk could not make still counts, with each call that it may hold.
 */
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { certain } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import { fromCrateRoot } from '../../resolve/lookup/lookup.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import type { Binding, Call, Import, MacroDefinition, MacroKind } from '../../resolve/types.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { lastIdent, type Path, type Ident } from '../../syntax/paths.js';
import { codeOf, Kind, nameOf } from '../../syntax/tokens.js';
import { callsIn } from './bodies.js';
import type { DocLink } from './doc-links.js';
import { emittedCalls } from './emitted.js';

export interface Reference {
  /**
   * `presumed`: in the body of a macro that `site` calls, but that could not be expanded there.
   * `emitted`: in the source of a procedural macro or a build script, whose output lands at `site`.
   * `documented`: a doc link, which only rustdoc resolves.
   */
  readonly evidence: 'seen' | 'presumed' | 'emitted' | 'documented';
  readonly site: Call | Import | DocLink;
  readonly crate: Crate;
  readonly path: Path;
  /** The last of the path. */
  readonly ident: Ident;
  readonly name: Name;
  /** `undefined` for an import, or a doc link that does not say. */
  readonly kind: MacroKind | undefined;
  readonly bindings: readonly Binding[];
}

export function referencesOf(analysis: PackageAnalysis, links: readonly DocLink[]): Reference[] {
  const references: Reference[] = [];
  for (const crate of analysis.crates) {
    for (const call of crate.calls) {
      references.push(referenceAt(call, call.path, call.kind, call.bindings, 'seen'));
      if (call.mayEmit === 'anything') references.push(...presumedAt(call), ...emittedAt(call));
    }
    for (const item of analysis.verdictsOf(crate).imports.keys()) {
      const bindings = crate.lookup.members.imported(item, Namespace.Macro);
      references.push(referenceAt(item, item.leaf.path, undefined, bindings, 'seen'));
    }
  }
  for (const link of links)
    if (link.bindings.length > 0) references.push(referenceAt(link, link.path, link.kind, link.bindings, 'documented'));
  return references;
}

/** Whether the compiler is sure to resolve such a reference, and so to count the imports on its way as used. */
export function isCertain(evidence: Reference['evidence']): boolean {
  return evidence === 'seen' || evidence === 'documented';
}

/** Where the references, which are of one crate, name no macro at all. It does not build there, whatever it imports. */
export function whereUnresolved(analysis: PackageAnalysis, references: readonly Reference[]): Condition {
  const { bdd } = analysis.session.configurations;
  return bdd.any(
    references.map(({ site, evidence }) =>
      evidence === 'seen' &&
      site.type === 'call' &&
      site.remaining !== NEVER &&
      analysis.verdictOf(site).status !== 'unknown'
        ? bdd.and(site.remaining, certain(site.context))
        : NEVER,
    ),
  );
}

function presumedAt(call: Call): Reference[] {
  const references: Reference[] = [];
  const definitions = new Set(definitionsIn(call.bindings));
  for (const definition of definitions) {
    for (const { path } of callsIn(definition)) {
      const isInner = definition.hasLocalInnerMacros && path.segments.length === 1;
      const reference = lookUp(
        call,
        isInner ? fromCrateRoot(definition.crate, path.segments) : path,
        'bang',
        'presumed',
      );
      references.push(reference);
      for (const reached of definitionsIn(reference.bindings)) definitions.add(reached);
    }
  }
  return references;
}

function emittedAt(call: Call): Reference[] {
  return emittedCalls(call)
    .map(({ name, kind }) => {
      const word = { ...lastIdent(call.path), code: codeOf(Kind.Identifier, name), mark: 0 };
      return lookUp(call, { root: undefined, segments: [word] }, kind, 'emitted');
    })
    .filter(({ bindings }) => bindings.length > 0);
}

function definitionsIn(bindings: readonly Binding[]): MacroDefinition[] {
  return bindings.flatMap(({ entity }) => (entity.type === 'macro' && entity.form === 'rules' ? [entity] : []));
}

function lookUp(site: Call, path: Path, kind: MacroKind, evidence: Reference['evidence']): Reference {
  const { condition, scope } = site.context;
  const { bindings } = scope.crate.lookup.resolve({ site, path, kind, condition, namespace: Namespace.Macro });
  return referenceAt(site, path, kind, bindings, evidence);
}

function referenceAt(
  site: Reference['site'],
  path: Path,
  kind: MacroKind | undefined,
  bindings: readonly Binding[],
  evidence: Reference['evidence'],
): Reference {
  const ident = lastIdent(path);
  return { evidence, site, crate: site.context.scope.crate, path, ident, name: nameOf(ident.code), kind, bindings };
}
