/**
 * Why a lookup found nothing: something we cannot see may supply the name, an import on the way has failed, or the
 * name is really not there.
 *
 * Invariant: only what could in fact have put the name there excuses it, and only where it is compiled. `Suppliers` says
 * what could.
 */
import { LIMITS } from '../../base/limits.js';
import { memoize } from '../../base/memoize.js';
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition } from '../../cfg/bdd.js';
import type { Name } from '../../syntax/names.js';
import { Namespace, NAMESPACES } from '../../syntax/namespaces.js';
import { nameOf } from '../../syntax/tokens.js';
import type { Crate } from '../crate.js';
import { importQuery, type Gap, type Query, type Resolution } from '../lookup/lookup.js';
import { isVisibleFrom, type Scope } from '../scope.js';
import type { Call, UnreadCode, Import, Site, Entity } from '../types.js';
import { precedes } from '../walk-order.js';
import { importsBeforeGap } from './hiding-imports.js';
import { mayBeNewerMacro, mayBeNewerModule, underUnknownFeature } from './newer-toolchain.js';
import { Suppliers } from './suppliers.js';

export const IMPORT_CHAIN_LIMIT = `a chain of imports in its crate is longer than the limit of ${LIMITS.importChain} steps`;

/** Above any question about a name. */
const GLOBBED_STRIDE = 2 ** 27;

export interface GapExplanation extends Resolution {
  readonly unknown: Condition;
  /** The imports that should have supplied a segment, and where each fails. */
  readonly failedImports: ReadonlyMap<Import, Condition>;
  /** Those of them that stand for a module or a crate on the path, and not for the macro. */
  readonly failedPrefixes: ReadonlySet<Import>;
  readonly meetsMissingCrate: boolean;
  /** A limit that kept the search from seeing what may supply the name. */
  readonly limit: string | undefined;
}

/** `isMacro`: the last segment is known to name a macro. An import that nothing calls may mean any item. */
export function explainGaps(crate: Crate, query: Query, isMacro: boolean): GapExplanation {
  const { bdd, lookup, session } = crate;
  const { bindings, gaps } = lookup.resolve(query);
  const search = new GapSearch(crate, isMacro, new Suppliers(crate, query, gaps));
  search.gaps(crate, query, gaps, ALWAYS);
  if (search.hasReadMore) {
    lookup.members.table.invalidate();
    session.forgetLookups();
    return explainGaps(crate, query, isMacro);
  }
  const { failedImports, failedPrefixes, meetsMissingCrate, limit } = search;
  const unknown = lookup.members.table.isTruncated ? query.condition : search.unknown;
  for (const [item, failing] of failedImports) {
    if (bdd.implies(failing, unknown)) failedImports.delete(item);
  }
  return { bindings, gaps, unknown, failedImports, failedPrefixes, meetsMissingCrate, limit };
}

/** Where an import names nothing in any namespace. */
export function importFailure(item: Import): Condition {
  const { bdd, lookup } = item.context.scope.crate;
  let failing = item.context.condition;
  for (const namespace of item.leaf.binding ? NAMESPACES : [Namespace.Type]) {
    if (failing === NEVER) break;
    for (const binding of lookup.members.imported(item, namespace)) failing = bdd.without(failing, binding.condition);
  }
  return failing;
}

/** Imports that lead back to one another fail together, and in each configuration the last of them says so. */
export function whereEndsCycle(item: Import, failedImports: ReadonlyMap<Import, Condition>): Condition {
  const { bdd } = item.context.scope.crate;
  const later = [...failedImports].flatMap(([other, failing]) => (precedes(item, other) ? failing : []));
  return bdd.without(failedImports.get(item) ?? NEVER, bdd.any(later));
}

/** A dependency gets no findings, so a limit that it has passed shows only in the calls that it leaves unknown. */
function limitBehind(opaque: Call | UnreadCode): string | undefined {
  const { faults, owner } = opaque.context.scope.crate;
  const limit =
    (opaque.type === 'call' ? opaque.limit : undefined) ?? faults.find(fault => fault.kind === 'limit')?.limit;
  return limit && `in \`${owner.name}\`, ${limit}`;
}

/** Retraces a lookup. Each method takes the condition `within` which the lookup gets that far. */
class GapSearch {
  unknown: Condition = NEVER;
  readonly failedImports = new Map<Import, Condition>();
  readonly failedPrefixes = new Set<Import>();
  meetsMissingCrate = false;
  hasReadMore = false;
  limit: string | undefined;
  private readonly visited = new Map<Scope | Import, Map<number, Condition>>();
  /** While the path of a glob is retraced: the macro that is sought through it. */
  private globbed: Name | undefined;
  /** Where unseen code may have declared a module on such a path. */
  private mayBeGenerated: Condition = NEVER;
  private depth = 0;

  constructor(
    private readonly crate: Crate,
    private readonly isMacro: boolean,
    private readonly suppliers: Suppliers,
  ) {}

  gaps(owner: Crate, query: Query, gaps: readonly Gap[], outer: Condition): void {
    const { bdd } = this.crate;
    for (const gap of gaps) {
      const { ident, namespace, container, condition, inaccessible } = gap;
      const absent = bdd.without(condition, bdd.any(inaccessible.map(binding => binding.condition)));
      const within = this.narrow(outer, absent, owner);
      // What a procedural macro receives need not come out with the visibility that it went in with.
      for (const { step } of inaccessible)
        if ('context' in step)
          this.excuse(
            this.narrow(this.narrow(outer, condition, owner), step.context.tentative, step.context.scope.crate),
          );
      for (const item of owner === this.crate ? importsBeforeGap(query, gap) : [])
        if (importFailure(item) !== NEVER) this.throughImport(item, Namespace.Type, within);
      if (mayBeNewerMacro(owner, query, gap)) this.excuse(within);
      else if (container && this.mayBeOutdated(container, within, () => true)) this.excuse(within);
      else if (container) this.inContainer(container, nameOf(ident.code), namespace, undefined, within);
      else this.around(owner, query, nameOf(ident.code), namespace, within);
    }
  }

  /**
   * With no lock file a dependency is whichever release is on this machine, and cargo would take the newest. That may
   * have any name that a path asks it for. A glob or `#[macro_use]` of it explains no macro that is in sight elsewhere.
   */
  private mayBeOutdated(container: Entity, within: Condition, mayBeNew: () => boolean): boolean {
    const { owner, session } = this.crate;
    const home = container.type === 'scope' && within !== NEVER ? container.crate.owner : owner;
    const isOutdated = home !== owner && session.graph.isGuessed(owner, home) && (!this.isMacro || mayBeNew());
    if (isOutdated) session.absent.set(home.name, 'not-fetched');
    return isOutdated;
  }

  private around(owner: Crate, { site, path, kind }: Query, name: Name, namespace: Namespace, within: Condition): void {
    // A lone file may be compiled with any `--extern`.
    if (namespace === Namespace.Type && owner.owner.manifestPath === undefined) return this.excuse(within);
    if (path.root) return;
    if (owner.model.hasPathScope || kind !== 'bang') {
      for (const scope of site.context.scope.upToModule()) this.inContainer(scope, name, namespace, site, within);
    }
    if (namespace !== Namespace.Macro) return;
    const isUnstable = this.narrow(within, underUnknownFeature(owner), owner);
    if (isUnstable !== NEVER && this.suppliers.isStrange(name)) this.excuse(isUnstable);
    if (kind === 'bang' || kind === undefined) {
      for (let scope: Scope | undefined = site.context.scope; scope; scope = scope.parent)
        this.textually(scope, name, site, within);
    }
    for (const { subject, names, condition } of owner.lookup.lexical.preludeUses) {
      if (subject.type !== 'extern-crate' || (names && !names.some(listed => listed.as === name))) continue;
      for (const { entity } of owner.lookup.members.declaredBy(subject, Namespace.Type)) {
        this.inContainer(entity, name, namespace, undefined, this.narrow(within, condition, owner));
      }
    }
  }

  /** What precedes the site in the scope, or escapes into it. */
  private textually(scope: Scope, name: Name, site: Site, within: Condition): void {
    this.amongOpaqueSources(scope, name, Namespace.Macro, opaque => precedes(opaque, site), within);
    for (const child of scope.escapingChildren) this.textually(child, name, site, within);
  }

  /** `site` is given when the name is looked up bare from inside the container, and `importer` when a glob reads it. */
  private inContainer(
    container: Entity,
    name: Name,
    namespace: Namespace,
    site: Site | undefined,
    outer: Condition,
    importer?: Scope,
  ): void {
    if (container.type === 'missing-crate' && outer !== NEVER) {
      this.meetsMissingCrate = true;
      this.excuse(outer);
    }
    if (container.type !== 'scope') return;
    if (this.mayBeOutdated(container, outer, () => this.suppliers.isStrange(name))) return this.excuse(outer);
    if (this.depth >= LIMITS.importChain) {
      this.limit ??= IMPORT_CHAIN_LIMIT;
      return this.excuse(outer);
    }
    this.depth++;
    for (const item of container.declared(name)) {
      const isReached = item !== site && (!importer || isVisibleFrom(item.visibility, importer));
      if (item.type === 'import' && isReached) this.throughImport(item, namespace, outer);
    }
    const within = this.unvisited(container, name * 3 + namespace, outer);
    if (within !== NEVER) this.besideImports(container, name, namespace, site, within);
    if (container.crate.catchUp()) this.hasReadMore = true;
    this.depth--;
  }

  private besideImports(
    container: Scope,
    name: Name,
    namespace: Namespace,
    site: Site | undefined,
    within: Condition,
  ): void {
    const { crate } = container;
    // A derive or an attribute further down could import the name, but a typo is far likelier.
    const counts = (opaque: Call | UnreadCode): boolean =>
      !site ||
      namespace !== Namespace.Macro ||
      opaque.type === 'unread-code' ||
      opaque.kind === 'bang' ||
      precedes(opaque, site);
    const takesExports = container === crate.root && namespace === Namespace.Macro;
    if (takesExports) this.readExporters(crate, name);
    for (const scope of takesExports ? crate.modules : [container])
      this.amongOpaqueSources(scope, name, namespace, counts, within, scope !== container);

    for (const glob of container.globs) this.throughGlob(glob, name, namespace, within);
  }

  private readExporters(home: Crate, name: Name): void {
    if (home === this.crate) return;
    if (!this.isMacro || home.lookup.members.lookup(home.root, name, Namespace.Macro).length > 0)
      home.unread.wantExport(name);
    else if (this.suppliers.isDefined(name, false)) home.unread.wantAllIfMentioned(name);
    else home.unread.wantAll();
  }

  private throughGlob(glob: Import, name: Name, namespace: Namespace, within: Condition): void {
    const { crate } = glob.context.scope;
    const { globbed } = this;
    if (this.isMacro && namespace === Namespace.Macro) this.globbed = name;
    this.alongPath(glob, Namespace.Type, within);
    this.globbed = globbed;
    for (const { entity, condition } of crate.lookup.members.imported(glob, Namespace.Type)) {
      // The table does not list the standard library's other items.
      const isUnlisted =
        !this.isMacro && namespace !== Namespace.Macro && (entity.type === 'std-module' || entity.type === 'external');
      const isNewer =
        entity.type === 'external' &&
        namespace === Namespace.Macro &&
        mayBeNewerModule(crate, importQuery(glob, Namespace.Type), glob.leaf.path.segments.length) &&
        this.suppliers.isStrange(name);
      if (isUnlisted || isNewer) this.excuse(this.narrow(within, condition, crate));
      else
        this.inContainer(entity, name, namespace, undefined, this.narrow(within, condition, crate), glob.context.scope);
    }
  }

  private throughImport(item: Import, namespace: Namespace, within: Condition): void {
    const { crate } = item.context.scope;
    if (!item.leaf.isSelf || namespace === Namespace.Type) this.alongPath(item, namespace, within);
    let failing = this.narrow(within, importFailure(item), crate);
    // `use generated::table; use table::*;` is no failure, and whether the macro may be in there has been decided.
    if (this.globbed !== undefined && crate.lookup.resolve(importQuery(item, namespace, ALWAYS)).bindings.length === 0)
      failing = this.crate.bdd.without(failing, this.mayBeGenerated);
    if (failing === NEVER) return;
    if (crate !== this.crate) {
      // A dependency that builds has no failing import, so we have missed something there.
      if (this.globbed === undefined || this.suppliers.mayHide(crate, this.globbed)) this.excuse(failing);
      return;
    }
    this.failedImports.set(item, this.crate.bdd.or(this.failedImports.get(item) ?? NEVER, failing));
    if (namespace === Namespace.Type && this.isMacro) this.failedPrefixes.add(item);
  }

  private alongPath(item: Import, namespace: Namespace, outer: Condition): void {
    const within = this.unvisited(item, namespace, outer);
    if (within === NEVER || item.leaf.path.segments.length === 0) return;
    const { crate } = item.context.scope;
    const query = importQuery(item, namespace);
    this.gaps(crate, query, crate.lookup.resolve(query).gaps, within);
  }

  /** `isExporter`: only a `#[macro_export]` from the scope would do. */
  private amongOpaqueSources(
    scope: Scope,
    name: Name,
    namespace: Namespace,
    counts: (opaque: Call | UnreadCode) => boolean,
    within: Condition,
    isExporter = false,
  ): void {
    for (const opaque of scope.opaqueSources ?? []) {
      const condition = this.narrow(
        within,
        (opaque.type === 'call' ? opaque.emitsUnder : undefined) ?? opaque.context.condition,
        scope.crate,
      );
      if (this.crate.bdd.implies(condition, this.unknown) || !counts(opaque)) continue;
      if (!this.maySupply(opaque, name, namespace, isExporter, condition)) continue;
      this.excuse(condition);
      if (scope.crate !== this.crate) this.limit ??= limitBehind(opaque);
    }
  }

  private maySupply(
    opaque: Call | UnreadCode,
    name: Name,
    namespace: Namespace,
    isExporter: boolean,
    condition: Condition,
  ): boolean {
    const { globbed, suppliers } = this;
    if (namespace === Namespace.Macro) return suppliers.maySupply(opaque, name, namespace, isExporter);
    if (!this.isMacro) return true;
    if (globbed === undefined) return suppliers.maySupply(opaque, name, namespace, isExporter);
    if (opaque.type === 'call' && opaque.mayEmit !== 'anything') return false;
    // In a dependency, a derive that happens to be near must not explain away an import that we failed to follow.
    if (opaque.type === 'unread-code' || opaque.kind === 'bang' || opaque.context.scope.crate === this.crate)
      this.mayBeGenerated = this.crate.bdd.or(this.mayBeGenerated, condition);
    return suppliers.maySupplyToGlob(opaque, globbed);
  }

  private excuse(condition: Condition): void {
    this.unknown = this.crate.bdd.or(this.unknown, condition);
  }

  /** `condition` is in the terms of the crate `from`. */
  private narrow(within: Condition, condition: Condition, from: Crate): Condition {
    return this.crate.bdd.and(within, from === this.crate ? condition : this.crate.externs.translate(condition));
  }

  /** The part of `within` for which the question has not been put to the scope or import before. */
  private unvisited(asked: Scope | Import, question: number, within: Condition): Condition {
    const { bdd } = this.crate;
    const covered = memoize(this.visited, asked, () => new Map<number, Condition>());
    const key = question + (this.globbed ?? 0) * GLOBBED_STRIDE;
    const before = covered.get(key) ?? NEVER;
    covered.set(key, bdd.or(before, within));
    return before === TOO_COMPLEX ? NEVER : bdd.without(within, before);
  }
}
