/** Renaming a definition that another of its module shadows, with all its calls. */
import { groupBy } from '../../base/groups.js';
import { NEVER } from '../../cfg/bdd.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { writtenItem } from '../../resolve/written.js';
import { spellName } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { isBare, lastIdent, type Ident } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { freshName } from '../draft/names.js';
import { isRespellable } from '../draft/qualify.js';
import { applyProvable, type Change } from '../proof/changes.js';
import type { Snapshot } from '../proof/snapshot.js';
import { callsIn, isPublic } from '../survey/bodies.js';
import { retarget } from '../survey/doc-links.js';
import { unreadSites } from '../survey/unread.js';

/** Leaves out those that are exported, or whose calls cannot all be respelled. */
export function renameDefinitions(snapshot: Snapshot, definitions: readonly MacroDefinition[]): Snapshot {
  const taken = new Set<Name>();
  const changes = [...groupBy(definitions, ({ ident }) => ident.position).values()].flatMap(
    ([definition]) => renaming(snapshot, definition, taken) ?? [],
  );
  return applyProvable(snapshot, changes).snapshot;
}

function renaming(snapshot: Snapshot, definition: MacroDefinition, taken: Set<Name>): Change | undefined {
  const { crate, exported, name, ident } = definition;
  if (exported !== NEVER || !writtenItem(definition) || unreadSites(crate).length > 0) return undefined;
  const named = snapshot.references.filter(reference => reference.name === name);
  const references = named.filter(({ bindings }) =>
    bindings.some(({ step }) => step.type === 'textual' && step.definition.ident.position === ident.position),
  );
  const isFixed = references.some(reference => {
    const body = snapshot.bodies.around(reference.ident.position);
    return !isRespellable(snapshot, reference) || (body !== undefined && isPublic(body));
  });
  if (isFixed) return undefined;
  const text = spellName(freshName(snapshot, name, undefined, taken));
  const respell = (at: Ident, suffix = ''): Change['edits'][number] => ({
    span: crate.spanOf(at),
    text: text + suffix,
  });
  const unselected = callsIn(definition)
    .filter(({ path }) => isBare(path) && nameOf(lastIdent(path).code) === name)
    .map(({ path }) => lastIdent(path))
    .filter(({ position }) => !named.some(reference => reference.ident.position === position));
  const calls = references.flatMap(({ site, ident: at }) => {
    if (site.type === 'doc-link') return retarget(site, text, false) ?? [];
    return respell(at, site.type === 'import' && site.leaf.binding === at ? ` as ${spellName(name)}` : '');
  });
  return { edits: [respell(ident), ...calls, ...unselected.map(at => respell(at))] };
}
