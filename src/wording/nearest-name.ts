import { distance } from 'fastest-levenshtein';
import { STD_PRELUDE, stdMacros } from '../resolve/externs/std.js';
import type { Gap } from '../resolve/lookup/lookup.js';
import type { Scope } from '../resolve/scope.js';
import type { Entity } from '../resolve/types.js';
import { nameText, type Name } from '../syntax/names.js';
import { Namespace } from '../syntax/namespaces.js';
import { codeOf, Kind } from '../syntax/tokens.js';
import type { FaultyReference } from './reference.js';

/** The likeliest name that would resolve in place of the last segment. */
export function nearestMacroName({ crate, site, path, name }: FaultyReference, gap: Gap): string | undefined {
  if (gap.namespace !== Namespace.Macro) return undefined;
  const { lookup } = crate;
  const containers: Entity[] = gap.container
    ? [gap.container]
    : lookup.lexical.preludeUses.flatMap(({ subject }) =>
        subject.type === 'extern-crate'
          ? lookup.members.declaredBy(subject, Namespace.Type).map(({ entity }) => entity)
          : [],
      );
  for (let scope: Scope | undefined = site.context.scope; scope && !gap.container; scope = scope.parent)
    containers.push(scope);
  const names = new Set([...crate.definitionsByName.keys(), ...STD_PRELUDE.keys(), ...containers.flatMap(namesIn)]);
  const resolves = (candidate: Name): boolean => {
    const segments = [...path.segments.slice(0, -1), { ...gap.ident, code: codeOf(Kind.Identifier, candidate) }];
    const query = { site, path: { root: path.root, segments }, namespace: Namespace.Macro, condition: gap.condition };
    return (
      lookup.resolve(site.type === 'call' ? { ...query, kind: site.kind } : { ...query, import: site }).bindings
        .length > 0
    );
  };
  // rustc's bound: a third of the name's length.
  const bound = Math.max(1, Math.floor(name.length / 3));
  const ranked = [...names]
    .map(candidate => ({ candidate, edits: distance(name.toLowerCase(), nameText(candidate).toLowerCase()) }))
    .filter(({ edits }) => edits <= bound);
  const best = ranked.sort((a, b) => a.edits - b.edits).find(({ candidate }) => resolves(candidate));
  return best && nameText(best.candidate);
}

function namesIn(container: Entity): Name[] {
  if (container.type === 'std-module') return [...stdMacros(container).keys()];
  return container.type === 'scope' ? [...(container.declarations?.keys() ?? [])] : [];
}
