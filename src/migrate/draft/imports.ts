/**
 * Importing a macro into the module that calls it.
 *
 * Invariant: an import changes what no other name of the module means, in any namespace.
 */
import type { Edit } from '../../base/edit.js';
import { groupBy } from '../../base/groups.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { removeImport } from '../../fixes/edits/import-removal.js';
import { addImports } from '../../fixes/edits/imports.js';
import { habitsOf, useItemsOf } from '../../fixes/edits/use-items.js';
import { hasUnknownImport } from '../../fixes/kit/give-path.js';
import { isGlob } from '../../resolve/bindings.js';
import { STD_PRELUDE } from '../../resolve/externs/std.js';
import type { Scope } from '../../resolve/scope.js';
import type { Import, Site, Step, Entity } from '../../resolve/types.js';
import { bodyOf, writtenItem, type Body } from '../../resolve/written.js';
import { hasDeprecation } from '../../syntax/attributes.js';
import { spellName } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare } from '../../syntax/paths.js';
import type { Snapshot } from '../proof/snapshot.js';
import type { Need } from '../survey/needs.js';
import { isCertain, whereUnresolved, type Reference } from '../survey/references.js';
import type { Choices } from './choices.js';
import { importsReplacedBy } from './clashes.js';
import { gateFor, sometimes, type Demand, type Gate } from './gates.js';
import type { Homes, Visit } from './homes.js';
import { moduleKey } from './names.js';
import { commonSpelling, routeTo, spellingsOf, type MacroRoute } from './routes.js';
import { wrapperFor } from './wrappers.js';

export interface PlannedImport {
  readonly body: Body;
  /** The module, in each crate that loads it. */
  readonly modules: readonly Scope[];
  readonly name: Name;
  readonly path: string;
  readonly isRenamed: boolean;
  readonly gate: Gate;
  readonly needs: readonly RoutedNeed[];
  /** The doc links that it serves too. */
  readonly links: Need[];
  /** Imports of the same item in another namespace, which go. */
  readonly replaces: readonly Import[];
}

interface RoutedNeed extends Need {
  readonly route: MacroRoute;
  readonly replaces: readonly Import[];
}

/** Past this, a `cfg` costs the reader more than it saves. */
const MAX_OPTIONS = 3;

export class Importer {
  private readonly instances: ReadonlyMap<number, Scope[]>;
  private readonly byModule: ReadonlyMap<Scope, ReadonlyMap<Name, Reference[]>>;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly homes: Homes,
    private readonly choices: Choices,
    /** With every reference of the names that may be imported. */
    references: readonly Reference[],
  ) {
    this.instances = groupBy(
      snapshot.analysis.crates.flatMap(crate => crate.modules),
      moduleKey,
    );
    const byModule = groupBy(references, ({ site }) => site.context.scope.module);
    this.byModule = new Map([...byModule].map(([module, group]) => [module, groupBy(group, ({ name }) => name)]));
  }

  /** `needs` are of one name in one module. Several imports take turns where the macros do. */
  plan(needs: readonly Need[], isQualified: (reference: Reference) => boolean): PlannedImport[] | undefined {
    const { site, name } = needs[0].reference;
    const { module } = site.context.scope;
    const body = bodyOf(module);
    const modules = this.instances.get(moduleKey(module)) ?? [];
    if (
      !body ||
      !this.snapshot.subject.mayEdit(body.file.file.path) ||
      !this.choices.allows('import', keyOf(module, name))
    )
      return undefined;
    const found = needs.flatMap(need => {
      const route = routeTo(need.reference, need.binding, this.homes);
      const replaces = route && importsReplacedBy(route, moduleOf(need), name);
      return replaces ? [{ ...need, route, replaces }] : [];
    });
    if (found.length < needs.length) return undefined;
    const routed = onOneRoute(found);

    const isOnePath = commonSpelling(routed.map(spellings)) !== undefined;
    const imports: PlannedImport[] = [];
    for (const group of groupBy(routed, need => (isOnePath ? '' : spellings(need)[0])).values()) {
      const path = commonSpelling(group.map(need => inModuleStyle(spellings(need), body)));
      const others = isOnePath ? [] : routed.filter(need => !group.includes(need));
      const demands = modules.map(each => {
        const { bdd } = each.crate;
        const demand = this.demandOf(each, group, path, isQualified);
        // Two paths to one macro would import it twice.
        const taken = bdd.any([
          ...others.filter(need => moduleOf(need) === each).map(need => need.condition),
          ...imports.map(({ gate }) => gate.holdsIn(each.crate)),
        ]);
        return demand && { ...demand, harmless: bdd.without(demand.harmless, taken) };
      });
      if (path === undefined || !demands.every(demand => demand !== undefined)) return undefined;
      const plain = gateFor(demands, MAX_OPTIONS);
      const mayWrap = plain?.attributes.length !== 0 && this.choices.allows('wrap', keyOf(module, name));
      const wrapper = mayWrap ? wrapperFor(demands, body, !plain || plain.size > MAX_OPTIONS) : undefined;
      const gate = wrapper?.gate ?? plain;
      if (!gate) return undefined;
      const replaces = [...new Set(group.flatMap(need => need.replaces))];
      const isCovered = ({ context: { scope, condition } }: Import): boolean =>
        scope.crate.bdd.implies(condition, gate.holdsIn(scope.crate));
      if (!replaces.every(isCovered) || (replaces.length > 0 && !isOnePath)) return undefined;
      const isRenamed = group[0].route.name !== name;
      imports.push({
        body: wrapper?.body ?? body,
        modules,
        name,
        path,
        isRenamed,
        gate,
        needs: group,
        links: [],
        replaces,
      });
    }
    return imports;
  }

  /** Leaves out what a `use super::*` already brings. */
  write(planned: readonly PlannedImport[]): { edits: Edit[]; visits: Visit[] } {
    const byName = groupBy(planned, ({ name }) => name);
    const imports = planned.filter(item => item.replaces.length > 0 || !isInherited(item, byName.get(item.name) ?? []));
    const habits = habitsOf([...this.instances.values()].flatMap(([module]) => bodyOf(module) ?? []));
    const edits = [...groupBy(imports, ({ body }) => body)].flatMap(([body, group]) => {
      const lines = group.map(({ path, name, isRenamed, gate }) => ({
        path: isRenamed ? `${path} as ${spellName(name)}` : path,
        attributes: gate.attributes,
      }));
      const replaced = group.flatMap(({ replaces }) => replaces);
      const avoids = replaced.flatMap(item => writtenItem(item)?.node ?? []);
      const added = [
        ...addImports(body, lines, group[0].modules[0].crate.target.edition, { habits, avoids }),
        ...replaced.flatMap(item => removeImport(item) ?? []),
      ];
      for (const { modules, name } of group) {
        const paths = modules.map(({ path }) => path);
        this.choices.record({
          kind: body === bodyOf(modules[0]) ? 'import' : 'wrap',
          key: keyOf(modules[0], name),
          names: [name],
          edits: added,
          modules: paths,
        });
      }
      return added;
    });
    return { edits, visits: imports.flatMap(item => item.modules.flatMap(module => this.visitsOf(item, module))) };
  }

  private visitsOf({ needs, gate, path }: PlannedImport, module: Scope): Visit[] {
    const { bdd } = module.crate;
    const here = needs.filter(need => moduleOf(need) === module);
    const routes = here.length > 0 ? here.map(need => need.route) : this.routesFrom(module, needs, path);
    const { context } = startOf(module);
    const condition = bdd.and(context.condition, gate.holdsIn(module.crate));
    const near = [context, ...here.map(need => need.reference.site.context)];
    return [...new Set(routes.flatMap(({ definition }) => definition ?? []))].map(definition => ({
      definition,
      from: module,
      condition,
      isCertain: true,
      near,
    }));
  }

  private demandOf(
    module: Scope,
    group: readonly RoutedNeed[],
    path: string | undefined,
    isQualified: (reference: Reference) => boolean,
  ): Demand | undefined {
    const { bdd, lookup } = module.crate;
    const { name, kind } = group[0].reference;
    const needs = group.filter(need => moduleOf(need) === module);
    const routes = needs.length > 0 ? needs.map(need => need.route) : this.routesFrom(module, group, path);
    const entities = new Set<Entity>(needs.map(need => need.entity));
    const declared = module.declared(name).flatMap(item => lookup.members.declaredBy(item, Namespace.Macro));
    const namesakes = (this.byModule.get(module)?.get(name) ?? [])
      .filter(other => isBare(other.path) && !isQualified(other))
      .filter(other => other.kind === undefined || kind === undefined || (other.kind === 'bang') === (kind === 'bang'));
    const rivals = namesakes
      .flatMap(other => other.bindings)
      .filter(({ entity, step }) => !entities.has(entity) && !outranksImport(step, module));
    // `use alloc::format;` is used with `std` too, where the prelude would have done.
    const fromPrelude = namesakes
      .flatMap(other => (other.evidence === 'seen' ? other.bindings : []))
      .filter(({ entity, step }) => entities.has(entity) && ['std-prelude', 'macro-use'].includes(step.type));
    const harmful = bdd.any([...declared, ...rivals].map(binding => binding.condition));
    const wanted = bdd.any(needs.map(need => need.condition));
    const { context } = startOf(module);
    // `use serde::Serialize;` imports the derive too as soon as any package asks for serde's `derive` feature.
    if (bdd.and(sometimes({ context, wanted }), harmful) !== NEVER || hasUnknownImport(module, name)) return undefined;
    // Tests that call `vec!` without `std` fail already, so their `use std::vec;` needs no `cfg`.
    const broken = whereUnresolved(this.snapshot.analysis, namesakes);
    const certain = needs.filter(need => isCertain(need.reference.evidence));
    return {
      context,
      wanted,
      used: bdd.any([
        ...certain.map(need => bdd.without(need.condition, need.inherited)),
        ...fromPrelude.map(binding => binding.condition),
        broken,
      ]),
      harmless: bdd.without(bdd.any([broken, ...routes.map(route => route.available)]), harmful),
      near: [
        ...needs.map(need => need.reference.site.context),
        ...routes.flatMap(({ definition }) => definition?.context ?? []),
      ],
    };
  }

  /** What the import would find in a crate that loads the module but does not call the macro. */
  private routesFrom(module: Scope, group: readonly RoutedNeed[], path: string | undefined): MacroRoute[] {
    const [{ reference, binding, route }] = group;
    const { crate } = module;
    const bindings = route.definition
      ? (crate.definitionsByName.get(reference.name) ?? [])
          .filter(({ ident }) => ident.position === route.definition?.ident.position)
          .map(entity => ({ ...binding, entity }))
      : crate.lookup.lexical.preludeUses.flatMap(use => crate.lookup.lexical.importedBy(use, reference.name));
    return bindings
      .flatMap(each => routeTo({ ...reference, crate }, each, this.homes) ?? [])
      .filter(each => spellingsOf(each, startOf(module), NEVER, 'import').some(text => text === path));
  }
}

export function moduleOf({ reference }: Need): Scope {
  return reference.site.context.scope.module;
}

/** Whether an import can serve it at all. The `attr` of `#[attr] mod a { .. }` is resolved outside `a`. */
export function isImportable(need: Need): boolean {
  const { site, ident } = need.reference;
  const { node } = moduleOf(need);
  const isInAttribute = node?.attributes.some(
    ({ tokens, start, end }) => tokens.position(start) <= ident.position && ident.position <= tokens.position(end - 1),
  );
  return site.type !== 'import' && !need.isShadowed && !isInAttribute;
}

/** Importing a deprecated macro is one more warning. */
export function isDeprecated({ entity }: Need): boolean {
  if (entity.type === 'builtin') return spellName(entity.name) === 'r#try';
  return hasDeprecation(entity.node.attributes);
}

function spellings({ route, condition, reference }: RoutedNeed): string[] {
  return spellingsOf(route, startOf(reference.site.context.scope.module), condition, 'import');
}

/** `super::macros::kib` goes first in a module that imports from `super::macros` already. */
function inModuleStyle(paths: readonly string[], body: Body): string[] {
  const prefixes = useItemsOf(body).map(({ tree: { path, list } }) => (list ? path : path.slice(0, -1)).join('::'));
  const isFamiliar = (path: string): boolean => prefixes.includes(path.slice(0, path.lastIndexOf('::')));
  return [...paths.filter(isFamiliar), ...paths.filter(path => !isFamiliar(path))];
}

/** Where `vec!` comes now from `std` and now from `alloc`, one import serves if its crate is always there. */
function onOneRoute(needs: readonly RoutedNeed[]): readonly RoutedNeed[] {
  const [{ binding, reference }] = needs;
  const isOneMacro = needs.every(
    need => need.binding.entity === binding.entity && need.reference.crate === reference.crate,
  );
  if (binding.entity.type !== 'builtin' || !isOneMacro) return needs;
  const options = [...groupBy(needs, ({ route }) => route.container).values()].map(([{ route }]) =>
    needs.map(need => ({ ...need, route })),
  );
  return options.find(option => option.every(need => spellings(need).length > 0)) ?? needs;
}

/** A `macro_rules! m` or a `use x::m;` in the module or one of its blocks, whose calls a new import would not capture. */
function outranksImport(step: Step, module: Scope): boolean {
  return 'context' in step && step.type !== 'macro-use' && step.context.scope.module === module && !isGlob(step);
}

function keyOf(module: Scope, name: Name): string {
  return `${moduleKey(module)} ${name}`;
}

function startOf(module: Scope): Site {
  return module.start as Site;
}

/** Whether a `use super::*;` brings it. A glob may not hide a macro of the standard prelude by another of its name. */
function isInherited(item: PlannedImport, namesakes: readonly PlannedImport[]): boolean {
  return [...item.needs, ...item.links].every(need => {
    if ((STD_PRELUDE.get(item.name) ?? need.entity) !== need.entity) return false;
    const module = moduleOf(need);
    const { bdd, lookup } = module.crate;
    const isRival = lookup.lexical.preludeUses.some(use =>
      lookup.lexical.importedBy(use, item.name).some(({ entity }) => entity !== need.entity),
    );
    let reach: Condition = isRival ? NEVER : ALWAYS;
    for (let child = module; child.parent && reach !== NEVER; child = child.parent.module) {
      const parent = child.parent.module;
      const globs = child.globs.flatMap(glob => lookup.members.imported(glob, Namespace.Type));
      reach = bdd.and(reach, bdd.any(globs.filter(({ entity }) => entity === parent).map(glob => glob.condition)));
      const above = namesakes.filter(other => other.modules.includes(parent));
      if (above.length === 0) continue;
      const same = above.filter(other => other.needs.some(({ entity }) => entity === need.entity));
      return bdd.implies(need.condition, bdd.and(reach, bdd.any(same.map(({ gate }) => gate.holdsIn(module.crate)))));
    }
    return false;
  });
}
