/** Where a reference's macro will be once the draft is applied, and which of the paths to that place will do. */
import { NEVER, type Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { stdModule } from '../../resolve/externs/std.js';
import { modulePaths, providerPaths } from '../../resolve/find-path/from-site.js';
import type { Binding, MacroDefinition, Site, Entity } from '../../resolve/types.js';
import { spellName } from '../../syntax/codes.js';
import { nameText, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { nameOf } from '../../syntax/tokens.js';
import { isPublic } from '../survey/bodies.js';
import type { Reference } from '../survey/references.js';
import type { Homes } from './homes.js';

export interface MacroRoute {
  /** A module of this crate, or another crate's root. */
  readonly container: Entity;
  /** A module in the container that the draft adds. */
  readonly submodule?: Name;
  readonly name: Name;
  /** What the container calls the items of other namespaces that the path names too. */
  readonly original: Name;
  /** Where the path leads to a macro. */
  readonly available: Condition;
  /** For another crate, the name that the manifest or the sysroot gives it. */
  readonly crateName: string | undefined;
  /** For this crate's own macro. */
  readonly definition: MacroDefinition | undefined;
}

/** Where a path is written: in a `use`, at a call, in a doc link, or in the transcriber of this definition. */
export type SpellingPosition = 'import' | 'call' | 'doc-link' | MacroDefinition;

export function routeTo({ crate, name }: Reference, { entity, step }: Binding, homes: Homes): MacroRoute | undefined {
  if (step.type === 'macro-use' && step.subject.type === 'extern-crate') {
    const { bdd, lookup } = crate;
    const [loaded] = lookup.members.declaredBy(step.subject, Namespace.Type);
    const listed = step.names?.find(entry => entry.as === name);
    const original = listed ? nameOf(listed.ident.code) : name;
    const members = lookup.members.lookup(loaded.entity, original, Namespace.Macro);
    const available = bdd.and(loaded.condition, bdd.any(members.map(member => member.condition)));
    const crateName = nameText(nameOf(step.subject.crateName.code));
    return { container: loaded.entity, name: original, original, available, crateName, definition: undefined };
  }
  const std = step.type === 'std-prelude' ? stdModule('std') : undefined;
  if (std)
    return {
      container: std,
      name,
      original: name,
      available: crate.bdd.not(crate.noStd),
      crateName: 'std',
      definition: undefined,
    };
  if (entity.type !== 'macro' || entity.crate !== crate) return undefined;
  const home = homes.of(entity);
  if (typeof home !== 'object') return undefined;
  return {
    container: home.module,
    submodule: home.through?.type === 'reexport' ? home.through.submodule : undefined,
    name: home.name,
    original: home.through?.type === 'reexport' ? home.through.spelling : home.name,
    available: home.available,
    crateName: undefined,
    definition: entity,
  };
}

/** The texts that would do at the site wherever the condition holds, the best first. */
export function spellingsOf(route: MacroRoute, site: Site, condition: Condition, setting: SpellingPosition): string[] {
  const tail = [route.submodule ?? [], route.name].flat().map(spellName).join('::');
  return prefixesOf(route, site, condition, setting).map(prefix => `${prefix}::${tail}`);
}

/** The best text that is in every list. */
export function commonSpelling(lists: readonly (readonly string[])[]): string | undefined {
  return lists.at(0)?.find(text => lists.every(list => list.includes(text)));
}

function prefixesOf(
  { container, crateName, definition, name }: MacroRoute,
  site: Site,
  condition: Condition,
  setting: SpellingPosition,
): string[] {
  const { crate, module } = site.context.scope;
  if (typeof setting === 'object' && isPublic(setting)) {
    // Whoever calls an exported macro can reach only what its crate exports.
    const isExport = container.type === 'scope' && !container.parent && isSameLibrary(container.crate, setting.crate);
    return isExport && (!definition || (definition.exported !== NEVER && !definition.context.expansion))
      ? ['$crate']
      : [];
  }
  if (crateName !== undefined) {
    return providerPaths(site, container, crateName, name, setting === 'import' ? 'import' : 'call')
      .filter(path => crate.bdd.implies(crate.bdd.without(condition, crate.compileErrorCondition), path.condition))
      .map(path => path.text);
  }
  if (container.type !== 'scope') return [];
  if (setting === 'doc-link') return [container.path];
  return typeof setting === 'object' ? [`$${container.path}`] : modulePaths(module, container);
}

function isSameLibrary(first: Crate, second: Crate): boolean {
  return first.owner === second.owner && first.target === second.target;
}
