/**
 * What the author of a macro meant by the start of a path, whatever a caller will make of it.
 *
 * A bare name means what it means beside the definition; failing that, at the crate root; failing that, the one public
 * item of that name. Invariant: a name that the crate has only under `cfg(test)` means nothing.
 */
import { cachesByOwner, memoize } from '../../base/memoize.js';
import { crateNameOf } from '../../cargo/types.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { bind, isMacro } from '../../resolve/bindings.js';
import type { Crate } from '../../resolve/crate.js';
import { STD_PRELUDE, stdModule } from '../../resolve/externs/std.js';
import { hasPublicRoute, modulesDeclaringPublic } from '../../resolve/find-path/from-outside.js';
import type { Scope } from '../../resolve/scope.js';
import type { Binding, Macro, MacroDefinition } from '../../resolve/types.js';
import { isPlaceholder } from '../../syntax/body/placeholders.js';
import { namespacesAt } from '../../syntax/body/types.js';
import { T } from '../../syntax/codes.js';
import { intern, nameText, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare, identText } from '../../syntax/paths.js';
import { Kind, kindOf, nameOf } from '../../syntax/tokens.js';
import type { PathUse } from '../types.js';
import { isPrimitive, preludePathOf } from './prelude.js';
import { followPath, homeOf, membersOf, type ResolvedSegments } from './resolved-segments.js';

/** `inner` is a bare call under `local_inner_macros`; `root` is `::x`, or an import of edition 2015. */
export type Anchor = '$crate' | 'inner' | 'crate' | 'self' | 'super' | 'own-name' | 'root';

export type PathStart =
  /** The segments from `first` on are looked up in `module`. */
  | { readonly kind: 'anchored'; readonly anchor: Anchor; readonly module: Scope; readonly first: number }
  /** `isGuess`: it is in scope neither beside the definition nor at the root. */
  | { readonly kind: 'bare'; readonly bindings: readonly Binding[]; readonly isGuess: boolean }
  /** A dependency, or a crate of the standard library. */
  | { readonly kind: 'crate'; readonly name: string }
  | { readonly kind: 'prelude' };

export interface Callee {
  readonly macro: Macro;
  readonly condition: Condition;
}

/** `undefined` when the expansion declares the name, or the caller is to supply it. */
export function pathStartOf(crate: Crate, use: PathUse): PathStart | undefined {
  const { path, author, at } = use;
  const [{ code }] = path.segments;
  const home = author.crate;
  const anchored = (anchor: Anchor, module: Scope, first: number): PathStart => ({
    kind: 'anchored',
    anchor,
    module,
    first,
  });
  if (isPlaceholder(code)) return undefined;
  if (kindOf(code) === Kind.DollarCrate)
    return anchored('$crate', (crate.session.libraryNumbered(nameOf(code)) ?? crate).root, 1);
  if (code === T.crate) return anchored('crate', home.root, 1);
  if (code === T.self || code === T.super) return relativeStart(use);
  if (use.role === 'bang' && isBare(path) && author.hasLocalInnerMacros) return anchored('inner', home.root, 0);
  const name = nameOf(code);
  const startsAtRoot = path.root !== undefined || (use.isImport && author.edition === 2015);
  if (!startsAtRoot && at.rib.find(name, namespacesAt(use, 0), use)) return undefined;
  const mayBeCrate = path.segments.length > 1 || use.isImport;
  const text = nameText(name);
  if (mayBeCrate && (text === 'std' || text === 'core') && !meansOwnModule(crate, use))
    return { kind: 'crate', name: text };
  if (startsAtRoot) {
    const isOwn = home.root
      .declared(name)
      .some(item => item.type === 'item' && item.namespaces.includes(Namespace.Type));
    const external = isOwn && author.edition === 2015 ? undefined : crateNamed(home, name);
    return external ?? anchored('root', home.root, 0);
  }
  if (isPrimitive(name)) return undefined;
  const external = mayBeCrate ? crateNamed(home, name) : undefined;
  if (external && !author.context.scope.declared(name).some(({ type }) => type === 'item')) return external;
  return bareStart(crate, use, name);
}

/** What each segment means, from the first that names something. */
export function resolveSegments(crate: Crate, use: PathUse, pathStart: PathStart): ResolvedSegments {
  if (pathStart.kind === 'anchored') return followPath(crate, use, [pathStart.module], pathStart.first);
  if (pathStart.kind === 'bare')
    return followPath(
      crate,
      use,
      pathStart.bindings.map(({ entity }) => entity),
      1,
      pathStart.bindings,
    );
  const std = pathStart.kind === 'crate' ? stdModule(pathStart.name) : undefined;
  const loaded = pathStart.kind === 'crate' && !std ? use.author.crate.externs.named(intern(pathStart.name)) : [];
  return followPath(crate, use, std ? [std] : loaded.map(({ entity }) => entity), 1);
}

/** The macros that a call is meant to expand. */
export function calleesOf(crate: Crate, written: PathUse): Callee[] {
  const use = throughImports(written);
  const pathStart = pathStartOf(crate, use);
  const { condition } = use.at;
  const builtin = isBare(use.path) ? STD_PRELUDE.get(nameOf(use.path.segments[0].code)) : undefined;
  const resolved = pathStart && pathStart.kind !== 'prelude' ? resolveSegments(crate, use, pathStart) : undefined;
  const callees = new Map<Macro, Condition>();
  for (const binding of resolved?.isComplete ? (resolved.steps.at(-1) ?? []) : []) {
    if (isMacro(binding.entity) && binding.entity.kind === 'bang')
      callees.set(
        binding.entity,
        crate.bdd.or(callees.get(binding.entity) ?? NEVER, crate.bdd.and(condition, binding.condition)),
      );
  }
  if (callees.size === 0 && builtin) return [{ macro: builtin, condition }];
  return [...callees].map(([macro, where]) => ({ macro, condition: where }));
}

/** The path with the expansion's own imports written out. */
export function throughImports(written: PathUse): PathUse {
  let use = written;
  const seen = new Set<PathUse>();
  for (let asker = written; !use.path.root;) {
    const [first, ...rest] = use.path.segments;
    const source = use.at.rib.find(nameOf(first.code), namespacesAt(use, 0), asker)?.source;
    if (!source || seen.has(source)) break;
    seen.add((asker = source));
    const path = { root: source.path.root, segments: [...source.path.segments, ...rest] };
    use = { ...use, path, author: source.author, at: { ...use.at, rib: source.at.rib } };
  }
  return use;
}

const namesakesOf = cachesByOwner<Crate, string, readonly Binding[]>();

/** The crate's own public items that have the name of the path's first segment, in whatever module. */
export function publicItemsNamed(crate: Crate, use: PathUse): readonly Binding[] {
  const name = nameOf(use.path.segments[0].code);
  const modules = modulesDeclaringPublic(crate, name);
  if (modules.length === 0) return [];
  // A generated crate may have one name in hundreds of modules, and in as many macros.
  const key = [name, use.path.segments.length === 1 && use.role, use.at.condition].join();
  return memoize(namesakesOf(crate), key, () =>
    modules
      .flatMap(module => membersOf(crate, use, module, 0))
      .filter(binding => binding.visibility === undefined && homeOf(binding) === crate)
      .filter(({ entity }) => hasPublicRoute(crate, name, entity)),
  );
}

/** In `mod inner { use super::Thing; }`, `super` is the caller's module, for which the definition's own stands in. */
function relativeStart(use: PathUse): PathStart | undefined {
  const { segments } = use.path;
  let rib = use.at.rib.module;
  let module: Scope | undefined = use.author.context.scope.module;
  let anchor: Anchor = 'self';
  let first = segments[0].code === T.self ? 1 : 0;
  for (; segments[first]?.code === T.super; first++) {
    if (rib.parent) rib = rib.parent.module;
    else [anchor, module] = ['super', module?.parent?.module];
  }
  if (!module || first === segments.length || rib.kind === 'module') return undefined;
  const isDeclared = anchor === 'self' && rib.own(nameOf(segments[first].code), namespacesAt(use, first), use);
  return isDeclared ? undefined : { kind: 'anchored', anchor, module, first };
}

function crateNamed(home: Crate, name: Name): PathStart | undefined {
  const { externs, root, target } = home;
  const item = root.declared(name).find(declaration => declaration.type === 'extern-crate');
  const text = item ? identText(item.crateName) : nameText(name);
  const isDependency = externs.dependencies.some(
    dependency => dependency.kind === 'normal' && crateNameOf(dependency.key) === text,
  );
  if (text === 'self' || (text === target.crateName && !isDependency))
    return { kind: 'anchored', anchor: 'own-name', module: root, first: 1 };
  if (isDependency || item) return { kind: 'crate', name: text };
  if (root.declared(name).length > 0 || /^\p{Lu}/u.test(text)) return undefined;
  // A library may have another name than its package. Finding out reads every manifest.
  const isRenamed = externs.dependencies.some(each => each.kind === 'normal' && externs.nameOf(each) === text);
  return isRenamed || text === 'alloc' ? { kind: 'crate', name: text } : undefined;
}

/** Whether `core::Engine` means the crate's own `mod core { pub struct Engine; }`. `mod std { pub use core::*; }` is not one. */
function meansOwnModule(crate: Crate, { path, author }: PathUse): boolean {
  const [first, second] = path.segments;
  if (!second || path.root || stdModule(`std::${identText(second)}`)) return false;
  return author.context.scope
    .declared(nameOf(first.code))
    .some(
      item =>
        item.type === 'item' &&
        item.entity.type === 'scope' &&
        item.entity.crate === crate &&
        item.entity.declared(nameOf(second.code)).some(({ type }) => type === 'item'),
    );
}

function bareStart(crate: Crate, use: PathUse, name: Name): PathStart | undefined {
  const { author } = use;
  const bare = (bindings: readonly Binding[], isGuess = false): PathStart | undefined =>
    bindings.length === 0 ? undefined : { kind: 'bare', bindings, isGuess };
  const isLive = ({ condition }: Binding): boolean => crate.bdd.and(condition, use.at.condition) !== NEVER;
  const namespaces = namespacesAt(use, 0);
  const isInPrelude = preludePathOf(name, namespaces) !== undefined;
  if (author.crate !== crate)
    return isInPrelude ? { kind: 'prelude' } : bare(membersOf(crate, use, author.crate.root, 0));
  const beside = besideDefinition(crate, use, name).filter(isLive);
  if (isInPrelude) return bare(beside.filter(({ step }) => step.type !== 'std-prelude')) ?? { kind: 'prelude' };
  return (
    bare(beside) ??
    bare(membersOf(crate, use, crate.root, 0)) ??
    bare(namespaces.includes(Namespace.Macro) && use.role !== 'any' ? laterMacros(author, name).filter(isLive) : []) ??
    bare(use.role === 'constant' ? [] : publicItemsNamed(crate, use), true)
  );
}

function besideDefinition(crate: Crate, use: PathUse, name: Name): Binding[] {
  const { author, role, path } = use;
  const bindings: Binding[] = [];
  if (path.segments.length === 1 && (role === 'bang' || role === 'derive' || role === 'attribute')) {
    if (role === 'bang' && name === author.name && author.exported !== NEVER)
      return membersOf(crate, use, crate.root, 0);
    let open = use.at.condition;
    crate.lookup.lexical.visitMacros(author, name, role, undefined, level => {
      bindings.push(...level.filter(({ condition }) => crate.bdd.and(condition, open) !== NEVER));
      open = crate.bdd.without(open, crate.bdd.any(level.map(({ condition }) => condition)));
      return open === NEVER;
    });
    return bindings;
  }
  for (let scope: Scope | undefined = author.context.scope; scope && bindings.length === 0;) {
    bindings.push(...membersOf(crate, use, scope, 0));
    scope = scope.kind === 'module' ? undefined : scope.parent;
  }
  return bindings;
}

/** A body is expanded at the call, so it may name a macro that follows its definition. */
function laterMacros({ context }: MacroDefinition, name: Name): Binding[] {
  for (let scope: Scope | undefined = context.scope; scope; scope = scope.parent) {
    const entries = scope.textual?.get(name);
    if (entries) return entries.map(entry => bind(entry.definition, entry.condition, scope.crate.root, entry));
  }
  return [];
}
