/**
 * Importing a macro into the module that calls it.
 *
 * Invariant: an import changes what no other name of the module means, in any namespace.
 */
import type { Edit } from '../../base/edit.js';
import { groupBy } from '../../base/groups.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { addImports } from '../../fixes/edits/imports.js';
import { hasUnknownImport } from '../../fixes/kit/give-path.js';
import { isGlob } from '../../resolve/bindings.js';
import { STD_PRELUDE } from '../../resolve/externs/std.js';
import type { Scope } from '../../resolve/scope.js';
import type { Site, Step, Entity } from '../../resolve/types.js';
import { bodyOf, type Body } from '../../resolve/written.js';
import { hasDeprecation } from '../../syntax/attributes.js';
import { spellName } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare } from '../../syntax/paths.js';
import type { Snapshot } from '../proof/snapshot.js';
import { OTHER_NAMESPACES, type Need } from '../survey/needs.js';
import type { Reference } from '../survey/references.js';
import type { Choices } from './choices.js';
import { gateFor, type Demand, type Gate } from './gates.js';
import type { Homes, Visit } from './homes.js';
import { moduleKey } from './names.js';
import { commonSpelling, routeTo, spellingsOf, type MacroRoute } from './routes.js';

export interface PlannedImport {
  readonly body: Body;
  /** The module, in each crate that loads it. */
  readonly modules: readonly Scope[];
  readonly name: Name;
  readonly path: string;
  readonly isRenamed: boolean;
  readonly gate: Gate;
  readonly needs: readonly RoutedNeed[];
}

interface RoutedNeed extends Need {
  readonly route: MacroRoute;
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
      return route && !bringsConflict(moduleOf(need), name, route) ? [{ ...need, route }] : [];
    });
    if (found.length < needs.length) return undefined;
    const routed = onOneRoute(found);

    const isOnePath = commonSpelling(routed.map(spellings)) !== undefined;
    const imports: PlannedImport[] = [];
    for (const group of groupBy(routed, need => (isOnePath ? '' : spellings(need)[0])).values()) {
      const path = commonSpelling(group.map(spellings));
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
      const gate =
        path === undefined || demands.includes(undefined) ? undefined : gateFor(demands as Demand[], MAX_OPTIONS);
      if (path === undefined || !gate) return undefined;
      imports.push({ body, modules, name, path, isRenamed: group[0].route.name !== name, gate, needs: group });
    }
    return imports;
  }

  /** Leaves out what a `use super::*` already brings. */
  write(planned: readonly PlannedImport[]): { edits: Edit[]; visits: Visit[] } {
    const byName = groupBy(planned, ({ name }) => name);
    const imports = planned.filter(item => !isInherited(item, byName.get(item.name) ?? []));
    const edits = [...groupBy(imports, ({ body }) => body)].flatMap(([body, group]) => {
      const lines = group.map(({ path, name, isRenamed, gate }) => ({
        path: isRenamed ? `${path} as ${spellName(name)}` : path,
        attributes: gate.attributes,
      }));
      const added = addImports(body, lines, group[0].modules[0].crate.target.edition);
      for (const { modules, name } of group) {
        const paths = modules.map(({ path }) => path);
        this.choices.record({
          kind: 'import',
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
    const rivals = (this.byModule.get(module)?.get(name) ?? [])
      .filter(other => isBare(other.path) && !isQualified(other))
      .filter(other => other.kind === undefined || (other.kind === 'bang') === (kind === 'bang'))
      .flatMap(other => other.bindings)
      .filter(({ entity, step }) => !entities.has(entity) && !outranksImport(step, module));
    const harmful = bdd.any([...declared, ...rivals].map(binding => binding.condition));
    const wanted = bdd.any(needs.map(need => need.condition));
    if (bdd.and(wanted, harmful) !== NEVER || hasUnknownImport(module, name)) return undefined;
    const certain = needs.filter(need => need.reference.evidence === 'seen');
    return {
      context: startOf(module).context,
      wanted,
      used: bdd.any(certain.map(need => bdd.without(need.condition, need.inherited))),
      harmless: bdd.without(bdd.any(routes.map(route => route.available)), harmful),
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
  return site.type === 'call' && !need.isShadowed && !isInAttribute;
}

/** Importing a deprecated macro is one more warning. */
export function isDeprecated({ entity }: Need): boolean {
  if (entity.type === 'builtin') return spellName(entity.name) === 'r#try';
  return hasDeprecation(entity.node.attributes);
}

function spellings({ route, condition, reference }: RoutedNeed): string[] {
  return spellingsOf(route, startOf(reference.site.context.scope.module), condition, 'import');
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

/** A `use` takes every namespace: a function or module of the macro's name comes along, into the globs below too. */
function bringsConflict(module: Scope, name: Name, { container, name: last, original }: MacroRoute): boolean {
  const { lookup, modules } = module.crate;
  return OTHER_NAMESPACES.some(namespace => {
    const brought = [last, original].flatMap(each => lookup.members.lookup(container, each, namespace));
    if (brought.length === 0 || container === module) return false;
    const readers = modules.filter(other => other === module || (other.globs.length > 0 && module.contains(other)));
    return (
      readers.some(reader =>
        lookup.members.lookup(reader, name, namespace).some(({ step }) => reader === module || isGlob(step)),
      ) ||
      (namespace === Namespace.Type && lookup.lexical.visitExternPrelude(name, () => true))
    );
  });
}

/** A glob may not hide a macro of the standard prelude, so those are imported by name. */
function isInherited(item: PlannedImport, namesakes: readonly PlannedImport[]): boolean {
  if (STD_PRELUDE.has(item.name)) return false;
  return item.needs.every(need => {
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
