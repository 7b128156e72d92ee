/**
 * Resolves a path at a site, in all configurations at once.
 *
 * Invariant: the bindings of a resolution have conditions that exclude one another, and with its gaps they cover the
 * condition that was asked about.
 */
import { cachesByOwner, memoize } from '../../base/memoize.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { isPathKeyword, T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare, type Path, type Ident } from '../../syntax/paths.js';
import { codeOf, Kind, kindOf, nameOf } from '../../syntax/tokens.js';
import { bind, isMacro, narrow, NO_BINDINGS } from '../bindings.js';
import type { Crate } from '../crate.js';
import { isOnlyInStd, platformTokens } from '../externs/std-items.js';
import { EXTERNAL_ITEM, stdMember } from '../externs/std.js';
import { answers } from '../macro-rules.js';
import { isAtLeastAsVisible, isVisibleFrom, type Scope } from '../scope.js';
import type { Binding, Call, Implicit, Import, MacroKind, Site, Entity } from '../types.js';
import { Lexical, type LevelVisitor } from './lexical.js';
import { Members, STD_MEMBER } from './members.js';
import { walkToEnd } from './segments.js';

export interface Query {
  readonly site: Site;
  readonly path: Path;
  readonly namespace: Namespace;
  readonly condition: Condition;
  /** For a call. */
  readonly kind?: MacroKind;
  /** For an import, whose path starts at the crate root in edition 2015. */
  readonly import?: Import;
}

export interface Resolution {
  readonly bindings: readonly Binding[];
  readonly gaps: readonly Gap[];
}

/** Where a segment means nothing. */
export interface Gap {
  readonly ident: Ident;
  readonly namespace: Namespace;
  readonly condition: Condition;
  /** What it was looked up in; `undefined` for the scopes and preludes around the site. */
  readonly container: Entity | undefined;
  /** What is there, but not visible from the site. */
  readonly inaccessible: readonly Binding[];
}

const standardItemsIn = cachesByOwner<Entity, Name, boolean>();

const PATH_KEYWORD: Implicit = { type: 'path-keyword' };
const PRIVATE_HELPER: Implicit = { type: 'private-helper' };

export class Lookup {
  readonly members: Members;
  readonly lexical: Lexical;

  constructor(private readonly crate: Crate) {
    this.members = new Members(crate, (item, namespace) => this.resolve(importQuery(item, namespace)).bindings);
    this.lexical = new Lexical(crate, this.members);
  }

  /** The query that a call stands for: under `local_inner_macros` a bare name means `$crate::name`. */
  callQuery(call: Call, condition: Condition): Query {
    let { path } = call;
    const from = call.kind === 'bang' && isBare(path) ? this.crate.transcriberOf(path.segments[0]) : undefined;
    if (from?.hasLocalInnerMacros) path = fromCrateRoot(from.crate, path.segments);
    return { site: call, path, namespace: Namespace.Macro, condition, kind: call.kind };
  }

  resolve(query: Query): Resolution {
    const [first] = query.path.segments;
    const from = query.path.segments.length > 0 ? this.crate.transcriberOf(first) : undefined;
    if (from?.form !== 'item') return new PathWalk(this.crate, query).run();
    // A `macro` item resolves its body where it is defined. What its own expansion declares lies at the call.
    const { bindings } = new PathWalk(from.crate, { ...query, site: from, path: withoutMarks(query.path) }).run();
    const condition = bindings.reduce(
      (rest, binding) => this.crate.bdd.without(rest, binding.condition),
      query.condition,
    );
    const atCall = new PathWalk(this.crate, { ...query, condition }).run();
    return { bindings: [...bindings, ...atCall.bindings], gaps: atCall.gaps };
  }

  /** Textual scope alone, which is complete as soon as the walk reaches the call. */
  resolveTextually(call: Call): readonly Binding[] {
    const [ident] = call.path.segments;
    if (call.kind !== 'bang' || !isBare(call.path) || !this.crate.definitionsByName.has(nameOf(ident.code)))
      return NO_BINDINGS;
    const from = this.crate.transcriberOf(ident);
    if (from && (from.hasLocalInnerMacros || from.form === 'item')) return NO_BINDINGS;
    const winners = new Winners(this.crate, call.remaining);
    this.lexical.visitTextual(call, nameOf(ident.code), winners.take);
    return winners.bindings;
  }
}

export function importQuery(item: Import, namespace: Namespace, condition: Condition = item.context.condition): Query {
  return { site: item, path: item.leaf.path, namespace, condition, import: item };
}

/** `$crate::` of that crate, and then the segments. */
export function fromCrateRoot({ number }: Crate, segments: readonly Ident[]): Path {
  return { root: undefined, segments: [{ ...segments[0], code: codeOf(Kind.DollarCrate, number) }, ...segments] };
}

/** Marks are numbered by crate, so tokens of one crate's macro must lose theirs before another crate looks them up. */
export function withoutMarks({ root, segments }: Path): Path {
  return { root: root && { ...root, mark: 0 }, segments: segments.map(ident => ({ ...ident, mark: 0 })) };
}

/** What `crate`, `$crate`, `self` or `super` means at the start of a path that `crate` looks up. */
export function moduleNamed({ code }: Ident, { module }: Scope, crate: Crate): Scope | undefined {
  if (kindOf(code) === Kind.DollarCrate) return (crate.session.libraryNumbered(nameOf(code)) ?? crate).root;
  return code === T.crate ? crate.root : code === T.self ? module : module.parent?.module;
}

/** Gives each configuration to the first binding that holds in it. */
class Winners {
  bindings: readonly Binding[] = NO_BINDINGS;
  private guesses: Binding[] | undefined;

  constructor(
    private readonly crate: Crate,
    public remaining: Condition,
    private readonly qualifier?: Binding,
  ) {}

  readonly take = (level: readonly Binding[]): boolean => {
    for (const binding of level.length > 1 ? widestFirst(level) : level) {
      if (binding.entity === EXTERNAL_ITEM) (this.guesses ??= []).push(binding);
      else this.award(binding);
    }
    return this.remaining === NEVER;
  };

  /** An item of the standard library is only guessed to be in a namespace, so it gets what nothing else claims. */
  finish(): void {
    for (const guess of this.guesses ?? NO_BINDINGS) this.award(guess);
  }

  private award(binding: Binding): void {
    const { bdd } = this.crate;
    const condition = bdd.and(this.remaining, binding.condition);
    if (condition === NEVER) return;
    const won = narrow(binding, condition, this.qualifier);
    this.bindings = this.bindings.length === 0 ? [won] : [...this.bindings, won];
    this.remaining = condition === this.remaining ? NEVER : bdd.without(this.remaining, binding.condition);
  }
}

/** Any name is taken to exist in the standard library, except `std::os::unix` on Windows, or `core::fs`. */
export function mayBeStandardItem(container: Entity, name: Name): boolean {
  if (container.type !== 'std-module') return container.type === 'external';
  return memoize(standardItemsIn(container), name, () => {
    const module = stdMember(container, name, Namespace.Type);
    return module?.type === 'std-module' ? !platformTokens(module) : !isOnlyInStd(container, name);
  });
}

/** Of two routes to one target, rustc keeps the more visible. */
function widestFirst(level: readonly Binding[]): readonly Binding[] {
  const [{ visibility }] = level;
  if (level.every(binding => binding.visibility === visibility)) return level;
  const isOutdone = (binding: Binding): boolean =>
    level.some(other => other.entity === binding.entity && !isAtLeastAsVisible(binding.visibility, other.visibility));
  return level.some(isOutdone) ? [...level.filter(binding => !isOutdone(binding)), ...level.filter(isOutdone)] : level;
}

class PathWalk {
  private readonly gaps: Gap[] = [];
  private readonly scope: Scope;

  constructor(
    private readonly crate: Crate,
    private readonly query: Query,
  ) {
    this.scope = query.site.context.scope;
  }

  run(): Resolution {
    const { segments } = this.query.path;
    if (this.query.condition === NEVER) return { bindings: NO_BINDINGS, gaps: [] };
    if (segments.length === 0) return { bindings: [this.keyword(this.crate.root, this.query.condition)], gaps: [] };
    const bindings = walkToEnd(this.first(segments[0], this.namespaceAt(0)), 1, segments.length, (container, at) =>
      this.next(container, segments[at], this.namespaceAt(at)),
    );
    return { bindings, gaps: this.gaps };
  }

  private namespaceAt(index: number): Namespace {
    return index === this.query.path.segments.length - 1 ? this.query.namespace : Namespace.Type;
  }

  private first(ident: Ident, namespace: Namespace): readonly Binding[] {
    const { crate, query, scope } = this;
    const { lexical } = crate.lookup;
    const { condition, path } = query;
    const name = nameOf(ident.code);
    if (isPathKeyword(ident.code)) {
      const module = namespace === Namespace.Type ? moduleNamed(ident, scope, crate) : undefined;
      return module ? [this.keyword(module, condition)] : this.gap(ident, namespace, condition, EXTERNAL_ITEM);
    }
    const winners = new Winners(crate, condition);
    const startsAtRoot =
      crate.editionOf(path.root ?? ident) === 2015 && (path.root !== undefined || query.import !== undefined);
    if (startsAtRoot) {
      // Code of a later edition has no `extern crate` items for an older macro's paths to find.
      const isCrate =
        namespace === Namespace.Type &&
        crate.target.edition > 2015 &&
        crate.lookup.members.lookup(crate.root, name, namespace).length === 0;
      if (!isCrate) return this.next(this.keyword(crate.root, condition), ident, namespace);
      lexical.visitExternPrelude(name, winners.take);
    } else if (namespace === Namespace.Macro && !path.root) {
      if (!winners.take(this.privateHelpers(ident)))
        lexical.visitMacros(query.site, name, query.kind, query.import, winners.take);
    } else if (path.root || !lexical.visitScopes(scope, name, namespace, query.import, winners.take, condition)) {
      // `#[no_implicit_prelude]` takes the crates away too, unless the path starts with `::`.
      const kept = path.root ? ALWAYS : crate.bdd.not(scope.withoutPrelude);
      const take: LevelVisitor = level =>
        winners.take(
          kept === ALWAYS ? level : level.map(binding => narrow(binding, crate.bdd.and(binding.condition, kept))),
        );
      const isTaken = namespace === Namespace.Type && lexical.visitExternPrelude(name, take);
      if (!isTaken && !path.root) lexical.visitStdItems(scope, name, namespace, winners.take);
    }
    winners.finish();
    this.gap(ident, namespace, winners.remaining, undefined);
    return this.ofRightKind(winners.bindings, ident, namespace, undefined);
  }

  private next(container: Binding, ident: Ident, namespace: Namespace): readonly Binding[] {
    const { crate, query, scope } = this;
    const { entity, condition } = container;
    const name = nameOf(ident.code);
    if (ident.code === T.super && namespace === Namespace.Type) {
      const parent = entity.type === 'scope' ? entity.parent?.module : undefined;
      return parent ? [this.keyword(parent, condition)] : this.gap(ident, namespace, condition, EXTERNAL_ITEM);
    }
    if (query.kind === 'bang' && namespace === Namespace.Macro && !this.allowsPath(ident))
      return this.gap(ident, namespace, condition, EXTERNAL_ITEM);
    const { members } = crate.lookup;
    const findsItself = query.import && entity === scope && scope.declared(name).includes(query.import);
    const found = findsItself
      ? members.lookupIgnoring(query.import, scope, name, namespace)
      : members.lookupUnder(entity, name, namespace, condition);
    const winners = new Winners(crate, condition, container);
    winners.take(found.filter(binding => isVisibleFrom(binding.visibility, scope)));
    if (namespace !== Namespace.Macro && mayBeStandardItem(entity, name))
      winners.take([bind(EXTERNAL_ITEM, condition, undefined, STD_MEMBER)]);
    winners.finish();
    if (winners.remaining !== NEVER) {
      const inaccessible = found.filter(binding => crate.bdd.and(binding.condition, winners.remaining) !== NEVER);
      this.gaps.push({ ident, namespace, condition: winners.remaining, container: entity, inaccessible });
    }
    return this.ofRightKind(winners.bindings, ident, namespace, entity);
  }

  /** Under the textual model nothing has a path; a dependency's own macros keep theirs. */
  private allowsPath(ident: Ident): boolean {
    const from = this.crate.transcriberOf(ident);
    return this.crate.model.hasPathScope || (from !== undefined && from.crate.owner !== this.crate.owner);
  }

  /** Under the textual model, `#[macro_use(helper)] macro_rules! m` lends `helper` to the expansions of `m`. */
  private privateHelpers(ident: Ident): readonly Binding[] {
    if (!this.crate.model.acceptsPre1Attributes) return NO_BINDINGS;
    const name = nameOf(ident.code);
    for (let { expansion } = this.query.site.context; expansion; expansion = expansion.parent) {
      const { definition } = expansion;
      if (!definition?.helpers.includes(name)) continue;
      const helpers = definition.crate.definitionsByName.get(name) ?? [];
      return helpers
        .map(helper => bind(helper, this.crate.externs.translate(helper.context.condition), undefined, PRIVATE_HELPER))
        .reverse();
    }
    return NO_BINDINGS;
  }

  private ofRightKind(
    bindings: readonly Binding[],
    ident: Ident,
    namespace: Namespace,
    container: Entity | undefined,
  ): readonly Binding[] {
    const { kind } = this.query;
    const fits = ({ entity }: Binding): boolean => isMacro(entity) && kind !== undefined && answers(entity, kind);
    if (kind === undefined || namespace !== Namespace.Macro || bindings.every(fits)) return bindings;
    for (const { condition } of bindings.filter(binding => !fits(binding)))
      this.gap(ident, namespace, condition, container);
    return bindings.filter(fits);
  }

  private keyword(module: Scope, condition: Condition): Binding {
    return bind(module, condition, undefined, PATH_KEYWORD);
  }

  private gap(
    ident: Ident,
    namespace: Namespace,
    condition: Condition,
    container: Entity | undefined,
  ): readonly Binding[] {
    if (condition !== NEVER) this.gaps.push({ ident, namespace, condition, container, inaccessible: NO_BINDINGS });
    return NO_BINDINGS;
  }
}
