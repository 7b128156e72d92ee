/**
 * Where a gap is no evidence against the path: something unseen may fill it, or an import on the way has failed and
 * carries the fault.
 */
import { LIMITS } from '../../base/limits.js';
import { cachesByOwner, memoize } from '../../base/memoize.js';
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition } from '../../cfg/bdd.js';
import { routeOf } from '../../resolve/bindings.js';
import type { Crate } from '../../resolve/crate.js';
import type { DependencyView } from '../../resolve/externs/externs.js';
import { isListedModule, stdItemKind } from '../../resolve/externs/std-items.js';
import { importQuery, type Gap } from '../../resolve/lookup/lookup.js';
import { isVisibleFrom, type Scope } from '../../resolve/scope.js';
import type { Binding, Call, Entity, Import, UnreadCode } from '../../resolve/types.js';
import { whereEndsCycle } from '../../resolve/unseen/gaps.js';
import { importsBeforeGap } from '../../resolve/unseen/hiding-imports.js';
import { T } from '../../syntax/codes.js';
import { intern, nameText, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { SYSROOT_CRATES } from '../../syntax/std/crates.js';
import { nameOf } from '../../syntax/tokens.js';
import type { NameUse } from '../types.js';
import { candidatesFor, queryOf, useOfImport, whereFindsPrivateItem, whereImportFails } from './lookups.js';
import { opaqueGroupsOf } from './opaque-groups.js';
import { whereCallsFail } from './unseen-names.js';

/** `defined` is where a definition in sight holds; `undefined` when there is none. */
export function whereDoubtful(use: NameUse, gap: Gap, defined: Condition | undefined): Condition {
  const search = new DoubtSearch(use.context.scope.crate, use.readCalls);
  search.gap(use, gap, defined, ALWAYS);
  search.beforeGap(use, gap);
  const { doubtful, failedImports } = search;
  const { item } = use;
  const { bdd } = use.context.scope.crate;
  const own = item?.type === 'import' ? whereAnswersForCycle(item, failedImports) : NEVER;
  return bdd.or(doubtful, bdd.without(bdd.any(failedImports.values()), own));
}

/**
 * Of imports that lead back to one another, the last. But one that finds a private item is why the others fail:
 *
 *     use util::parse;
 *     mod util { use super::parse; fn parse() {} }
 */
function whereAnswersForCycle(item: Import, failedImports: ReadonlyMap<Import, Condition>): Condition {
  const { bdd } = item.context.scope.crate;
  const inCycle = failedImports.get(item) ?? NEVER;
  if (inCycle === NEVER) return NEVER;
  return bdd.or(whereEndsCycle(item, failedImports), bdd.and(inCycle, whereFindsPrivateItem(item)));
}

/** Where, in any configuration that compiles the path, unseen code gives a sign of declaring what the gap lacks. */
export function whereUnseenCodeNames(use: NameUse, gap: Gap): Condition {
  const search = new DoubtSearch(use.context.scope.crate, use.readCalls);
  search.gap(use, { ...gap, condition: use.context.condition }, ALWAYS, ALWAYS);
  return search.doubtful;
}

/** What is being looked for. */
interface Sought {
  readonly name: Name;
  readonly namespace: Namespace;
  readonly defined: Condition | undefined;
  /** The import whose first segment it is. */
  readonly asker: NameUse['item'];
  readonly isDependency: boolean;
}

/** A dependency's module, with all that its globs lead to. libc has hundreds, and is asked about thousands of names. */
interface Survey {
  /** Where every name is in doubt, as behind a glob of a module that was left unread. */
  readonly ofAnyName: Condition;
  readonly containers: { readonly entity: Entity; readonly within: Condition; readonly importer: Scope | undefined }[];
  readonly answers: Map<string, Condition>;
}

const UNDECLARED = intern('<undeclared>');
const surveysOf = cachesByOwner<DependencyView, Scope, Map<string, Survey>>();

/** Retraces a lookup. Each method takes the condition `within` which the lookup gets that far. */
class DoubtSearch {
  doubtful: Condition = NEVER;
  readonly failedImports = new Map<Import, Condition>();
  private readonly visited = new Map<Scope | Import, Map<number, Condition>>();
  private depth = 0;

  constructor(
    private readonly crate: Crate,
    private readonly readCalls: NameUse['readCalls'],
    /** Takes what the globs lead to. */
    private readonly reached?: Survey['containers'],
  ) {}

  gap(use: NameUse, gap: Gap, defined: Condition | undefined, outer: Condition): void {
    const { container, namespace, inaccessible } = gap;
    const { scope } = use.context;
    const { crate: owner } = scope;
    const name = nameOf(gap.ident.code);
    const within = this.narrow(outer, gap.condition, owner);
    // What a procedural macro receives need not come out with the visibility that it went in with.
    for (const { step } of inaccessible)
      if ('context' in step) this.excuse(this.narrow(within, step.context.tentative, step.context.scope.crate));
    const isCrate = namespace === Namespace.Type && (container === undefined || container === owner.root);
    const isDependency = isCrate && container === undefined && owner.externs.named(name).length > 0;
    const sought = { name, namespace, defined, asker: container ? undefined : use.item, isDependency };
    if (container?.type === 'scope' && owner === this.crate && container.crate !== this.crate)
      return this.inDependency(container, sought, within, undefined);
    if (container) return this.inContainer(container, sought, within, use.item);
    if (isCrate && defined === undefined && mayHaveUnknownCrate(owner)) return this.excuse(within);
    if (isCrate && SYSROOT_CRATES.includes(nameText(name))) this.amongOpaqueSources(owner.root, sought, within);
    if (!use.path.root) for (const each of scope.upToModule()) this.inContainer(each, sought, within, use.item);
  }

  beforeGap(use: NameUse, gap: Gap): void {
    for (const item of importsBeforeGap(queryOf(use, gap.namespace, gap.condition), gap))
      this.blame(item, this.crate.bdd.and(gap.condition, whereImportFails(item)));
  }

  private inContainer(container: Entity, sought: Sought, outer: Condition, ignored?: object, importer?: Scope): void {
    if (container.type === 'missing-crate') return this.excuse(outer);
    if (container.type !== 'scope') return;
    if (container.isUnread || this.depth >= LIMITS.importChain) return this.excuse(outer);
    const open = this.crate.bdd.without(outer, this.doubtful);
    if (open === NEVER) return;
    this.depth++;
    this.amongImports(container, sought, open, ignored, importer);
    const within = this.unvisited(container, sought.name * 3 + sought.namespace, open);
    if (within !== NEVER) {
      this.reached?.push({ entity: container, within, importer });
      this.besideImports(container, sought, within, ignored);
    }
    this.depth--;
  }

  private amongImports(scope: Scope, sought: Sought, within: Condition, ignored?: object, importer?: Scope): void {
    for (const item of scope.declared(sought.name)) {
      if (item.type !== 'import' || item === ignored || (importer && !isVisibleFrom(item.visibility, importer)))
        continue;
      this.blame(item, this.narrow(within, whereImportFails(item), scope.crate));
      if (item.leaf.isSelf) continue;
      // That it finds a private item is reason enough.
      const explained = scope.crate === this.crate ? whereFindsPrivateItem(item) : NEVER;
      this.alongPath(item, sought.namespace, this.crate.bdd.without(within, explained));
    }
  }

  private besideImports(container: Scope, sought: Sought, within: Condition, ignored: object | undefined): void {
    const { owner, session } = this.crate;
    const home = container.crate.owner;
    // With no lock file a dependency is whichever release is on this machine, and cargo would take the newest.
    if (home !== owner && session.graph.isGuessed(owner, home)) {
      session.absent.set(home.name, 'not-fetched');
      return this.excuse(within);
    }
    const tentative = (container.start ?? container.declaration)?.context.tentative ?? NEVER;
    this.excuse(this.narrow(within, tentative, container.crate));
    this.amongUnseenItems(container, sought, within);
    for (const glob of container.globs) if (glob !== ignored) this.throughGlob(glob, sought, within);
  }

  private amongUnseenItems(scope: Scope, sought: Sought, within: Condition): void {
    if (scope.kind === 'enum' && hasAssociatedItem(scope.crate, sought.name)) this.excuse(within);
    // A call whose macro is missing has the finding, whatever it would have declared.
    if (sought.defined === undefined) this.excuse(this.narrow(within, whereCallsFail(scope), scope.crate));
    this.amongOpaqueSources(scope, sought, within);
  }

  private throughGlob(glob: Import, sought: Sought, within: Condition): void {
    const { scope } = glob.context;
    const { lookup } = scope.crate;
    const { name, namespace, defined, asker } = sought;
    if (this.crate.bdd.implies(within, this.doubtful)) return;
    const containers = lookup.members.imported(glob, Namespace.Type);
    const failing = this.narrow(within, whereImportFails(glob), scope.crate);
    if (failing !== NEVER) {
      // `mod m { pub use super::*; }` only hands the scope's own names back to `use m::*`.
      const isFromElsewhere = (binding: Binding): boolean =>
        routeOf(binding).every(step => !('context' in step) || step.context.scope !== scope);
      // Two globs that fail must not each leave the fault to the other.
      const isToBlame =
        defined === undefined
          ? asker === undefined
          : containers.some(({ entity }) => lookup.members.lookup(entity, name, namespace).some(isFromElsewhere));
      if (isToBlame || scope.crate !== this.crate) this.excuse(failing);
      else this.alongPath(glob, Namespace.Type, failing);
    }
    for (const { entity, condition } of containers) {
      const reached = this.narrow(within, condition, scope.crate);
      if (reached === NEVER) continue;
      if (entity.type === 'scope' && scope.crate === this.crate && entity.crate !== this.crate)
        this.inDependency(entity, sought, reached, scope);
      else if (entity.type === 'scope' || entity.type === 'missing-crate')
        this.inContainer(entity, { ...sought, asker: undefined }, reached, undefined, scope);
      else if (mayBeInStandardGlob(entity, sought)) this.excuse(reached);
      else this.reached?.push({ entity, within: reached, importer: scope });
    }
  }

  /** Every example starts with `use engine::prelude::*`, or names `libc::stat`, and gets the same answer. */
  private inDependency(module: Scope, sought: Sought, within: Condition, importer: Scope | undefined): void {
    const { crate } = this;
    const { bdd } = crate;
    const { name, namespace, defined, isDependency } = sought;
    const byModule = surveysOf(crate.externs.view);
    const known = memoize(byModule, module, () => new Map<string, Survey>());
    const { ofAnyName, containers, answers } = memoize(known, `${isDependency} ${!importer}`, () => {
      const reached: Survey['containers'] = [];
      const search = new DoubtSearch(crate, undefined, reached);
      const anyName = { name: UNDECLARED, namespace, defined: ALWAYS, isDependency, asker: undefined };
      search.inContainer(module, anyName, ALWAYS, undefined, importer);
      return { ofAnyName: search.doubtful, containers: reached, answers: new Map() };
    });
    if (bdd.implies(within, ofAnyName)) return this.excuse(within);
    const doubtful = memoize(answers, `${name} ${namespace} ${defined}`, () => {
      const search = new DoubtSearch(crate, undefined);
      search.doubtful = ofAnyName;
      for (const each of containers) {
        if (each.entity.type === 'scope') {
          search.amongImports(each.entity, { ...sought, asker: undefined }, each.within, undefined, each.importer);
          search.amongUnseenItems(each.entity, sought, each.within);
        } else if (mayBeInStandardGlob(each.entity, sought)) search.excuse(each.within);
      }
      return search.doubtful;
    });
    this.excuse(bdd.and(within, doubtful));
  }

  private alongPath(item: Import, namespace: Namespace, outer: Condition): void {
    const within = this.unvisited(item, namespace, outer);
    if (within === NEVER || item.leaf.path.segments.length === 0) return;
    const { bdd, lookup } = item.context.scope.crate;
    const use = useOfImport(item);
    for (const gap of lookup.resolve(importQuery(item, namespace)).gaps) {
      const candidates = candidatesFor(use, gap).map(({ condition }) => condition);
      const defined = this.narrow(ALWAYS, bdd.any(candidates), item.context.scope.crate);
      this.gap(use, gap, candidates.length > 0 ? defined : undefined, within);
    }
  }

  private amongOpaqueSources(scope: Scope, { name, defined, isDependency }: Sought, within: Condition): void {
    const { bdd } = this.crate;
    // No expansion brings back a dependency that the manifest leaves out.
    const counts = (opaque: Call | UnreadCode): boolean =>
      opaque.type !== 'call' || !(isDependency || this.readCalls?.has(opaque));
    for (const group of opaqueGroupsOf(scope)) {
      const isFallback = (): boolean => this.narrow(defined ?? NEVER, group.condition, scope.crate) === NEVER;
      if (!group.mayDeclare(name, defined !== undefined, isFallback, counts)) continue;
      this.excuse(this.narrow(within, group.condition, scope.crate));
      if (bdd.implies(within, this.doubtful)) return;
    }
  }

  /** A dependency that builds has no failing import, so there we have missed something. */
  private blame(item: Import, failing: Condition): void {
    if (item.context.scope.crate !== this.crate) this.excuse(failing);
    else if (failing !== NEVER)
      this.failedImports.set(item, this.crate.bdd.or(this.failedImports.get(item) ?? NEVER, failing));
  }

  private excuse(condition: Condition): void {
    this.doubtful = this.crate.bdd.or(this.doubtful, condition);
  }

  /** `condition` is in the terms of the crate `from`. */
  private narrow(within: Condition, condition: Condition, from: Crate): Condition {
    return this.crate.bdd.and(within, from === this.crate ? condition : this.crate.externs.translate(condition));
  }

  /** The part of `within` for which the question has not been put to the scope or import before. */
  private unvisited(asked: Scope | Import, question: number, within: Condition): Condition {
    const { bdd } = this.crate;
    const covered = memoize(this.visited, asked, () => new Map<number, Condition>());
    const before = covered.get(question) ?? NEVER;
    covered.set(question, bdd.or(before, within));
    return before === TOO_COMPLEX ? NEVER : bdd.without(within, before);
  }
}

/** `use Ordering::*` brings variants, and a newer toolchain has more than the table. */
function mayBeInStandardGlob(container: Entity, { name, defined, isDependency }: Sought): boolean {
  if (isDependency) return false;
  if (container.type !== 'std-module') return /^\p{Lu}/u.test(nameText(name));
  if (stdItemKind(container, name)) return true;
  return defined === undefined || !isListedModule(container);
}

/** A lone file may be compiled with any `--extern`, and a library need not be named after its package. */
function mayHaveUnknownCrate({ owner, externs, session }: Crate): boolean {
  return (
    owner.manifestPath === undefined ||
    externs.dependencies.some(entry => !entry.isRenamed && !session.graph.locate(owner, entry))
  );
}

/** `#[cfg(not(feature = "webp"))] impl Format { const Webp: Format = Format::Png; }` stands in for a variant. */
function hasAssociatedItem({ files }: Crate, name: Name): boolean {
  return [...files.keys()].some(({ tokens }) =>
    [T.const, T.fn].some(keyword =>
      tokens.indicesOf(keyword).some(index => tokens.isIdentifier(index + 1) && tokens.name(index + 1) === name),
    ),
  );
}
