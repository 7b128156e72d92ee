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
import { LIMITS } from '../../base/limits.js';
import { cachesByOwner, memoize } from '../../base/memoize.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import type { Name } from '../../syntax/names.js';
import { Namespace, NAMESPACES, TYPE, VALUE } from '../../syntax/namespaces.js';
import { lastIdent, spellingOf, type Ident, type Path } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { NO_BINDINGS } from '../bindings.js';
import { derive } from '../contexts.js';
import type { Crate } from '../crate.js';
import { stdItemKind } from '../externs/std-items.js';
import { isAtLeastAsVisible, isItemIn, type Scope } from '../scope.js';
import type { Binding, Declaration, Entity, Import, Visibility } from '../types.js';
import { importQuery, mayBeStandardItem, type Query } from './lookup.js';
import { askerOf, PlainContainers } from './plain-containers.js';
import { PublicGlobs } from './public-globs.js';
import type { Meaning } from './segments.js';

interface Sought {
  readonly name: Name;
  readonly namespaces: readonly Namespace[];
  /** The path's own module, or as far as a re-export takes the name. */
  readonly visibility: Visibility;
  /** The import whose path it is. */
  readonly asker: Import | undefined;
}

/** By the answer of a lookup: where it has a binding that the whole crate can see. libc's names have dozens. */
const knownCovers = cachesByOwner<Crate, readonly Binding[], Condition>();

export class PlainDeclarations {
  readonly containers: PlainContainers;
  private readonly globs: PublicGlobs;
  private readonly imports = new Map<readonly Namespace[], Map<Import, Condition>>();
  /** By scope and spelling, what the paths that are not plain lead to. */
  private readonly lookedUp = new Map<Scope, Map<string, readonly Binding[]>>();
  /** The leaves of `use a::b::{c, d}` come in a row, and share the very identifier `b`. */
  private last: { readonly prefix: Ident; readonly containers: readonly Meaning[] } | undefined;
  private depth = 0;

  constructor(private readonly crate: Crate) {
    this.containers = new PlainContainers(crate);
    this.globs = new PublicGlobs(crate);
  }

  /** Where it may find nothing, or nothing that is visible enough to pass on. */
  whereImportMayFail(item: Import): Condition {
    return this.whereImportMayLack(item, NAMESPACES);
  }

  /** Where, within the condition, a path of several segments in code may mean nothing in any of the namespaces. */
  wherePathMayFail(path: Path, namespaces: readonly Namespace[], scope: Scope, within: Condition): Condition {
    const sought = { name: nameOf(lastIdent(path).code), namespaces, visibility: scope.module, asker: undefined };
    return this.whereUncovered(within, this.containersInCode(path, scope, within), sought);
  }

  private whereImportMayLack(item: Import, namespaces: readonly Namespace[]): Condition {
    let known = this.imports.get(namespaces);
    if (!known) this.imports.set(namespaces, (known = new Map<Import, Condition>()));
    let lacking = known.get(item);
    if (lacking !== undefined) return lacking;
    const { leaf, context, visibility } = item;
    const { binding, path, isSelf } = leaf;
    if (path.segments.length < 2 || !binding || (isSelf && namespaces === VALUE) || this.depth >= LIMITS.importChain)
      return context.condition;
    // A cycle ends here.
    known.set(item, context.condition);
    this.depth++;
    const name = nameOf(lastIdent(path).code);
    const sought = { name, namespaces: isSelf ? TYPE : namespaces, visibility, asker: item };
    lacking = this.whereUncovered(context.condition, this.containersOfImport(item, binding), sought);
    this.depth--;
    known.set(item, lacking);
    return lacking;
  }

  private containersOfImport(item: Import, binding: Ident): readonly Meaning[] {
    const { path } = item.leaf;
    const count = path.segments.length - 1;
    // In `use time::{time, Duration}` the first leaf must not find itself, and the second may find the first.
    for (let at = 0; at < count; at++) if (path.segments[at].code === binding.code) return NO_BINDINGS;
    const prefix = path.segments[count - 1];
    if (this.last?.prefix === prefix) return this.last.containers;
    const plain = this.containers.meaningOf(path, count, askerOf(item));
    const containers = plain ? [plain] : this.lookUpContainers(importQuery(item, Namespace.Type));
    this.last = { prefix, containers };
    return containers;
  }

  private containersInCode(path: Path, scope: Scope, condition: Condition): readonly Meaning[] {
    const count = path.segments.length - 1;
    const plain = count > 0 && this.containers.meaningOf(path, count, { scope, condition, item: undefined });
    if (plain) return [plain];
    const start = scope.module.start?.context;
    if (count === 0 || !start) return NO_BINDINGS;
    const known = memoize(this.lookedUp, scope, () => new Map<string, readonly Binding[]>());
    return memoize(known, spellingOf(path, count), () => {
      const site = { context: derive(start, { scope }), sequence: 0 };
      return this.lookUpContainers({ site, path, namespace: Namespace.Type, condition: start.condition });
    });
  }

  private lookUpContainers(query: Query): readonly Binding[] {
    const { root, segments } = query.path;
    return this.crate.lookup.resolve({ ...query, path: { root, segments: segments.slice(0, -1) } }).bindings;
  }

  private whereUncovered(compiled: Condition, containers: readonly Meaning[], sought: Sought): Condition {
    const { bdd } = this.crate;
    let rest = compiled;
    for (const { entity, condition } of containers) {
      // `use self::name;` would find itself.
      if (entity === sought.asker?.context.scope) continue;
      const isThroughout = bdd.implies(rest, condition);
      const wanted = isThroughout ? rest : bdd.and(rest, condition);
      if (wanted === NEVER) continue;
      const declared = this.whereDeclaredIn(entity, wanted, sought);
      rest = bdd.without(rest, bdd.implies(wanted, declared) ? wanted : bdd.and(wanted, declared));
    }
    return rest;
  }

  /** The search ends once `wanted` is covered. What cannot be judged counts as declared. */
  private whereDeclaredIn(container: Entity, wanted: Condition, sought: Sought): Condition {
    if (container.type === 'missing-crate') return ALWAYS;
    // `Point::new` and `Color::default` take types to find.
    const isType = container.type === 'plain-item' || (container.type === 'scope' && container.kind === 'enum');
    if (isType && !sought.asker && !(container.type === 'scope' && container.declarations?.has(sought.name)))
      return ALWAYS;
    if (container.type !== 'scope') return mayBeStandardItem(container, sought.name) ? ALWAYS : NEVER;
    const isOwn = container.crate === this.crate;
    const plain = isOwn ? this.inOwnScope(container, sought) : this.inDependency(container, wanted, sought);
    // To look up a dependency's gated re-export would read the module behind it.
    const isFinal = this.crate.bdd.implies(wanted, plain) || (!isOwn && container.declarations?.has(sought.name));
    return isFinal ? plain : this.withLookups(plain, container, wanted, sought);
  }

  private inOwnScope(scope: Scope, sought: Sought): Condition {
    const { name, namespaces } = sought;
    const isDeclared = scope.declarations?.has(name);
    return isDeclared ? this.whereWritten(scope, sought) : this.globs.whereSupplied(scope, name, namespaces);
  }

  private withLookups(plain: Condition, scope: Scope, wanted: Condition, sought: Sought): Condition {
    const { bdd, lookup, root } = this.crate;
    const whereVisible = (bindings: readonly Binding[], needed: Visibility): Condition =>
      bdd.any(bindings.map(each => (isAtLeastAsVisible(each.visibility, needed) ? each.condition : NEVER)));
    let declared = plain;
    const hasMore = scope.globs.length > 0 || scope.declared(sought.name).some(({ type }) => type !== 'item');
    for (const namespace of hasMore ? [Namespace.Type, Namespace.Value] : []) {
      if (!sought.namespaces.includes(namespace) || bdd.implies(wanted, declared)) continue;
      const bindings = lookup.members.lookup(scope, sought.name, namespace);
      const isShared = bindings.length > 2 && scope.crate === this.crate && sought.visibility !== undefined;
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
        // `pub use core::*;`
        if (entity.type === 'std-module' && stdItemKind(entity, sought.name))
          declared = bdd.or(declared, externs.translate(source.condition));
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
    const { bdd } = this.crate;
    const isOwn = scope.crate === this.crate;
    // An import does not tell its namespace, which matters to `dep::parse(..)` beside `#[cfg(unix)] pub fn parse`.
    const mayCount = (each: Declaration): boolean => each.type === 'import' || isItemIn(each, namespaces);
    const trustsImports =
      !isOwn && (declarations.length === 1 || namespaces === NAMESPACES || declarations.filter(mayCount).length === 1);
    let declared = NEVER;
    for (const each of declarations) {
      // `use log::info;`, once the macro rules have read the export.
      if (each.type === 'export' && namespaces === NAMESPACES) declared = bdd.or(declared, each.condition);
      const counts = each.type === 'import' ? isOwn || trustsImports : isItemIn(each, namespaces);
      if (!counts || !isAtLeastAsVisible(each.visibility, visibility)) continue;
      const lacking = each.type === 'import' && isOwn ? this.whereImportMayLack(each, namespaces) : NEVER;
      declared = bdd.or(declared, bdd.without(each.context.condition, lacking));
    }
    return declared;
  }
}
