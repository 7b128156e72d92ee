import { addToGroup } from '../base/groups.js';
import { NEVER, type Condition } from '../cfg/bdd.js';
import { spellName } from '../syntax/codes.js';
import type { Name } from '../syntax/names.js';
import { Namespace } from '../syntax/namespaces.js';
import type { CodeNode, ItemNode } from '../syntax/outline.js';
import type { Crate } from './crate.js';
import type { Cell } from './lookup/tabling.js';
import type {
  Call,
  Declaration,
  UnreadCode,
  Import,
  ItemDeclaration,
  MacroUse,
  Site,
  TextualEntry,
  Visibility,
} from './types.js';
import { countPreceding } from './walk-order.js';
import type { WalkedItem } from './written.js';

const NONE: readonly never[] = [];

/** A module, a block, or an enum with its variants. Two modules of one name, under different conditions, are two scopes. */
export class Scope {
  readonly type = 'scope';
  /** The nearest module: the scope itself, if it is one. */
  readonly module: Scope;
  /** How many scopes are around it. */
  readonly depth: number;
  /** How far its module lies below the crate root. */
  readonly moduleDepth: number;
  /** Blocks are many and mostly declare nothing, so each table exists only once it has an entry. */
  declarations: Map<Name, Declaration[]> | undefined;
  globs: readonly Import[] = NONE;
  /** Each list is in the order of the walk. */
  textual: Map<Name, TextualEntry[]> | undefined;
  /** What lets its macros out into the parent. */
  escapes: readonly MacroUse[] = NONE;
  /** The modules whose macros escape into it. */
  escapingChildren: readonly Scope[] = NONE;
  /** What may have declared more here than the walk saw. */
  opaqueSources: (Call | UnreadCode)[] | undefined;
  /** In a linted crate: the items whose signatures and bodies lie in it. An impl or a trait stands for its members. */
  items: WalkedItem[] | undefined;
  /** In a linted crate: the blocks directly in it that are scopes. */
  blocks: { readonly scope: Scope; readonly node: Pick<CodeNode, 'tokens' | 'start'> }[] | undefined;
  /** For a module: the start of its contents. Its place has the module's condition, attributes and file. */
  start: Site | undefined;
  /** Where `#[no_implicit_prelude]` applies. */
  withoutPrelude: Condition;
  cells: Map<number, Cell> | undefined;
  /** An answer that is remembered elsewhere has read it. */
  isReliedOn = false;
  /** A dependency's module that no lookup has entered yet; see `UnreadModules`. */
  isUnread = false;

  constructor(
    readonly kind: 'module' | 'block' | 'enum',
    readonly crate: Crate,
    readonly parent: Scope | undefined,
    /** 0 for a block or the crate root. */
    readonly name: Name = 0,
    readonly node?: ItemNode,
  ) {
    this.module = kind === 'module' || !parent ? this : parent.module;
    this.depth = parent ? parent.depth + 1 : 0;
    this.moduleDepth = parent ? parent.moduleDepth + (kind === 'module' ? 1 : 0) : 0;
    this.withoutPrelude = parent?.withoutPrelude ?? NEVER;
  }

  declared(name: Name): readonly Declaration[] {
    return this.declarations?.get(name) ?? NONE;
  }

  declare(name: Name, declaration: Declaration): void {
    addToGroup((this.declarations ??= new Map<Name, Declaration[]>()), name, declaration);
    this.crate.declaredNames.add(name);
    this.changed(this.isReliedOn || declaration.type === 'extern-crate');
  }

  addGlob(glob: Import): void {
    this.globs = [...this.globs, glob];
    this.changed(this.isReliedOn);
  }

  addTextual(name: Name, entry: TextualEntry): void {
    const entries = (this.textual ??= new Map<Name, TextualEntry[]>()).get(name);
    if (entries) entries.splice(countPreceding(entries, entry), 0, entry);
    else this.textual.set(name, [entry]);
    this.changed(true);
  }

  addOpaqueSource(opaque: Call | UnreadCode): void {
    (this.opaqueSources ??= []).push(opaque);
  }

  /** The scopes in which a bare name is looked up by path: this one, the blocks around it, and their module. */
  upToModule(): Scope[] {
    const scopes: Scope[] = [this];
    for (let { parent } = this; parent && scopes.at(-1) !== this.module; parent = parent.parent) scopes.push(parent);
    return scopes;
  }

  /** This scope and all around it, the crate root last. */
  upToRoot(): Scope[] {
    const scopes: Scope[] = [this];
    for (let { parent } = this; parent; parent = parent.parent) scopes.push(parent);
    return scopes;
  }

  /** The `mod` item, which has its place and its visibility. The crate root and a block have none. */
  get declaration(): ItemDeclaration | undefined {
    const isOwn = (each: Declaration): each is ItemDeclaration => each.type === 'item' && each.entity === this;
    return this.parent?.declared(this.name).find(isOwn);
  }

  /** The `mod` items on its path that do not let `viewer` through, the innermost first. With no viewer, another crate. */
  closedTo(viewer: Scope | undefined): ItemDeclaration[] {
    return this.upToRoot()
      .flatMap(scope => scope.declaration ?? [])
      .filter(({ visibility }) => !isAtLeastAsVisible(visibility, viewer));
  }

  /** Whether a path can lead to it: it is a module, and lies in no block. */
  get hasPath(): boolean {
    return this.upToRoot().every(scope => scope.kind === 'module');
  }

  /** Whether `other` is this scope or lies inside it. */
  contains(other: Scope): boolean {
    for (let scope: Scope | undefined = other; scope; scope = scope.parent) if (scope === this) return true;
    return false;
  }

  /** As source spells it: `crate::net::wire`. A block stands for its module. */
  get path(): string {
    if (!this.parent) return 'crate';
    return this.kind === 'block' ? this.module.path : `${this.parent.path}::${spellName(this.name)}`;
  }

  private changed(outdatesAnswers: boolean): void {
    this.cells = undefined;
    this.crate.version++;
    if (outdatesAnswers) this.crate.lookup.members.table.isOutdated = true;
  }
}

export function isVisibleFrom(visibility: Visibility, scope: Scope): boolean {
  return visibility === undefined || visibility.contains(scope);
}

export function isAtLeastAsVisible(first: Visibility, second: Visibility): boolean {
  return first === undefined || (second !== undefined && first.contains(second));
}

/** Macros aside. */
export function isItemIn(declaration: Declaration, namespaces: readonly Namespace[]): boolean {
  if (declaration.type !== 'item') return false;
  for (const namespace of declaration.namespaces)
    if (namespace !== Namespace.Macro && namespaces.includes(namespace)) return true;
  return false;
}
