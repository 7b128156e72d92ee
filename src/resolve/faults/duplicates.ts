/** Two macros of one name in one module, where both can be compiled together. */
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { Ident } from '../../syntax/paths.js';
import type { Position } from '../../syntax/tokens.js';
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
      for (const each of declarations.length > 1 ? duplicatesAmong(crate, scope, declarations) : [])
        duplicates.push(each);
    }
  }
  return duplicates;
}

export function declaredIdent(declaration: Declaration): Ident {
  return declaration.type === 'import'
    ? (declaration.leaf.binding ?? declaration.leaf.path.segments[0])
    : declaration.ident;
}

/** Each declaration of one name, with the first earlier one that it clashes with. */
export function firstClashes<Clash>(
  crate: Crate,
  all: readonly Declaration[],
  clashOf: (earlier: Declaration, later: Declaration) => Clash | undefined,
): (Clash & Pick<Duplicate, 'earlier' | 'later'>)[] {
  const { bdd } = crate;
  // What a `macro` item declares is hygienic, and clashes with nothing.
  const declarations = all
    .filter(each => certain(each.context) !== NEVER && crate.transcriberOf(declaredIdent(each))?.form !== 'item')
    .sort(compareSites);
  const clashes: (Clash & Pick<Duplicate, 'earlier' | 'later'>)[] = [];
  const blamed = new Set<Position>();
  let declared = NEVER;
  for (const [at, later] of declarations.entries()) {
    // Resolving an import may load a dependency, so the cheap test comes first.
    const mayOverlap = bdd.and(declared, later.context.condition) !== NEVER;
    declared = bdd.or(declared, later.context.condition);
    // A file that is included many times repeats its places.
    const { mark, position } = declaredIdent(later);
    if (mark === 0 && blamed.has(position)) continue;
    for (let before = 0; mayOverlap && before < at; before++) {
      const earlier = declarations[before];
      const clash = bdd.and(earlier.context.condition, later.context.condition) !== NEVER && clashOf(earlier, later);
      if (!clash) continue;
      clashes.push({ ...clash, earlier, later });
      blamed.add(position);
      break;
    }
  }
  return clashes;
}

function duplicatesAmong(crate: Crate, scope: Scope, all: readonly Declaration[]): Duplicate[] {
  const { bdd } = crate;
  return firstClashes(crate, all.filter(mayBeMacro), (earlier, later) => {
    const failing = bdd.and(holdsMacro(crate, earlier), holdsMacro(crate, later));
    const occurrence = occurrenceOf(crate, failing, bdd.or(earlier.context.condition, later.context.condition));
    return occurrence && { scope, occurrence };
  });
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
