/**
 * A short cut for the paths that need no judging, which are nearly all: the module that the path leads to has the name
 * in plain sight.
 *
 * A dependency that builds has no failing import, so its re-export is as good as an item, and the module behind it
 * stays unread:
 *
 *     mod vec3;  pub use vec3::Vec3;    // all that `glam::Vec3` needs
 *
 * Invariant: this only ever clears a path. Where it leaves a doubt, the whole lookup decides.
 */
import { cachesByOwner, memoize } from '../../base/memoize.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import type { Name } from '../../syntax/names.js';
import { Namespace, NAMESPACES, TYPE } from '../../syntax/namespaces.js';
import { lastIdent, type Ident } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import type { Crate } from '../crate.js';
import { isAtLeastAsVisible, type Scope } from '../scope.js';
import type { Binding, Declaration, Entity, Import, Visibility } from '../types.js';
import { importQuery, mayBeStandardItem, type Query } from './lookup.js';
import { PublicGlobs } from './public-globs.js';

interface Sought {
  readonly name: Name;
  readonly namespaces: readonly Namespace[];
  /** The path's own module, or as far as a re-export takes the name. */
  readonly visibility: Visibility;
}

/** By the answer of a lookup: where it has a binding that the whole crate can see. libc's names have dozens. */
const knownCovers = cachesByOwner<Crate, readonly Binding[], Condition>();

export class PlainDeclarations {
  /** The leaves of `use a::b::{c, d}` come in a row, and share the very identifier `b`. */
  private last: { readonly prefix: Ident; readonly containers: readonly Binding[] } | undefined;

  private readonly globs: PublicGlobs;

  constructor(private readonly crate: Crate) {
    this.globs = new PublicGlobs(crate);
  }

  /** Where it may find nothing, or nothing that is visible enough to pass on. */
  whereImportMayFail(item: Import): Condition {
    const { leaf, context, visibility } = item;
    const { binding, path } = leaf;
    const prefix = path.segments.at(-2);
    if (!prefix || !binding) return context.condition;
    // In `use time::{time, Duration}` the first leaf must not find itself, and the second may find the first.
    if (path.segments.slice(0, -1).some(({ code }) => code === binding.code)) return context.condition;
    if (this.last?.prefix !== prefix)
      this.last = { prefix, containers: this.containersOf(importQuery(item, Namespace.Type)) };
    const sought = { name: nameOf(lastIdent(path).code), namespaces: leaf.isSelf ? TYPE : NAMESPACES, visibility };
    return this.whereUncovered(context.condition, this.last.containers, sought, item);
  }

  /** Where a path may mean nothing in any of the namespaces. `containers` are what all its segments but the last mean. */
  wherePathMayFail(query: Query, containers: readonly Binding[], namespaces: readonly Namespace[]): Condition {
    const name = nameOf(lastIdent(query.path).code);
    const sought = { name, namespaces, visibility: query.site.context.scope.module };
    return this.whereUncovered(query.condition, containers, sought, undefined);
  }

  containersOf({ site, path: { root, segments }, condition, import: item }: Query): readonly Binding[] {
    if (segments.length < 2) return [];
    const path = { root, segments: segments.slice(0, -1) };
    return this.crate.lookup.resolve({ site, path, namespace: Namespace.Type, condition, import: item }).bindings;
  }

  private whereUncovered(
    compiled: Condition,
    containers: readonly Binding[],
    sought: Sought,
    asker: Import | undefined,
  ): Condition {
    const { bdd } = this.crate;
    let rest = compiled;
    for (const { entity, condition } of containers) {
      // `use self::name;` would find itself.
      if (entity === asker?.context.scope) continue;
      const declared = this.whereDeclaredIn(entity, condition, sought);
      rest = bdd.without(rest, bdd.implies(condition, declared) ? condition : bdd.and(condition, declared));
    }
    return rest;
  }

  /** The search ends once `wanted` is covered. */
  private whereDeclaredIn(container: Entity, wanted: Condition, sought: Sought): Condition {
    if (container.type !== 'scope') return mayBeStandardItem(container, sought.name) ? ALWAYS : NEVER;
    return container.crate === this.crate
      ? this.inOwnScope(container, wanted, sought)
      : this.inDependency(container, wanted, sought);
  }

  private inOwnScope(scope: Scope, wanted: Condition, sought: Sought): Condition {
    const { bdd, lookup, root } = this.crate;
    const whereVisible = (bindings: readonly Binding[], needed: Visibility): Condition =>
      bdd.any(bindings.map(each => (isAtLeastAsVisible(each.visibility, needed) ? each.condition : NEVER)));
    let declared = bdd.or(
      this.whereWritten(scope, sought),
      this.globs.whereSupplied(scope, sought.name, sought.namespaces),
    );
    const hasMore = scope.globs.length > 0 || scope.declared(sought.name).some(({ type }) => type !== 'item');
    for (const namespace of hasMore ? [Namespace.Type, Namespace.Value] : []) {
      if (!sought.namespaces.includes(namespace) || bdd.implies(wanted, declared)) continue;
      const bindings = lookup.members.lookup(scope, sought.name, namespace);
      const isShared = bindings.length > 2 && sought.visibility !== undefined;
      const visible = isShared
        ? memoize(knownCovers(this.crate), bindings, () => whereVisible(bindings, root))
        : whereVisible(bindings, sought.visibility);
      declared = bdd.or(declared, visible);
    }
    return declared;
  }

  /** Also one glob further on, as after `pub use self::f32::*;`. */
  private inDependency(module: Scope, wanted: Condition, sought: Sought): Condition {
    const { bdd, externs } = this.crate;
    const { crate: dependency } = module;
    dependency.read(module);
    if (module.declarations?.has(sought.name)) return externs.translate(this.whereWritten(module, sought));
    let declared = NEVER;
    for (const glob of module.globs) {
      for (const source of glob.visibility ? [] : dependency.lookup.members.imported(glob, Namespace.Type)) {
        const { entity } = source;
        if (entity.type !== 'scope' || entity.crate !== dependency) continue;
        if (entity.isUnread && !dependency.unread.admitsGlob(entity)) continue;
        dependency.read(entity);
        const there = this.whereWritten(entity, sought);
        if (there === NEVER) continue;
        declared = bdd.or(declared, externs.translate(bdd.and(source.condition, there)));
        if (bdd.implies(wanted, declared)) return declared;
      }
    }
    return declared;
  }

  /** In the terms of the scope's crate. */
  private whereWritten(scope: Scope, { name, namespaces, visibility }: Sought): Condition {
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
