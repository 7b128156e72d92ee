/**
 * The path that each of a crate's own macros has or gets: the crate root for an export, else a `use` in its module.
 *
 * Invariant: things are decided by where they are written, so a file that several targets load gets one text.
 */
import type { Edit } from '../../base/edit.js';
import { addToGroup, groupBy } from '../../base/groups.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { cfgAttributesOf } from '../../fixes/edits/attributes.js';
import { givePath, importsBeside, needsAlias, outerItem } from '../../fixes/kit/give-path.js';
import { openPath, widen } from '../../fixes/kit/widen.js';
import { under } from '../../resolve/contexts.js';
import { INERT_ATTRIBUTES } from '../../resolve/externs/std.js';
import { isVisibleFrom, type Scope } from '../../resolve/scope.js';
import type { Import, MacroDefinition, WalkContext } from '../../resolve/types.js';
import { compareSites, precedes } from '../../resolve/walk-order.js';
import { writtenItem, type WrittenItem } from '../../resolve/written.js';
import { spellName } from '../../syntax/codes.js';
import { intern, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { OutlineNode } from '../../syntax/outline.js';
import { isBare, lastIdent } from '../../syntax/paths.js';
import { nameOf, type Position } from '../../syntax/tokens.js';
import type { Snapshot } from '../proof/snapshot.js';
import type { Reason } from '../reasons.js';
import { mayWrite } from '../rust-version.js';
import { attributesBehind, type Approach, type Need } from '../survey/needs.js';
import { unreadSites } from '../survey/unread.js';
import type { Choices } from './choices.js';
import { gateFor } from './gates.js';
import { freshName, moduleKey } from './names.js';
import { pathModule, type PathModuleEntry } from './path-module.js';

export interface Home {
  readonly module: Scope;
  readonly name: Name;
  readonly available: Condition;
  /** What gives the path, unless `#[macro_export]` does. */
  readonly through: Import | Reexport | undefined;
}

/** A `use` to be added for one macro, or for several that take turns under one name. */
interface Reexport {
  readonly type: 'reexport';
  /** In every crate that loads the module. */
  readonly definitions: readonly MacroDefinition[];
  readonly anchor: WrittenItem<OutlineNode>;
  /** The anchor is the definition itself, in another macro's input or an included file. */
  readonly isWrapped: boolean;
  /** The name after `macro_rules!`, and the name in the path. */
  readonly spelling: Name;
  readonly name: Name;
  /** The `pathModule` that holds it, if it does not stand beside the definition. */
  readonly submodule: Name | undefined;
}

/** One import or path, in the module `from`, that leads to a definition's home. */
export interface Visit {
  readonly definition: MacroDefinition;
  readonly from: Scope;
  readonly condition: Condition;
  readonly isCertain: boolean;
  readonly near: readonly WalkContext[];
}

/** Up to so many calls that textual scope would still serve get a path each, since rustc would call an import unused. */
export const MAX_INHERITED_CALLS = 12;

export class Homes {
  /** The first of `macro_rules! m { .. } mod a; macro_rules! m { .. } mod b;`: a module has one path `m`. */
  readonly displaced: MacroDefinition[] = [];
  /**
   * Those that child modules call too often for a `super::m!` at each call. They are defined as `m_macro` and re-exported
   * `as m`, so that textual scope no longer has `m!` and rustc counts an import of it as used.
   */
  private readonly popular = new Set<MacroDefinition>();
  private readonly homes = new Map<MacroDefinition, Home | Reason | undefined>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly choices: Choices,
    private readonly approach: Approach,
    needs: readonly Need[],
  ) {
    const { analysis } = snapshot;
    const { bdd } = analysis.session.configurations;
    const wanted = new Map<MacroDefinition, Condition>();
    for (const { entity, binding, condition } of needs)
      if (entity.type === 'macro' && binding.step.type === 'textual')
        wanted.set(entity, bdd.or(wanted.get(entity) ?? NEVER, condition));
    for (const [definition, condition] of wanted) {
      const home = existingHome(definition, condition) ?? whyHomeless(definition);
      if (home) this.homes.set(definition, home);
    }
    const inherited = needs.filter(need => need.inherited !== NEVER && attributesBehind(need.binding).length === 0);
    for (const [entity, group] of groupBy(inherited, need => need.entity)) {
      const written = group.map(({ reference }) => reference.ident.position).filter(at => !snapshot.bodies.around(at));
      if (entity.type === 'macro' && new Set(written).size > MAX_INHERITED_CALLS) this.popular.add(entity);
    }
    const isOpen = (definition: MacroDefinition): boolean => wanted.has(definition) && !this.homes.has(definition);
    const inModules = analysis.crates
      .flatMap(crate => crate.definitions)
      .filter(({ context }) => context.scope.kind === 'module');
    for (const namesakes of groupBy(inModules, ({ context, name }) => `${moduleKey(context.scope)} ${name}`).values())
      if (namesakes.some(isOpen)) this.settle(namesakes, namesakes.filter(isOpen), wanted);
  }

  of(definition: MacroDefinition): Home | Reason | undefined {
    if (!this.homes.has(definition)) this.homes.set(definition, existingHome(definition, definition.context.condition));
    return this.homes.get(definition);
  }

  renames(definition: MacroDefinition): boolean {
    const home = this.homes.get(definition);
    return typeof home === 'object' && home.through?.type === 'reexport' && home.through.spelling !== definition.name;
  }

  /** The edits that make the visited homes real and visible. `fail` hears of each definition that cannot be served. */
  edits(visits: readonly Visit[], fail: (definition: MacroDefinition, reason: Reason) => void): Edit[] {
    const edits: Edit[] = [];
    const nested = new Map<Position, [Reexport, PathModuleEntry][]>();
    const homeOf = ({ definition }: Visit): Home => this.of(definition) as Home;
    for (const [through, group] of groupBy(visits, visit => homeOf(visit).through)) {
      if (!through) continue;
      const own =
        through.type === 'reexport'
          ? this.reexport(through, group, nested)
          : group.every(({ from }) => isVisibleFrom(through.visibility, from))
            ? []
            : widen(through, 'pub(crate)');
      const widenings = [...groupBy(group, visit => homeOf(visit).module)].map(([module, each]) =>
        openPath(
          module,
          each.map(({ from }) => from.module),
        ),
      );
      const all = [own, ...widenings];
      const found = all.flatMap(each => each ?? []);
      if (all.includes(undefined) || !this.snapshot.canEdit(found))
        for (const { definition } of group) fail(definition, own ? 'not-editable' : 'unproved');
      edits.push(...found);
    }
    for (const entries of nested.values()) {
      const [[{ submodule = 0, definitions }]] = entries;
      edits.push(
        pathModule(
          submodule,
          entries.map(([, entry]) => entry),
          definitions[0].crate.target.edition,
        ),
      );
    }
    return edits;
  }

  /**
   * Shares out one name among a module's definitions. The last that needs a path takes it, along with its variants:
   *
   *     #[cfg(unix)] macro_rules! m { .. }
   *     #[cfg(not(unix))] macro_rules! m { .. }
   *     pub(crate) use m;
   */
  private settle(
    namesakes: readonly MacroDefinition[],
    open: readonly MacroDefinition[],
    wanted: ReadonlyMap<MacroDefinition, Condition>,
  ): void {
    const { bdd } = namesakes[0].crate;
    const anchorOf = (definition: MacroDefinition): number => outerItem(definition)?.span.start ?? 0;
    const lastAnchor = Math.max(...open.map(anchorOf));
    const isHidden = (definition: MacroDefinition): boolean =>
      namesakes.some(
        other =>
          other.context.scope === definition.context.scope &&
          precedes(definition, other) &&
          anchorOf(other) <= lastAnchor &&
          bdd.and(other.context.condition, wanted.get(definition) ?? NEVER) !== NEVER,
      );
    const byPosition = groupBy(namesakes, ({ ident }) => ident.position);
    const groups = [...byPosition.values()].filter(group => group.some(definition => open.includes(definition)));
    const sharing = groups.length === 1 ? groups : groups.filter(group => !group.some(isHidden));
    const taken = new Set<Name>();
    if (sharing.length > 0) this.reserve(sharing.flat(), sharing.flat().some(isNameTaken), taken);
    for (const group of groups) if (!sharing.includes(group)) this.reserve(group, true, taken);
  }

  private reserve(definitions: MacroDefinition[], isDisplaced: boolean, taken: Set<Name>): void {
    const { choices, snapshot } = this;
    const [{ name: own, ident }] = definitions;
    const last = definitions
      .filter(({ context }) => context.scope === definitions[0].context.scope)
      .sort(compareSites)
      .at(-1);
    const outer = last && outerItem(last);
    if (!last || !outer) return;
    const written = definitions.every(definition => definition.ident.position === ident.position) && writtenItem(last);
    const isWrapped = !!written && written.body !== outer.body && choices.allows('wrap', ident.position);
    const mustAlias = definitions.some(needsAlias);
    const isPopular =
      definitions.some(each => this.popular.has(each)) && !isDisplaced && choices.allows('alias', ident.position);
    const canRename = (mustAlias || isPopular) && definitions.every(definition => this.canRename(definition));
    const isNested = mustAlias && !canRename && !isDisplaced && this.canNest(last);
    const isAliased = (mustAlias && !isNested) || canRename;
    const keepsName = isNested || (!isDisplaced && (!isAliased || canRename) && choices.allows('name', ident.position));
    const fresh = isAliased || !keepsName ? freshName(snapshot, own, isAliased ? 'macro' : undefined, taken) : own;
    const through: Reexport = {
      type: 'reexport',
      definitions,
      anchor: isWrapped && !isNested ? written : outer,
      isWrapped: isWrapped && !isNested,
      spelling: canRename ? fresh : own,
      name: keepsName ? own : fresh,
      submodule: isNested ? freshName(snapshot, intern('macro'), 'paths', new Set()) : undefined,
    };
    if (isDisplaced) this.displaced.push(...definitions);
    for (const definition of definitions) {
      const { scope: module } = definition.context;
      const peers = definitions.filter(({ context }) => context.scope === module);
      const available = module.crate.bdd.any(peers.map(({ context }) => context.condition));
      this.homes.set(definition, { module, name: through.name, available, through });
    }
  }

  private canNest({ name, ident }: MacroDefinition): boolean {
    return this.approach.to === 'imports' && !INERT_ATTRIBUTES.has(name) && this.choices.allows('nest', ident.position);
  }

  private canRename(definition: MacroDefinition): boolean {
    const isImported = definition.crate.imports.some(
      ({ leaf }) => isBare(leaf.path) && nameOf(lastIdent(leaf.path).code) === definition.name,
    );
    const isSeenWhole = unreadSites(definition.crate).length === 0;
    return definition.exported === NEVER && !isImported && isSeenWhole && writtenItem(definition) !== undefined;
  }

  /** One that belongs in a `pathModule` goes into `nested`, under its module's key. */
  private reexport(
    reexport: Reexport,
    visits: readonly Visit[],
    nested: Map<Position, [Reexport, PathModuleEntry][]>,
  ): Edit[] | undefined {
    const { definitions, anchor, isWrapped, spelling, name, submodule } = reexport;
    const [{ ident, crate, name: own }] = definitions;
    const { bdd } = crate;
    const demands = [...groupBy(definitions, ({ context }) => context.scope)].map(([module, peers]) => {
      const here = visits.filter(({ definition }) => definition.context.scope === module);
      const harmless = bdd.any(peers.map(({ context }) => context.condition));
      const context = module.start?.context ?? peers[0].context;
      return {
        context: isWrapped ? under(context, harmless) : context,
        wanted: bdd.and(harmless, bdd.any(here.map(visit => visit.condition))),
        used: bdd.any(here.filter(visit => visit.isCertain).map(visit => visit.condition)),
        harmless,
        near: [...peers.map(peer => peer.context), ...here.flatMap(visit => visit.near)],
      };
    });
    const gate = gateFor(demands, MAX_OPTIONS);
    if (!gate) return undefined;
    const attributes = [...(isWrapped ? cfgAttributesOf(anchor) : []), ...gate.attributes];
    if (submodule !== undefined) {
      addToGroup(nested, moduleKey(definitions[0].context.scope), [reexport, { name, attributes, anchor }]);
      this.choices.record({ kind: 'nest', key: ident.position, names: [name], edits: [] });
      return [];
    }
    const comment = this.approach.to === 'imports' ? whyRenamed(reexport) : undefined;
    const edits = givePath(definitions, {
      visibility: 'pub(crate)',
      spelling,
      name,
      comment,
      attributes,
      after: anchor,
    });
    if (!edits) return undefined;
    const [use] = edits;
    const names = [own, spelling, name];
    if (isWrapped) this.choices.record({ kind: 'wrap', key: ident.position, names, edits: [use] });
    if (spelling !== own) this.choices.record({ kind: 'alias', key: ident.position, names, edits: [] });
    this.choices.record({ kind: 'name', key: ident.position, names, edits: [use] });
    return edits;
  }
}

/** A longer `cfg` on a re-export would have to change with each new caller. */
const MAX_OPTIONS = 1;

function whyRenamed({ definitions: [definition], spelling, name }: Reexport): string | undefined {
  const own = spellName(definition.name);
  if (spelling === name) return undefined;
  if (INERT_ATTRIBUTES.has(definition.name))
    return `Renamed, as \`use ${own};\` is ambiguous with the built-in attribute.`;
  return needsAlias(definition)
    ? `Renamed, as \`use ${own};\` would import the other \`${own}\` too.`
    : `Renamed, as a path \`${own}\` here would clash with another macro of that name.`;
}

function existingHome(definition: MacroDefinition, wanted: Condition): Home | undefined {
  const { crate, exported, name, context } = definition;
  const { bdd, lookup, root } = crate;
  const whereIs = (module: Scope, as: Name): Condition =>
    bdd.any(lookup.members.lookup(module, as, Namespace.Macro).map(binding => binding.condition));
  // rustc rejects a path to the root for an export that came through an expansion.
  const isExpanded = root.declared(name).some(other => other.type === 'export' && other.context.expansion);
  if (exported !== NEVER && !isExpanded && bdd.implies(wanted, exported))
    return { module: root, name, available: whereIs(root, name), through: undefined };
  const covers = (item: Import): boolean =>
    lookup.members
      .imported(item, Namespace.Macro)
      .some(({ entity, condition }) => entity === definition && bdd.implies(wanted, condition));
  const imports = importsBeside(definition)
    .filter(covers)
    .map(item => {
      const as = nameOf((item.leaf.binding ?? definition.ident).code);
      return { module: context.scope, name: as, available: whereIs(context.scope, as), through: item };
    });
  return context.scope.hasPath ? (imports.find(home => home.name === name) ?? imports.at(0)) : undefined;
}

function whyHomeless(definition: MacroDefinition): Reason | undefined {
  if (definition.crate.target.edition === 2015) return 'edition-2015';
  if (!mayWrite(definition.crate.owner, 'use-of-definition')) return 'rust-version';
  return definition.context.scope.hasPath && outerItem(definition) ? undefined : 'no-path';
}

function isNameTaken({ crate, name, context }: MacroDefinition): boolean {
  return context.scope
    .declared(name)
    .flatMap(declaration => crate.lookup.members.declaredBy(declaration, Namespace.Macro))
    .some(({ condition }) => crate.bdd.and(condition, context.condition) !== NEVER);
}
