/**
 * A short cut for the paths that need no judging, which are nearly all: the module that the path leads to has the name
 * in plain sight.
 *
 * A dependency that builds has no failing import, so its re-export is as good as an item, and the module behind it
 * stays unread:
 *
 *     mod vec3;  pub use vec3::Vec3;    // all that `glam::Vec3` needs
 *
 * Invariant: this only ever says that a path is sound. Where it cannot tell, the whole lookup decides.
 */
import { NEVER, type Condition } from '../../cfg/bdd.js';
import type { Name } from '../../syntax/names.js';
import { Namespace, NAMESPACES, TYPE } from '../../syntax/namespaces.js';
import { lastIdent, type Ident } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import type { Crate } from '../crate.js';
import { isAtLeastAsVisible, type Scope } from '../scope.js';
import type { Binding, Declaration, Import, Visibility } from '../types.js';
import { importQuery, mayBeStandardItem, type Query } from './lookup.js';

interface Sought {
  readonly name: Name;
  readonly namespaces: readonly Namespace[];
  /** The path's own module, or as far as a re-export takes the name. */
  readonly visibility: Visibility;
}

export class PlainDeclarations {
  /** The leaves of `use a::b::{c, d}` come in a row, and share the very identifier `b`. */
  private last: { readonly prefix: Ident; readonly containers: readonly Binding[] } | undefined;

  constructor(private readonly crate: Crate) {}

  /** Whether it finds something wherever it is compiled, and that is visible enough to pass on. */
  coverImport(item: Import): boolean {
    const { binding, path, isSelf } = item.leaf;
    const prefix = path.segments.at(-2);
    // In `use time::{time, Duration}` the first leaf must not find itself, and the second may find the first.
    const mayFindItself = path.segments.slice(0, -1).some(({ code }) => code === binding?.code);
    if (!prefix || !binding || mayFindItself) return false;
    if (this.last?.prefix !== prefix)
      this.last = { prefix, containers: this.containersOf(importQuery(item, Namespace.Type)) };
    const name = nameOf(lastIdent(path).code);
    return this.cover(this.last.containers, {
      name,
      namespaces: isSelf ? TYPE : NAMESPACES,
      visibility: item.visibility,
    });
  }

  /** Whether the path means something in one of the namespaces, wherever the query's condition holds. */
  coverPath(query: Query, namespaces: readonly Namespace[]): boolean {
    if (query.path.segments.length < 2) return false;
    const name = nameOf(lastIdent(query.path).code);
    return this.cover(this.containersOf(query), { name, namespaces, visibility: query.site.context.scope.module });
  }

  /** What all segments but the last mean; nothing, if that fails anywhere. */
  private containersOf({ site, path: { root, segments }, condition, import: item }: Query): readonly Binding[] {
    const path = { root, segments: segments.slice(0, -1) };
    const { bindings, gaps } = this.crate.lookup.resolve({
      site,
      path,
      namespace: Namespace.Type,
      condition,
      import: item,
    });
    return gaps.length > 0 ? [] : bindings;
  }

  private cover(containers: readonly Binding[], sought: Sought): boolean {
    const { crate } = this;
    for (const { entity, condition } of containers) {
      if (entity.type !== 'scope') {
        if (!mayBeStandardItem(entity, sought.name)) return false;
      } else if (entity.crate === crate) {
        if (!crate.bdd.implies(condition, this.whereDeclared(entity, sought))) return false;
      } else if (!this.isInDependency(entity, condition, sought)) return false;
    }
    return containers.length > 0;
  }

  /** Also one glob further on, as after `pub use self::f32::*;`. */
  private isInDependency(module: Scope, condition: Condition, sought: Sought): boolean {
    const { bdd, externs } = this.crate;
    const { crate: dependency } = module;
    dependency.read(module);
    if (module.declared(sought.name).length > 0)
      return bdd.implies(condition, externs.translate(this.whereDeclared(module, sought)));
    let declared = NEVER;
    for (const glob of module.globs) {
      for (const source of glob.visibility ? [] : dependency.lookup.members.imported(glob, Namespace.Type)) {
        const { entity } = source;
        if (entity.type !== 'scope' || entity.crate !== dependency) continue;
        if (entity.isUnread && !dependency.unread.admitsGlob(entity)) continue;
        dependency.read(entity);
        const there = this.whereDeclared(entity, sought);
        if (there === NEVER) continue;
        declared = bdd.or(declared, bdd.and(source.condition, there));
        if (bdd.implies(condition, externs.translate(declared))) return true;
      }
    }
    return false;
  }

  /** In the terms of the scope's crate. */
  private whereDeclared(scope: Scope, { name, namespaces, visibility }: Sought): Condition {
    const declarations = scope.declared(name);
    // An import does not tell its namespace, which matters to `dep::parse(..)` beside `#[cfg(unix)] pub fn parse`.
    const trustsImports = scope.crate !== this.crate && (declarations.length === 1 || namespaces === NAMESPACES);
    let declared = NEVER;
    for (const each of declarations) {
      const counts = each.type === 'import' ? trustsImports : isItemIn(each, namespaces);
      if (counts && isAtLeastAsVisible(each.visibility, visibility))
        declared = this.crate.bdd.or(declared, each.context.condition);
    }
    return declared;
  }
}

function isItemIn(declaration: Declaration, namespaces: readonly Namespace[]): boolean {
  return (
    declaration.type === 'item' &&
    declaration.namespaces.some(namespace => namespace !== Namespace.Macro && namespaces.includes(namespace))
  );
}
