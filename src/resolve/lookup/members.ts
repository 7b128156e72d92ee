/**
 * What a name means inside one module or block: its items, its imports and its globs.
 *
 * Invariant: imports are resolved on demand, so a `use` that no macro depends on costs nothing and loads no
 * dependency. Bindings of one name overlap only where two globs, or two duplicates, both supply it.
 */
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { T } from '../../syntax/codes.js';
import { intern, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { bind, isMacro, narrow, NO_BINDINGS } from '../bindings.js';
import type { Crate } from '../crate.js';
import { platformTokens } from '../externs/std-items.js';
import { EXTERNAL_ITEM, stdMember } from '../externs/std.js';
import { isAtLeastAsVisible, isVisibleFrom, type Scope } from '../scope.js';
import type { Binding, Declaration, ExternCrate, Implicit, Import, Entity, Visibility } from '../types.js';
import { GlobReach } from './glob-reach.js';
import { createCell, AnswerTable, type Cell } from './tabling.js';

export const STD_MEMBER: Implicit = { type: 'std-member' };

/** A name that every other crate has, and this one lacks. Looking it up tells whether a scope's globs lead outside. */
const FOREIGN_NAME: Name = intern('<foreign>');
const FOREIGN_BINDINGS = [bind(EXTERNAL_ITEM, ALWAYS, undefined, STD_MEMBER)];

const LOOKUPS_WORTH_AN_INDEX = 200;

export class Members {
  readonly table = new AnswerTable();
  private readonly importCells = new Map<Import, Cell[]>();
  private index: { readonly reach: GlobReach; readonly version: number } | undefined;
  private lookupsWithoutIndex = 0;

  constructor(
    private readonly crate: Crate,
    private readonly resolveImportPath: (item: Import, namespace: Namespace) => readonly Binding[],
  ) {}

  /** Before many lookups. The index holds until something more is declared in the crate. */
  indexGlobs(): void {
    if (this.reach) return;
    const { imports, version } = this.crate;
    const globs = imports.filter(({ leaf }) => !leaf.binding);
    this.index = { reach: new GlobReach(globs, glob => this.imported(glob, Namespace.Type)), version };
    this.lookupsWithoutIndex = 0;
  }

  /** The crate's first glob, or its first import, once a cycle of them has failed to settle. */
  get unsettled(): Import | undefined {
    const { imports } = this.crate;
    return this.table.hasUnsettledCycle ? (imports.find(({ leaf }) => !leaf.binding) ?? imports.at(0)) : undefined;
  }

  get reach(): GlobReach | undefined {
    return this.index?.version === this.crate.version ? this.index.reach : undefined;
  }

  /**
   * The container may belong to any crate. Private members are included. `searchesFiles` has a dependency's unread files
   * searched for an export of the name.
   */
  lookup(container: Entity, name: Name, namespace: Namespace, searchesFiles = true): readonly Binding[] {
    if (name === FOREIGN_NAME && (container.type !== 'scope' || container.crate !== this.crate))
      return FOREIGN_BINDINGS;
    if (container.type === 'std-module') {
      const entity = stdMember(container, name, namespace);
      const platforms = entity?.type === 'std-module' ? platformTokens(entity) : undefined;
      const condition = platforms ? this.crate.evaluate(platforms) : ALWAYS;
      return entity ? [bind(entity, condition, undefined, STD_MEMBER)] : NO_BINDINGS;
    }
    if (container.type !== 'scope') return NO_BINDINGS;
    if (container.crate !== this.crate) {
      const bindings = container.crate.lookup.members.lookupFromOutside(container, name, namespace);
      return bindings.length === 0
        ? bindings
        : bindings.map(binding => narrow(binding, this.crate.externs.translate(binding.condition)));
    }
    if (this.table.isAnswering) container.isReliedOn = true;
    if (container.isUnread) this.crate.unread.want(container);
    const isDeclared = container.declarations?.has(name) ?? false;
    const mayBeExported = searchesFiles && namespace === Namespace.Macro && container === this.crate.root;
    if (mayBeExported && !isDeclared) this.crate.unread.wantExport(name);
    if (!isDeclared && (container.globs.length === 0 || this.isBeyondGlobs(container, name))) return NO_BINDINGS;
    const key = name * 3 + namespace;
    let cell = (container.cells ??= new Map<number, Cell>()).get(key);
    if (!cell) container.cells.set(key, (cell = createCell()));
    const bindings = this.table.solve(cell, () => this.lookupIgnoring(undefined, container, name, namespace));
    if (mayBeExported && bindings.length === 0) this.crate.unread.wantExport(name);
    return bindings;
  }

  /**
   * As `of`, where `within` holds. A module that the scope itself declares there hides whatever its globs supply, and
   * they may be many.
   */
  lookupUnder(container: Entity, name: Name, namespace: Namespace, within: Condition): readonly Binding[] {
    if (
      namespace !== Namespace.Type ||
      container.type !== 'scope' ||
      container.crate !== this.crate ||
      container.globs.length === 0
    )
      return this.lookup(container, name, namespace);
    const own = container
      .declared(name)
      .flatMap(item =>
        item.type === 'item' && item.entity.type === 'scope' ? this.declaredBy(item, namespace) : NO_BINDINGS,
      );
    const { bdd } = this.crate;
    return own.length > 0 && bdd.implies(within, bdd.any(own.map(({ condition }) => condition)))
      ? own
      : this.lookup(container, name, namespace);
  }

  /** As `of`, for a caller that is not in the middle of one of this crate's lookups: what the answer needs is read first. */
  lookupFromOutside(scope: Scope, name: Name, namespace: Namespace): readonly Binding[] {
    const mayIndex = this.crate.session.readsSparingly && scope.globs.length > 0 && !this.table.isAnswering;
    if (mayIndex && !this.reach && ++this.lookupsWithoutIndex > LOOKUPS_WORTH_AN_INDEX) this.indexGlobs();
    for (;;) {
      const bindings = this.lookup(scope, name, namespace);
      if (!this.crate.catchUp()) return bindings;
    }
  }

  /** As `of`, for one of this crate's scopes, as if the import were not there: `use name;` must not find itself. */
  lookupIgnoring(ignored: Import | undefined, scope: Scope, name: Name, namespace: Namespace): readonly Binding[] {
    const { bdd } = this.crate;
    const bindings: Binding[] = [];
    if (ignored) scope.isReliedOn = true;
    for (const declaration of namespace === Namespace.Macro
      ? inOrderOfCollection(scope.declared(name))
      : scope.declared(name))
      if (declaration !== ignored) bindings.push(...this.declaredBy(declaration, namespace));
    if (scope.globs.length === 0) return bindings;
    let open = ALWAYS;
    for (const { entity, condition } of bindings) if (entity.type !== 'external') open = bdd.without(open, condition);
    return open === NEVER ? bindings : bindings.concat(this.throughGlobs(scope, name, namespace, open));
  }

  /** What the scope's globs supply where `within` holds, whether or not something hides it. */
  throughGlobs(scope: Scope, name: Name, namespace: Namespace, within: Condition): Binding[] {
    const { bdd } = this.crate;
    const bindings: Binding[] = [];
    for (const glob of this.reach?.globsFor(scope, name) ?? scope.globs) {
      for (const container of this.imported(glob, Namespace.Type)) {
        const { entity } = container;
        if (entity === scope || (entity.type === 'scope' && this.isPassedOver(entity, name, scope))) continue;
        const available = bdd.and(within, container.condition);
        if (available === NEVER) continue;
        for (const member of this.lookup(entity, name, namespace)) {
          const condition = bdd.and(available, member.condition);
          if (condition === NEVER || !isVisibleFrom(member.visibility, scope)) continue;
          const visibility = narrower(glob.visibility, member.visibility);
          this.addGlobbed(
            bindings,
            bind(member.entity, condition, visibility, glob, narrow(member, member.condition, container)),
          );
        }
      }
    }
    return bindings;
  }

  declaredBy(declaration: Declaration, namespace: Namespace): readonly Binding[] {
    if (declaration.type === 'import') {
      return this.imported(declaration, namespace).map(source =>
        bind(
          source.entity,
          source.condition,
          narrower(declaration.visibility, this.ceiling(declaration, source)),
          declaration,
          source,
        ),
      );
    }
    if (declaration.type === 'extern-crate')
      return namespace === Namespace.Type ? this.loaded(declaration) : NO_BINDINGS;
    const { namespaces, entity, condition, visibility } = declaration;
    return namespaces.includes(namespace) ? [bind(entity, condition, visibility, declaration)] : NO_BINDINGS;
  }

  /** What an import's path means; for a glob, the containers that it reads. */
  imported(item: Import, namespace: Namespace): readonly Binding[] {
    if (item.leaf.isSelf && namespace !== Namespace.Type) return NO_BINDINGS;
    let cells = this.importCells.get(item);
    if (!cells) this.importCells.set(item, (cells = []));
    return this.table.solve((cells[namespace] ??= createCell()), () => this.resolveImportPath(item, namespace));
  }

  /** The widest visibility that the import can give to what it found. */
  ceiling(item: Import, source: Binding): Visibility {
    const { entity } = source;
    // Where definitions are items, `use m;` beside one is the stable way to write its visibility.
    if (!this.restatesDefinition(item, source) || entity.type !== 'macro') return source.visibility;
    return entity.exported === NEVER ? this.crate.root : undefined;
  }

  restatesDefinition(item: Import, { step, entity }: Binding): boolean {
    const isBeside = step.type === 'item' && step.context.scope === item.context.scope;
    return (
      this.crate.model.definitionsAreItems &&
      isBeside &&
      isBare(item.leaf.path) &&
      entity.type === 'macro' &&
      entity.form === 'rules'
    );
  }

  /** Whether the importer's glob of the scope need not be followed for the name. */
  private isPassedOver(scope: Scope, name: Name, importer: Scope): boolean {
    if (scope.isUnread) return !scope.crate.unread.admitsGlob(scope);
    return scope.crate === this.crate && this.reach?.mayGive(scope, name, importer) === false;
  }

  /** Most names that a crate looks up are not its own, and most globs stay inside it. */
  private isBeyondGlobs(scope: Scope, name: Name): boolean {
    const { declaredNames, isLinted } = this.crate;
    if (this.reach) return !this.reach.mayLeadTo(scope, name);
    if (!isLinted || name === FOREIGN_NAME || declaredNames.has(name)) return false;
    return this.lookup(scope, FOREIGN_NAME, Namespace.Type).length === 0;
  }

  /** Where two globs clash, the name keeps the visibility that the first gave it. */
  private addGlobbed(bindings: Binding[], added: Binding): void {
    const { bdd } = this.crate;
    const merge = (binding: Binding): void => {
      const same = bindings.findIndex(
        other => other.entity === binding.entity && other.visibility === binding.visibility,
      );
      if (same < 0) bindings.push(binding);
      else bindings[same] = narrow(bindings[same], bdd.or(bindings[same].condition, binding.condition));
    };
    let rest = added.condition;
    for (let at = 0, count = bindings.length; at < count && rest !== NEVER; at++) {
      const { entity, visibility, condition } = bindings[at];
      const shared = entity === added.entity || !isMacro(entity) ? NEVER : bdd.and(rest, condition);
      if (shared === NEVER) continue;
      merge({ ...added, condition: shared, visibility });
      rest = bdd.without(rest, shared);
    }
    if (rest !== NEVER) merge(narrow(added, rest));
  }

  private loaded(item: ExternCrate): Binding[] {
    const { bdd, externs, root } = this.crate;
    const { crateName, context, visibility } = item;
    if (crateName.code === T.self) return [bind(root, context.condition, visibility, item)];
    return externs
      .loadedBy(nameOf(crateName.code))
      .map(({ entity, condition }) => bind(entity, bdd.and(context.condition, condition), visibility, item));
  }
}

/** Of two exports of one name, rustc keeps the one that it met first, and it meets written code before any expansion. */
function inOrderOfCollection(declarations: readonly Declaration[]): readonly Declaration[] {
  if (declarations.length < 2 || declarations.some(({ type }) => type !== 'export')) return declarations;
  const depthOf = ({ context }: Declaration): number => context.expansion?.depth ?? 0;
  return declarations.toSorted((left, right) => depthOf(left) - depthOf(right));
}

function narrower(first: Visibility, second: Visibility): Visibility {
  return isAtLeastAsVisible(second, first) ? first : second;
}
