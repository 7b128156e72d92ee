/** The macros that a failed lookup may have meant. */
import { isSlipOf } from '../../base/slips.js';
import { nameText, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { lastIdent } from '../../syntax/paths.js';
import { codeOf, Kind, nameOf } from '../../syntax/tokens.js';
import type { Crate } from '../crate.js';
import { STD_PRELUDE, stdMacros } from '../externs/std.js';
import type { Gap, Query } from '../lookup/lookup.js';
import type { Binding, Entity } from '../types.js';

/** Those that are declared where the last segment was looked for. Not all of them are macros, or in scope. */
export function namesNear({ definitionsByName, lookup }: Crate, { site }: Query, { container }: Gap): Set<Name> {
  const imported = (): Entity[] =>
    lookup.lexical.preludeUses.flatMap(({ subject }) =>
      subject.type === 'extern-crate'
        ? lookup.members.declaredBy(subject, Namespace.Type).map(({ entity }) => entity)
        : [],
    );
  const containers = container ? [container] : [...imported(), ...site.context.scope.upToRoot()];
  return new Set([...definitionsByName.keys(), ...STD_PRELUDE.keys(), ...containers.flatMap(namesIn)]);
}

/** What the path would mean with another last segment. */
export function resolveAs({ lookup }: Crate, query: Query, name: Name): readonly Binding[] {
  const { root, segments } = query.path;
  const last = { ...lastIdent(query.path), code: codeOf(Kind.Identifier, name) };
  return lookup.resolve({ ...query, path: { root, segments: [...segments.slice(0, -1), last] } }).bindings;
}

/** The macros in scope of which the last segment is a slip. */
export function macrosMisspeltBy(crate: Crate, query: Query, gaps: readonly Gap[]): Entity[] {
  const typed = nameText(nameOf(lastIdent(query.path).code));
  return gaps
    .filter(gap => gap.namespace === Namespace.Macro)
    .flatMap(gap => [...namesNear(crate, query, gap)])
    .filter(name => isSlipOf(typed, nameText(name)))
    .flatMap(name => resolveAs(crate, query, name).map(({ entity }) => entity));
}

function namesIn(container: Entity): Name[] {
  if (container.type === 'std-module') return [...stdMacros(container).keys()];
  return container.type === 'scope' ? [...(container.declarations?.keys() ?? [])] : [];
}
