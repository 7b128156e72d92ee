/** Makes something reachable from other crates, and keeps it out of the documentation. */
import type { Edit } from '../../base/edit.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { routeOf } from '../../resolve/bindings.js';
import type { Crate } from '../../resolve/crate.js';
import { stdModule } from '../../resolve/externs/std.js';
import { publicRoutes } from '../../resolve/find-path/from-outside.js';
import type { Binding, Entity, ItemDeclaration, MacroDefinition, WalkContext } from '../../resolve/types.js';
import { bodyOf } from '../../resolve/written.js';
import { spellName } from '../../syntax/codes.js';
import { intern } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { nameOf } from '../../syntax/tokens.js';
import { cfgAttributes } from '../edits/conditions.js';
import { insertLast } from '../edits/items.js';
import { indentUnit } from '../edits/layout.js';
import { allEdits } from '../kit/edits.js';
import { exportMacro } from '../kit/export.js';
import { DOC_HIDDEN, openPath, widen } from '../kit/widen.js';

export interface Exposure {
  /** The path after `$crate`. */
  readonly segments: readonly string[];
  readonly edits: readonly Edit[];
}

/** The first that is free, or that is a hidden public module without the name, takes the re-export. */
const SUPPORT_MODULES = ['__private', '__macro_support', '__reexports'];

export function exportMacros(definitions: readonly MacroDefinition[]): Exposure | undefined {
  const edits = exportMacro(definitions, { isHidden: true });
  return edits && { segments: [spellName(definitions[0].name)], edits };
}

/** The bindings are one item of the crate, or several that take turns under one name in one module. */
export function exposeItem(crate: Crate, bindings: readonly Binding[], needed: Condition): Exposure | undefined {
  const origins = [...new Set(bindings.map(binding => routeOf(binding).at(-1)))];
  const items = origins.filter((step): step is ItemDeclaration => step?.type === 'item');
  const module = items.at(0)?.context.scope;
  if (items.length < origins.length || module?.kind !== 'module' || items.some(item => item.context.scope !== module))
    return undefined;
  const name = spellName(nameOf(items[0].ident.code));
  const route = publicRoutes(crate, module.name, Namespace.Type, entity => entity === module).find(each =>
    crate.bdd.implies(needed, each.condition),
  );
  const home = module === crate.root ? [] : route?.segments;
  const widened = items
    .filter(item => item.visibility !== undefined)
    .map(item => widen(item, 'pub', { isHidden: home !== undefined }));
  const opened = home ? [] : openPath(module, [crate.root]);
  const condition = crate.bdd.any(items.map(item => item.condition));
  const exposure = home
    ? { segments: [...home, name], edits: [] }
    : reexport(
        crate,
        name,
        `pub use ${module.path}::${name};`,
        condition,
        items.map(item => item.context),
      );
  const edits = allEdits(widened, opened, exposure?.edits);
  return exposure && edits && { segments: exposure.segments, edits };
}

/** The crate's re-export of a dependency or of `alloc`, which is added if there is none. */
export function reachCrate(crate: Crate, name: string, needed: Condition, near: WalkContext): Exposure | undefined {
  const entities: (Entity | undefined)[] = [
    stdModule(name),
    ...crate.externs.named(intern(name)).map(({ entity }) => entity),
  ];
  const matches = (entity: Entity): boolean =>
    entities.includes(entity) ||
    (entity.type === 'missing-crate' && entities.some(other => other?.type === 'missing-crate'));
  const existing = publicRoutes(crate, intern(name), Namespace.Type, matches).find(route =>
    crate.bdd.implies(needed, route.condition),
  );
  return existing ? { segments: existing.segments, edits: [] } : exposeCrate(crate, name, needed, near);
}

function exposeCrate(crate: Crate, name: string, needed: Condition, near: WalkContext): Exposure | undefined {
  const { bdd, externs, target } = crate;
  const entries = externs.dependencies.filter(entry => entry.kind === 'normal' && externs.nameOf(entry) === name);
  const items = crate.externCrates.filter(item => nameOf(item.crateName.code) === intern(name));
  const available = bdd.any(
    entries.length > 0 ? entries.map(entry => externs.conditionOf(entry)) : items.map(item => item.context.condition),
  );
  if (bdd.and(available, needed) === NEVER) return undefined;
  const spelled = spellName(intern(name));
  const line = entries.length > 0 && target.edition > 2015 ? `pub use ::${spelled};` : `pub extern crate ${spelled};`;
  return reexport(crate, spelled, line, available, [near, ...items.map(item => item.context)]);
}

function reexport(
  crate: Crate,
  name: string,
  line: string,
  condition: Condition,
  near: readonly WalkContext[],
): Exposure | undefined {
  const { root } = crate;
  const attributes = cfgAttributes(crate, condition, root.start?.context.condition ?? ALWAYS, near);
  const rootBody = bodyOf(root);
  if (!attributes || !rootBody) return undefined;
  const lines = [...attributes, line];
  for (const module of SUPPORT_MODULES) {
    const segments = [module, name];
    const declared = root.declared(intern(module));
    if (declared.length === 0) {
      const unit = indentUnit(rootBody.file.file);
      return {
        segments,
        edits: [insertLast(rootBody, [DOC_HIDDEN, `pub mod ${module} {`, ...lines.map(each => unit + each), '}'])],
      };
    }
    const [item] = declared;
    const isOpen =
      declared.length === 1 &&
      item.type === 'item' &&
      item.visibility === undefined &&
      crate.bdd.implies(condition, item.condition);
    const scope = isOpen && item.entity.type === 'scope' && item.entity.kind === 'module' ? item.entity : undefined;
    const isFree = scope && scope.globs.length === 0 && scope.declared(intern(name.replace('r#', ''))).length === 0;
    const body = isFree ? bodyOf(scope) : undefined;
    if (body) return { segments, edits: [insertLast(body, lines)] };
  }
  return undefined;
}
