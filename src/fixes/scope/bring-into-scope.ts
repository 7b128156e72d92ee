/**
 * The fixes for a macro that exists, and that a name or a path does not reach.
 *
 * Invariant: where macros of the name have more than one home, choosing one is a guess, and no fix is safe.
 */
import type { Fix } from '../../base/edit.js';
import { addToGroup } from '../../base/groups.js';
import { crateNameOf } from '../../cargo/types.js';
import { ALWAYS, NEVER } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { stdMacros, stdModule } from '../../resolve/externs/std.js';
import type { LookupFaultOf } from '../../resolve/faults/verdicts.js';
import { macroPaths } from '../../resolve/find-path/from-site.js';
import type { Scope } from '../../resolve/scope.js';
import type { ExternCrate, Macro, MacroDefinition } from '../../resolve/types.js';
import { compareSites, precedes } from '../../resolve/walk-order.js';
import { bodyOf, writtenItem } from '../../resolve/written.js';
import { spellName, T } from '../../syntax/codes.js';
import { intern, nameText } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare, lastIdent } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import type { FaultyReference } from '../../wording/reference.js';
import { addAttributes, replaceAttribute } from '../edits/attributes.js';
import { cfgAttributes } from '../edits/conditions.js';
import { removeImport } from '../edits/import-removal.js';
import { insertFirst } from '../edits/items.js';
import { exportMacro } from '../kit/export.js';
import { asGuesses, fixOf, safeFirst, safeIf } from './fixes.js';
import { givePath } from './give-path.js';
import { failingCalls, importEdits, isReachedBare, nameByPath, respell, respellFix } from './naming.js';
import { hoistFix } from './reorder.js';

export function reachFixes(fault: LookupFaultOf<'not-in-scope'>, reference: FaultyReference): Fix[] {
  const homes = candidatesOf(fault).map(macros => fixesFor(macros, fault, reference));
  const usable = homes.filter(fixes => fixes.length > 0);
  const isSure = usable.length === 1 && !mayMeanAbsentCrate(fault, reference);
  return isSure ? usable.flat() : asGuesses(usable.flat());
}

/** The macros that may be meant. Definitions that take turns in one scope are one candidate. */
export function candidatesOf({ found, stdPaths, gap }: LookupFaultOf<'not-in-scope'>): Macro[][] {
  const homes = new Map<unknown, Macro[]>();
  const standard = stdPaths.flatMap(path => {
    const module = stdModule(path.slice(0, path.lastIndexOf('::')));
    return (module && stdMacros(module).get(intern(path.slice(path.lastIndexOf(':') + 1)))) ?? [];
  });
  for (const macro of new Set([...found.map(each => each.macro), ...standard])) {
    const home = macro.type === 'builtin' ? macro : macro.exported === NEVER ? macro.context.scope : macro.crate;
    addToGroup(homes, home, macro);
  }
  const all = [...homes.values()];
  const aimedAt = all.filter(([macro]) => macro.type === 'macro' && macro.context.scope === gap.container);
  return aimedAt.length > 0 ? aimedAt : all;
}

/**
 * `#[macro_use] extern crate alloc;`, for a `no_std` crate that calls `vec!` or `format!`. Linking `alloc` demands an
 * allocator of every user, so the item is there only where some such call fails: under `cfg(test)`, say.
 */
export function allocFix({ crate, site }: FaultyReference, { name }: Macro): Fix[] {
  const alloc = stdModule('alloc');
  const body = bodyOf(crate.root);
  const isLinked = crate.externCrates.some(item => nameOf(item.crateName.code) === intern('alloc'));
  if (!alloc || !stdMacros(alloc).has(name) || !body || isLinked || site.type !== 'call') return [];
  const failing = crate.calls.filter(
    ({ kind, path, remaining }) =>
      kind === 'bang' && remaining !== NEVER && isBare(path) && stdMacros(alloc).has(nameOf(lastIdent(path).code)),
  );
  const needed = crate.bdd.any(failing.map(call => call.remaining));
  const near = [crate.root.start?.context ?? site.context, failing.at(0)?.context ?? site.context];
  const cfgs = needed === NEVER ? undefined : cfgAttributes(crate, needed, ALWAYS, near);
  const edits = cfgs && insertFirst(body, [...cfgs, '#[macro_use]', 'extern crate alloc;']);
  return fixOf('Add `#[macro_use] extern crate alloc;`', 'unsafe', edits);
}

function fixesFor(macros: readonly Macro[], { gap }: LookupFaultOf<'not-in-scope'>, reference: FaultyReference): Fix[] {
  const { crate, site, path } = reference;
  const [macro] = macros;
  const definitions = macros.filter(each => each.type === 'macro');
  const isBareCall = site.type === 'call' && isBare(path);
  if (site.type === 'import' && isExportedHere(reference, definitions))
    return fixOf('Remove the import: the export is in the crate root already', 'safe', removeImport(site));
  const existing = [...(isBareCall ? listFix(reference, macro) : []), ...nameByPath(reference, macros)];
  if (existing.length > 0) return existing;
  // A path that works only in some configurations leaves a `cfg` to align.
  const [partial] = macroPaths(site, macros, 'call');
  const guesses = [
    ...(isBareCall ? externCrateFix(reference, macro) : []),
    ...(partial ? asGuesses(nameByPath(reference, macros, partial.condition)) : []),
  ];
  if (macro.type === 'builtin') return [...guesses, ...allocFix(reference, macro)];
  // A path from a crate that is not there more likely wants the dependency than this crate's API to grow.
  if (gap.namespace === Namespace.Type && !gap.container && macro.crate !== crate) return guesses;
  if (macro.crate !== crate)
    return macro.crate === crate.lintedLibrary ? [...guesses, ...exportFix(reference, definitions)] : guesses;
  if (macro.context.scope.kind === 'block') return isBareCall ? hoistFix(macro) : [];
  const isAimedAt = gap.container === macro.context.scope;
  const isOwnName = site.type === 'import' && isAimedAt && site.context.scope === macro.context.scope;
  const canBeBare = !isBare(path) && lastIdent(path).mark === 0 && isReachedBare(reference, macros);
  const bare = canBeBare ? respellFix(reference, spellName(macro.name)) : [];
  if (isOwnName) return bare;
  const byPath = givePath(reference, definitions.sort(compareSites), isAimedAt);
  const byAttribute = isBareCall ? macroUseFix(reference, macro) : [];
  const ordered = isMacroUseStyleModule(macro) ? [...byAttribute, ...byPath] : [...byPath, ...byAttribute];
  const fixes = safeFirst(isAimedAt ? [...ordered, ...bare] : [...bare, ...ordered]);
  return fixes.length > 0 || !crate.model.hasPathScope ? [...fixes, ...guesses] : exportFix(reference, definitions);
}

/** `tracing::info!` without that dependency is not simply a slip for `log::info!`. */
function mayMeanAbsentCrate({ gap }: LookupFaultOf<'not-in-scope'>, { crate }: FaultyReference): boolean {
  if (gap.namespace !== Namespace.Type || gap.container) return false;
  const name = nameOf(gap.ident.code);
  const packages = crate.owner.dependencies.map(({ packageName }) => intern(crateNameOf(packageName)));
  return !stdModule(nameText(name)) && !packages.includes(name) && !crate.modules.some(module => module.name === name);
}

function isExportedHere({ crate, site }: FaultyReference, [definition]: readonly MacroDefinition[]): boolean {
  const bound = site.type === 'import' ? site.leaf.binding?.code : undefined;
  return (
    site.context.scope === crate.root &&
    definition?.crate === crate &&
    definition.exported !== NEVER &&
    bound === definition.ident.code
  );
}

/** One more name for a `#[macro_use(..)] extern crate` of the macro's crate. */
function listFix({ crate, name }: FaultyReference, macro: Macro): Fix[] {
  const use = crate.macroUses.find(
    each =>
      each.names &&
      crate.lookup.lexical
        .importedBy({ ...each, names: undefined }, intern(name))
        .some(({ entity }) => entity === macro),
  );
  if (!use?.names || use.names.some(({ ident, as }) => nameOf(ident.code) !== as)) return [];
  const list = [...use.names.map(({ as }) => as), intern(name)].map(spellName).join(', ');
  const edit = replaceAttribute(use.attribute, use.context, `macro_use(${list})`);
  return fixOf(`Add \`${name}\` to the \`#[macro_use]\` list`, 'safe', edit);
}

/** `#[macro_use]` on the `extern crate` that has the macro, which brings it in under that item's own `cfg`. */
function externCrateFix({ crate, name }: FaultyReference, macro: Macro): Fix[] {
  const { members } = crate.lookup;
  const hasMacro = (item: ExternCrate): boolean =>
    members
      .declaredBy(item, Namespace.Type)
      .flatMap(({ entity }) => members.lookup(entity, intern(name), Namespace.Macro))
      .some(({ entity, visibility }) => entity === macro && visibility === undefined);
  const found = crate.externCrates.find(
    item => item.context.scope === crate.root && !crate.macroUses.some(use => use.subject === item) && hasMacro(item),
  );
  const item = found && crate.model.hasTextualScope && found.crateName.code !== T.self ? writtenItem(found) : undefined;
  return fixOf('Put `#[macro_use]` on the `extern crate`', 'unsafe', item && addAttributes(item, ['#[macro_use]']));
}

function exportFix(reference: FaultyReference, definitions: readonly MacroDefinition[]): Fix[] {
  const { crate, site, path } = reference;
  const [{ name, crate: home }] = definitions;
  const text = `${home === crate ? 'crate' : home.target.crateName}::${spellName(name)}`;
  const isOldExtern = home !== crate && crate.target.edition === 2015;
  const imported = site.type === 'call' && isBare(path) && !isOldExtern ? importEdits(reference, text) : undefined;
  const isInRoot = home === crate && site.context.scope.module === crate.root && site.type === 'call' && isBare(path);
  const naming = isInRoot ? [] : (imported ?? respell(site, text));
  return fixOf(`Export \`${spellName(name)}!\` with \`#[macro_export]\``, 'unsafe', exportMacro(definitions), naming);
}

/** `#[macro_use]` on each module between the definition and the call. */
function macroUseFix({ crate, site }: FaultyReference, definition: MacroDefinition): Fix[] {
  const between = definition.context.scope.upToRoot().filter(scope => !scope.contains(site.context.scope));
  const closed = between.filter(scope => scope.escapes.length === 0);
  if (!crate.model.hasTextualScope || definition.scopedBy || definition.form !== 'rules') return [];
  if (between.some(scope => scope.kind !== 'module')) return [];
  const edits = closed
    .flatMap(module => module.declaration ?? [])
    .map(declaration => {
      const item = writtenItem(declaration);
      return item && addAttributes(item, ['#[macro_use]']);
    });
  const isInTime = failingCalls(site).every(call => precedes(definition, call));
  const title = `Put \`#[macro_use]\` on ${closed.map(({ name }) => `\`mod ${spellName(name)}\``).join(' and ')}`;
  return fixOf(title, safeIf(isInTime && !closed.some(module => wouldShadow(crate, module))), edits);
}

/** Whether a call outside the module means another macro by a name that would escape from it. */
function wouldShadow(crate: Crate, module: Scope): boolean {
  return crate.calls.some(
    ({ kind, path, context, bindings }) =>
      kind === 'bang' &&
      isBare(path) &&
      module.textual?.has(nameOf(lastIdent(path).code)) &&
      !module.contains(context.scope) &&
      bindings.some(({ entity }) => entity.type !== 'macro' || !module.contains(entity.context.scope)),
  );
}

/** A module of several macros, none with a path, is written for `#[macro_use]`: they may call each other by name. */
function isMacroUseStyleModule({ context: { scope } }: MacroDefinition): boolean {
  const names = [...(scope.textual?.keys() ?? [])];
  return names.length > 1 && names.every(name => scope.declared(name).length === 0);
}
