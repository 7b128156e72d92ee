/**
 * Why a lookup found nothing: something we cannot see may supply the name, an import on the way has failed, or the
 * name is really not there.
 *
 * Invariant: only what could in fact have put the name there excuses it. A name whose definition we can see is excused
 * only by something that mentions it, or that we cannot read at all.
 */
import { memoize } from '../cargo/memoize.js';
import { ALWAYS, NEVER, type Condition } from '../cfg/bdd.js';
import { LIMITS } from '../syntax/limits.js';
import type { Name } from '../syntax/names.js';
import { lastWord } from '../syntax/paths.js';
import { nameOf } from '../syntax/tokens.js';
import type { Crate } from './crate.js';
import { isDefinedAnywhere } from './inventory.js';
import { importQuery, type Gap, type Query, type Resolution } from './lookup.js';
import { mayDeclare } from './mentions.js';
import { Namespace, NAMESPACES, type Call, type Hole, type Import, type Site, type Target } from './model.js';
import { precedes } from './order.js';
import type { Scope } from './scope.js';

export interface GapExplanation extends Resolution {
  readonly unknown: Condition;
  /** The imports that should have supplied a segment, and where each fails. */
  readonly failedImports: ReadonlyMap<Import, Condition>;
  /** Those of them that stand for a module or a crate on the path, and not for the macro. */
  readonly failedPrefixes: ReadonlySet<Import>;
  readonly meetsMissingCrate: boolean;
}

/** `isMacro`: the last segment is known to name a macro. An import that nothing calls may mean any item. */
export function explainGaps(crate: Crate, query: Query, isMacro: boolean): GapExplanation {
  const search = new GapSearch(crate, isMacro, nameOf(lastWord(query.path).code));
  const { bindings, gaps } = crate.lookup.resolve(query);
  const unknown = crate.lookup.members.table.isTruncated ? query.condition : search.gaps(crate, query, gaps);
  const { failedImports, failedPrefixes, meetsMissingCrate, hasReadMore } = search;
  if (!hasReadMore) return { bindings, gaps, unknown, failedImports, failedPrefixes, meetsMissingCrate };
  crate.lookup.members.table.invalidate();
  crate.session.forgetLookups();
  return explainGaps(crate, query, isMacro);
}

/** Where an import names nothing in any namespace. */
export function importFailure(item: Import): Condition {
  const { bdd, lookup } = item.place.scope.crate;
  let failing = item.place.condition;
  for (const namespace of item.leaf.binding ? NAMESPACES : [Namespace.Type]) {
    if (failing === NEVER) break;
    for (const binding of lookup.members.imported(item, namespace)) failing = bdd.without(failing, binding.condition);
  }
  return failing;
}

class GapSearch {
  readonly failedImports = new Map<Import, Condition>();
  readonly failedPrefixes = new Set<Import>();
  private readonly visited = new Map<Scope | Import, Set<number>>();
  private readonly defined = new Map<number, boolean>();
  meetsMissingCrate = false;
  hasReadMore = false;
  private depth = 0;

  constructor(
    private readonly crate: Crate,
    private readonly isMacro: boolean,
    private readonly macroName: Name,
  ) {}

  /** Each method returns where the name is unknown. */
  gaps(owner: Crate, query: Query, gaps: readonly Gap[]): Condition {
    const { bdd } = this.crate;
    return bdd.any(
      gaps.map(gap => {
        const name = nameOf(gap.word.code);
        if (gap.hidden.length > 0 && bdd.implies(gap.condition, bdd.any(gap.hidden.map(binding => binding.condition))))
          return NEVER;
        return bdd.and(
          gap.condition,
          gap.container
            ? this.inContainer(gap.container, name, gap.namespace, undefined)
            : this.around(owner, query, name, gap.namespace),
        );
      }),
    );
  }

  private around(owner: Crate, { site, path, kind }: Query, name: Name, namespace: Namespace): Condition {
    const { bdd } = this.crate;
    // A lone file may be compiled with any `--extern`.
    if (namespace === Namespace.Type && owner.owner.manifestPath === undefined) return ALWAYS;
    let unknown = NEVER;
    if (path.root) return unknown;
    const readsScopes = owner.model.hasPathScope || kind !== 'bang';
    for (
      let scope: Scope | undefined = site.place.scope;
      scope && readsScopes;
      scope = scope.kind === 'module' ? undefined : scope.parent
    ) {
      unknown = bdd.or(unknown, this.inContainer(scope, name, namespace, site));
    }
    if (namespace !== Namespace.Macro) return unknown;
    for (
      let scope: Scope | undefined = site.place.scope;
      scope && kind !== 'derive' && kind !== 'attribute';
      scope = scope.parent
    ) {
      unknown = bdd.or(unknown, this.textually(scope, name, site));
    }
    for (const { subject, names, condition } of owner.lookup.lexical.preludeUses) {
      if (subject.type !== 'extern-crate' || (names && !names.some(listed => listed.as === name))) continue;
      for (const { target } of owner.lookup.members.declaredBy(subject, Namespace.Type)) {
        unknown = bdd.or(unknown, bdd.and(condition, this.inContainer(target, name, namespace, undefined)));
      }
    }
    return unknown;
  }

  /** What precedes the site in the scope, or escapes into it. */
  private textually(scope: Scope, name: Name, site: Site): Condition {
    const { bdd } = this.crate;
    let unknown = this.hidden(scope, name, Namespace.Macro, hider => precedes(hider, site));
    for (const child of scope.escapingChildren) unknown = bdd.or(unknown, this.textually(child, name, site));
    return unknown;
  }

  /** `site` is given when the name is looked up bare from inside the container. */
  private inContainer(container: Target, name: Name, namespace: Namespace, site: Site | undefined): Condition {
    if (container.type === 'missing-crate') {
      this.meetsMissingCrate = true;
      return ALWAYS;
    }
    if (container.type !== 'scope' || !this.isFirstVisit(container, name * 3 + namespace)) return NEVER;
    if (this.depth >= LIMITS.importChain) return ALWAYS;
    this.depth++;
    const { bdd } = this.crate;
    const { crate, globs } = container;
    // A derive or an attribute further down could import the name, but a typo is far likelier.
    const counts = (hider: Call | Hole): boolean =>
      !site || namespace !== Namespace.Macro || hider.type === 'hole' || hider.kind === 'bang' || precedes(hider, site);
    let unknown = this.hidden(container, name, namespace, counts);
    if (container === crate.root && namespace === Namespace.Macro) {
      if (!this.isMacro || crate.lookup.members.of(container, name, namespace).length > 0)
        crate.unread.wantExport(name);
      else if (crate !== this.crate && !this.isDefined(name, false)) crate.unread.wantAll();
      else crate.unread.wantAllIfMentioned(name);
      for (const module of crate.modules.slice(1))
        unknown = bdd.or(unknown, this.hidden(module, name, namespace, counts));
    }
    for (const declaration of container.declared(name)) {
      if (declaration.type === 'import' && declaration !== site)
        unknown = bdd.or(unknown, this.throughImport(declaration, namespace));
    }
    for (const glob of globs) {
      unknown = bdd.or(unknown, this.unknownIn(glob, Namespace.Type));
      for (const { target, condition } of crate.lookup.members.imported(glob, Namespace.Type)) {
        // The table does not list the standard library's other items.
        const isUnlisted =
          !this.isMacro &&
          namespace !== Namespace.Macro &&
          (target.type === 'std-module' || target.type === 'external');
        unknown = bdd.or(
          unknown,
          bdd.and(condition, isUnlisted ? ALWAYS : this.inContainer(target, name, namespace, undefined)),
        );
      }
    }
    if (crate.catchUp()) this.hasReadMore = true;
    this.depth--;
    return crate === this.crate ? unknown : this.crate.externs.translate(unknown);
  }

  private throughImport(item: Import, namespace: Namespace): Condition {
    const unknown = item.leaf.isSelf && namespace !== Namespace.Type ? NEVER : this.unknownIn(item, namespace);
    const failing = this.crate.bdd.without(importFailure(item), unknown);
    if (failing === NEVER) return unknown;
    // A dependency that builds has no failing import, so we have missed something there.
    if (item.place.scope.crate !== this.crate) return this.crate.bdd.or(unknown, failing);
    this.failedImports.set(item, failing);
    if (namespace === Namespace.Type && this.isMacro) this.failedPrefixes.add(item);
    return unknown;
  }

  private unknownIn(item: Import, namespace: Namespace): Condition {
    if (!this.isFirstVisit(item, namespace)) return NEVER;
    const { crate } = item.place.scope;
    const query = importQuery(item, namespace);
    return this.gaps(crate, query, crate.lookup.resolve(query).gaps);
  }

  private hidden(scope: Scope, name: Name, namespace: Namespace, counts: (hider: Call | Hole) => boolean): Condition {
    const { bdd } = this.crate;
    let unknown = NEVER;
    for (const hider of scope.hiders ?? []) {
      const { condition } = hider.place;
      if (!bdd.implies(condition, unknown) && counts(hider) && this.maySupply(hider, name, namespace))
        unknown = bdd.or(unknown, condition);
    }
    return unknown;
  }

  private maySupply(hider: Call | Hole, name: Name, namespace: Namespace): boolean {
    if (hider.type === 'hole' || (namespace !== Namespace.Macro && !this.isMacro)) return true;
    if (hider.hides !== 'anything') return false;
    const isOwn = hider.place.scope.crate === this.crate;
    // On the way to a macro that we can see, a missing module is as plain a fault as a missing macro.
    const sought = namespace === Namespace.Macro ? name : this.macroName;
    return (
      mayDeclare(hider, name) ||
      !(hider.place.scope.crate.definitionsByName.has(sought) || this.isDefined(sought, isOwn))
    );
  }

  private isDefined(name: Name, countsReexports: boolean): boolean {
    return memoize(this.defined, 2 * name + Number(countsReexports), () =>
      isDefinedAnywhere(this.crate, name, countsReexports),
    );
  }

  private isFirstVisit(place: Scope | Import, key: number): boolean {
    const keys = this.visited.get(place) ?? new Set();
    this.visited.set(place, keys);
    return keys.size < keys.add(key).size;
  }
}
