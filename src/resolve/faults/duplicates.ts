/** Two macros of one name in one module, where both can be compiled together. */
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { Ident } from '../../syntax/paths.js';
import { certain } from '../contexts.js';
import type { Crate } from '../crate.js';
import type { Scope } from '../scope.js';
import type { Declaration } from '../types.js';
import { compareSites } from '../walk-order.js';
import { occurrenceOf, type Occurrence } from './reachability.js';

export interface Duplicate {
  readonly earlier: Declaration;
  readonly later: Declaration;
  readonly scope: Scope;
  readonly occurrence: Occurrence;
}

export function duplicatesIn(crate: Crate): Duplicate[] {
  const scopes = new Set([crate.root, ...[...crate.imports, ...crate.definitions].map(site => site.context.scope)]);
  const duplicates: Duplicate[] = [];
  for (const scope of scopes) {
    for (const declarations of scope.declarations?.values() ?? []) {
      if (declarations.length > 1) duplicates.push(...duplicatesAmong(crate, scope, declarations));
    }
  }
  return duplicates;
}

export function declaredIdent(declaration: Declaration): Ident {
  return declaration.type === 'import'
    ? (declaration.leaf.binding ?? declaration.leaf.path.segments[0])
    : declaration.ident;
}

function duplicatesAmong(crate: Crate, scope: Scope, all: readonly Declaration[]): Duplicate[] {
  const { bdd } = crate;
  // What a `macro` item declares is hygienic, and clashes with nothing.
  const declarations = all
    .filter(declaration => mayBeMacro(declaration) && crate.transcriberOf(declaredIdent(declaration))?.form !== 'item')
    .sort(compareSites);
  const duplicates: Duplicate[] = [];
  let declared = NEVER;
  for (const [at, later] of declarations.entries()) {
    // Resolving an import may load a dependency, so the cheap test comes first.
    const mayOverlap = bdd.and(declared, later.context.condition) !== NEVER;
    declared = bdd.or(declared, later.context.condition);
    for (let before = 0; mayOverlap && before < at; before++) {
      const earlier = declarations[before];
      if (bdd.and(earlier.context.condition, later.context.condition) === NEVER) continue;
      const failing = bdd.and(holdsMacro(crate, earlier), holdsMacro(crate, later));
      const occurrence = occurrenceOf(crate, failing, bdd.or(earlier.context.condition, later.context.condition));
      if (!occurrence) continue;
      duplicates.push({ earlier, later, scope, occurrence });
      break;
    }
  }
  return duplicates;
}

function mayBeMacro(declaration: Declaration): boolean {
  return (
    declaration.type === 'import' ||
    (declaration.type !== 'extern-crate' && declaration.namespaces.includes(Namespace.Macro))
  );
}

function holdsMacro({ bdd, lookup: { members } }: Crate, declaration: Declaration): Condition {
  const bindings = members
    .declaredBy(declaration, Namespace.Macro)
    .filter(
      ({ source }) => !(source && declaration.type === 'import' && members.restatesDefinition(declaration, source)),
    );
  return bdd.and(certain(declaration.context), bdd.any(bindings.map(binding => binding.condition)));
}
