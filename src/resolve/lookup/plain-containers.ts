/**
 * What the segments before a path's last one mean, where one declaration of each will do: `crate::io::util`, or `mpsc`
 * after `use crate::sync::mpsc;`. That is nearly every path, and it takes no record of the route or of the gaps.
 *
 * Invariant: a meaning that is given here is the lookup's too, wherever its condition holds and the name has no
 * duplicate. That is a fault of its own.
 */
import { LIMITS } from '../../base/limits.js';
import { memoize } from '../../base/memoize.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { isPathKeyword, T } from '../../syntax/codes.js';
import { hasCapital, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { Ident, Path } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { narrow, NO_BINDINGS } from '../bindings.js';
import type { Crate } from '../crate.js';
import { EXTERNAL_ITEM } from '../externs/std.js';
import { isVisibleFrom, type Scope } from '../scope.js';
import type { Binding, Declaration, Import, ItemDeclaration } from '../types.js';
import { mayBeStandardItem, moduleNamed } from './lookup.js';
import type { Meaning } from './segments.js';

/** Where a path stands, and the import whose path it is. */
export interface Asker {
  readonly scope: Scope;
  readonly condition: Condition;
  readonly item: Import | undefined;
}

export class PlainContainers {
  private readonly ofImports = new Map<Import, Meaning | undefined>();
  private readonly ofCrates = new Map<Name, readonly Binding[]>();
  private depth = 0;

  /** The crate has been walked to its end. */
  constructor(private readonly crate: Crate) {}

  /** Of the first `count` segments. `undefined` where it is not plain. */
  meaningOf({ root, segments }: Path, count: number, asker: Asker): Meaning | undefined {
    let meaning = this.first(root, segments[0], asker);
    for (let at = 1; meaning && at < count; at++) meaning = this.next(meaning, segments[at], asker);
    return meaning;
  }

  /** What the import brings into the type namespace. */
  importedBy(item: Import): Meaning | undefined {
    const known = this.ofImports.get(item);
    if (known || this.ofImports.has(item)) return known;
    const { context, leaf } = item;
    const { length } = leaf.path.segments;
    if (length === 0 || this.depth >= LIMITS.importChain) return undefined;
    // A cycle ends here.
    this.ofImports.set(item, undefined);
    this.depth++;
    const source = this.meaningOf(leaf.path, length, askerOf(item));
    this.depth--;
    const meaning = source && { entity: source.entity, condition: this.both(context.condition, source.condition) };
    this.ofImports.set(item, meaning);
    return meaning;
  }

  private first(root: Ident | undefined, ident: Ident, asker: Asker): Meaning | undefined {
    const { crate } = this;
    const { scope, item, condition } = asker;
    if (ident.mark !== 0 && crate.transcriberOf(ident)?.form === 'item') return undefined;
    if (isPathKeyword(ident.code)) {
      const entity = moduleNamed(ident, scope, crate);
      return entity && { entity, condition };
    }
    if ((root ?? item) && crate.editionOf(root ?? ident) === 2015)
      return this.next({ entity: crate.root, condition }, ident, asker);
    const name = nameOf(ident.code);
    for (let each = root ? undefined : scope; each; each = each.kind === 'module' ? undefined : each.parent) {
      const declarations = each.declarations?.get(name);
      if (declarations) {
        const declaration = declarations.length === 1 ? declarations[0] : this.compiledWith(declarations, condition);
        const meaning = declaration && declaration !== item ? this.declaredBy(declaration, name, condition) : undefined;
        return meaning && isSure(meaning, name) ? meaning : undefined;
      }
      const found = each.globs.length > 0 ? crate.lookup.members.lookup(each, name, Namespace.Type) : NO_BINDINGS;
      if (found.length > 0) return this.pick(found, name, condition);
    }
    return scope.withoutPrelude === NEVER ? this.pick(this.cratesNamed(name), name, condition) : undefined;
  }

  private next(container: Meaning, ident: Ident, asker: Asker): Meaning | undefined {
    const { entity, condition } = container;
    const { crate } = this;
    const name = nameOf(ident.code);
    if (entity.type === 'missing-crate' || entity.type === 'external') return container;
    if (entity.type === 'scope') {
      if (ident.code === T.super) return entity.parent && { entity: entity.parent.module, condition };
      if (entity.isUnread) entity.crate.read(entity);
      const declarations = entity.declared(name);
      const only = declarations.length === 1 ? declarations[0] : undefined;
      if (only && isType(only) && isVisibleFrom(only.visibility, asker.scope)) {
        const declared = entity.crate === crate ? only.condition : crate.externs.translate(only.condition);
        return { entity: only.entity, condition: this.both(condition, declared) };
      }
      if (asker.item && declarations.includes(asker.item)) return undefined;
    }
    const found = crate.lookup.members.lookup(entity, name, Namespace.Type);
    if (found.length === 0) return mayBeStandardItem(entity, name) ? { entity: EXTERNAL_ITEM, condition } : undefined;
    const member = this.pick(found, name, asker.condition);
    return member && isVisibleFrom(member.visibility, asker.scope)
      ? { entity: member.entity, condition: this.both(condition, member.condition) }
      : undefined;
  }

  private declaredBy(declaration: Declaration, name: Name, within: Condition): Meaning | undefined {
    if (declaration.type === 'import') return this.importedBy(declaration);
    if (isType(declaration)) return declaration;
    return this.pick(this.crate.lookup.members.declaredBy(declaration, Namespace.Type), name, within);
  }

  private compiledWith(declarations: readonly Declaration[], condition: Condition): Declaration | undefined {
    return declarations.find(({ context }) => this.crate.bdd.implies(condition, context.condition));
  }

  /** The only one, or the one that holds throughout. */
  private pick(bindings: readonly Binding[], name: Name, within: Condition): Binding | undefined {
    const binding =
      bindings.length === 1 ? bindings[0] : bindings.find(({ condition }) => this.crate.bdd.implies(within, condition));
    return binding && isSure(binding, name) ? binding : undefined;
  }

  /** As a rule the first implies the second, which is found out without making a condition. */
  private both(first: Condition, second: Condition): Condition {
    const { bdd } = this.crate;
    return first === second || bdd.implies(first, second) ? first : bdd.and(first, second);
  }

  private cratesNamed(name: Name): readonly Binding[] {
    return memoize(this.ofCrates, name, () => {
      const { bdd, lookup } = this.crate;
      const crates: Binding[] = [];
      let open = ALWAYS;
      lookup.lexical.visitExternPrelude(name, found => {
        for (const binding of found) {
          crates.push(narrow(binding, bdd.and(open, binding.condition)));
          open = bdd.without(open, binding.condition);
        }
        return open === NEVER;
      });
      return crates;
    });
  }
}

export function askerOf(item: Import): Asker {
  return { scope: item.context.scope, condition: item.context.condition, item };
}

function isType(declaration: Declaration): declaration is ItemDeclaration & { type: 'item' } {
  return declaration.type === 'item' && declaration.namespaces.includes(Namespace.Type);
}

/** A standard item's namespace is a guess: after `use std::iter::once;`, `once::Cell` is a crate's. */
function isSure({ entity }: Meaning, name: Name): boolean {
  return entity.type !== 'external' || hasCapital(name);
}
