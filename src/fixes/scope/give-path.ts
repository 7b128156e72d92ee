/** Gives a path to a macro of this crate that has none that the site can use, and names it by that path. */
import type { Edit, Fix } from '../../base/edit.js';
import { ALWAYS, NEVER } from '../../cfg/bdd.js';
import { canHold } from '../../resolve/faults/reachability.js';
import { isVisibleFrom, type Scope } from '../../resolve/scope.js';
import type { Declaration, MacroDefinition } from '../../resolve/types.js';
import { bodyOf } from '../../resolve/written.js';
import { spellName } from '../../syntax/codes.js';
import { intern } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare, lastIdent } from '../../syntax/paths.js';
import type { FaultyReference } from '../../wording/reference.js';
import { cfgAttributes } from '../edits/conditions.js';
import { addImports, type NewImport } from '../edits/imports.js';
import { givePath as addPath, outerItem, type MacroPathItem } from '../kit/give-path.js';
import { openPath, widen } from '../kit/widen.js';
import { fixOf, safeIf, type Edits } from './fixes.js';
import { failingCalls, importEdits, respell } from './naming.js';

/** `definitions` share a name and a scope. `isAimedAt` says that the site's path leads to that scope already. */
export function givePath(
  reference: FaultyReference,
  definitions: readonly MacroDefinition[],
  isAimedAt: boolean,
): Fix[] {
  const { crate, site, path } = reference;
  const [{ name, context }] = definitions;
  const { scope: home } = context;
  const viewer = site.context.scope;
  if (!crate.model.hasPathScope || !home.hasPath) return [];
  const isBareCall = site.type === 'call' && isBare(path);
  const isAtHome = isBareCall && viewer.module === home;
  const declared = home.declared(name).filter(each => declaresMacro(each, home));
  const hidden = declared.filter(({ visibility }) => !isVisibleFrom(visibility, viewer));
  const text = `${home.path}::${spellName(name)}`;
  const inBody = lastIdent(path).mark !== 0;
  const naming = isBareCall ? importEdits(reference, text) : undefined;
  return fixOf(
    `Give \`${spellName(name)}!\` the path \`${text}\``,
    safeIf(takeTurns(definitions)),
    declared.length > 0 ? [] : reexport(reference, definitions),
    hidden.map(declaration => widen(declaration, 'pub(crate)')),
    openPath(home, [viewer]),
    isAimedAt || isAtHome ? [] : (naming ?? respell(site, inBody ? `$${text}` : text)),
  );
}

/** Imports the macro into the crate root as `name`, by way of its own module. */
export function reexportInRoot(
  definitions: readonly MacroDefinition[],
  name: string,
  item: Omit<NewImport, 'path'>,
  needed = ALWAYS,
): Edits {
  const [{ crate, context }] = definitions;
  const { bdd, root, target } = crate;
  if (!context.scope.hasPath) return undefined;
  const own = spellName(definitions[0].name);
  const atHome = followDefinitions(
    definitions,
    { visibility: '', ...item, name: intern(name.replace(/^r#/, '')) },
    needed,
  );
  if (context.scope === root) return atHome;
  const body = bodyOf(root);
  const condition = bdd.and(needed, bdd.any(definitions.map(definition => definition.context.condition)));
  const cfgs = cfgAttributes(crate, condition, root.start?.context.condition ?? ALWAYS, [context]);
  const path = `${context.scope.path}::${name}`;
  return [
    own === name && context.scope.declared(definitions[0].name).length > 0 ? [] : atHome,
    openPath(context.scope, [root]),
    body &&
      cfgs &&
      addImports(body, [{ ...item, path, attributes: [...cfgs, ...(item.attributes ?? [])] }], target.edition),
  ];
}

/** Puts an import after the last definition, or after the wrapper that holds it, under the `cfg` that it needs. */
function followDefinitions(
  definitions: readonly MacroDefinition[],
  item: MacroPathItem,
  needed = ALWAYS,
): Edit[] | undefined {
  const last = definitions[definitions.length - 1];
  const { crate, context } = last;
  const { bdd } = crate;
  const after = outerItem(last);
  const defined = bdd.any(definitions.map(definition => definition.context.condition));
  const given = context.scope.start?.context.condition ?? ALWAYS;
  if (!canHold(crate, bdd.and(defined, needed))) return undefined;
  const cfgs = cfgAttributes(crate, bdd.and(defined, needed), given, [context]);
  // In edition 2015 `use name;` starts at the crate root.
  if (!after || !cfgs || crate.target.edition === 2015) return undefined;
  return addPath(definitions, { ...item, after, attributes: [...cfgs, ...(item.attributes ?? [])] });
}

function reexport({ crate, site }: FaultyReference, definitions: readonly MacroDefinition[]): Edits {
  const calls = failingCalls(site);
  const imports = crate.imports.filter(
    ({ leaf }) => leaf.binding && lastIdent(leaf.path).code === definitions[0].ident.code,
  );
  const needed = crate.bdd.any([site, ...calls, ...imports].map(each => each.context.condition));
  return followDefinitions(definitions, { visibility: 'pub(crate)' }, needed);
}

function declaresMacro(declaration: Declaration, scope: Scope): boolean {
  return scope.crate.lookup.members.declaredBy(declaration, Namespace.Macro).length > 0;
}

/** Where two are compiled together, it is a guess that the last is meant. */
function takeTurns(definitions: readonly MacroDefinition[]): boolean {
  return definitions.every(({ crate, context }, at) =>
    definitions.slice(0, at).every(other => crate.bdd.and(other.context.condition, context.condition) === NEVER),
  );
}
