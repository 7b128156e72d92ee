/** Sorts the paths of exported macros by what they do to a caller. A path has at most one fault. */
import { memoize } from '../../base/memoize.js';
import { NEVER, TOO_COMPLEX } from '../../cfg/bdd.js';
import { allowsLint } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import type { Binding } from '../../resolve/types.js';
import { namespacesAt } from '../../syntax/body/types.js';
import { isBare, identText, type Ident } from '../../syntax/paths.js';
import { SYSROOT_CRATES } from '../../syntax/std/crates.js';
import { nameOf } from '../../syntax/tokens.js';
import { callerView, type CallerView } from '../expansion/caller-view.js';
import { mayLackStd } from '../paths/no-std.js';
import { obstacleOn, unknownIn, type Obstacle } from '../paths/obstacles.js';
import { pathStartOf, resolveSegments, type PathStart } from '../paths/path-starts.js';
import { isPreludeResult, preludePathOf } from '../paths/prelude.js';
import { privateMemberOn, type PrivateMember } from '../paths/private-members.js';
import { externalPathOf, homeOf, membersOf, type ResolvedSegments } from '../paths/resolved-segments.js';
import { Supply } from '../paths/supplied-names.js';
import type { ExpandedRule, PathUse, Rib } from '../types.js';

type Anchored = Extract<PathStart, { kind: 'anchored' }>;
type Bare = Extract<PathStart, { kind: 'bare' }>;

/** `external` is what the first segment stands for, as a path that starts with a crate's name, if that is known. */
export type PathVerdict =
  | { readonly kind: 'own'; readonly pathStart: Anchored | Bare; readonly resolved: ResolvedSegments }
  | { readonly kind: 'unreachable'; readonly pathStart: Anchored; readonly obstacle: Obstacle | PrivateMember }
  | {
      readonly kind: 'leaked';
      readonly pathStart: PathStart;
      readonly dependency: string;
      readonly external: readonly string[] | undefined;
    }
  | { readonly kind: 'shadowable'; readonly pathStart: PathStart; readonly external: readonly string[] };

export type PathFault<Kind extends PathVerdict['kind'] = PathVerdict['kind']> = Extract<PathVerdict, { kind: Kind }> & {
  readonly expanded: ExpandedRule;
  readonly use: PathUse;
  /** The segment at fault. */
  readonly ident: Ident;
};

const judges = new WeakMap<CallerView, Judge>();

export function pathFaults<Kind extends PathVerdict['kind']>(crate: Crate, kind: Kind): PathFault<Kind>[] {
  const view = callerView(crate, kind === 'shadowable' ? 'thorough' : 'quick');
  return memoize(judges, view, () => new Judge(view)).faults(kind) as PathFault<Kind>[];
}

/** The `Result<T, E>`s among the shadowable names. The default rules ask for these, so the quick view must do. */
export function shadowableResults(crate: Crate): PathFault<'shadowable'>[] {
  const view = callerView(crate);
  const judge = memoize(judges, view, () => new Judge(view));
  return judge.faults('shadowable', ({ use }) => isPreludeResult(use)) as PathFault<'shadowable'>[];
}

class Judge {
  private readonly crate: Crate;
  private readonly candidates: PathFault[] = [];
  private supply: Supply | undefined;

  constructor(private readonly view: CallerView) {
    this.crate = view.crate;
    for (const expanded of view.expandedRules) {
      for (const use of expanded.paths) {
        const pathStart = use.author.crate === this.crate ? pathStartOf(this.crate, use) : undefined;
        const verdict = pathStart && this.verdictOn(expanded, use, pathStart);
        const ident = use.path.segments[verdict?.kind === 'unreachable' ? verdict.obstacle.index : 0];
        if (verdict && view.crate.hasWritten(ident.position))
          this.candidates.push({ ...verdict, expanded, use, ident });
      }
    }
  }

  faults(kind: PathVerdict['kind'], isWanted = (_fault: PathFault): boolean => true): PathFault[] {
    const candidates = this.candidates.filter(fault => fault.kind === kind && isWanted(fault));
    const faults = new Set(candidates.filter(fault => !this.isSupplied(fault)));
    // A rule that calls `m!` bare is excused if some rule that leads to it has `use $crate::m`. But when a faulty rule
    // leads to it as well, there is a way in without the import:
    //     ($x:expr) => { m!(@step $x) };       // reported
    //     (@step $x:expr) => { m!(@end) };     // so this is too
    for (const fault of faults) {
      const call = isRecursion(fault) ? fault.expanded.calls.find(({ use }) => use === fault.use) : undefined;
      const next = call ? this.view.rulesCalledBy(call) : [];
      for (const other of next.length > 0 ? candidates : [])
        if (
          next.includes(other.expanded) &&
          isRecursion(other) &&
          other.use.at.rib.block === other.expanded.top &&
          other.expanded.top.globs.length === 0
        )
          faults.add(other);
    }
    return candidates.filter(fault => faults.has(fault));
  }

  private isSupplied({ kind, pathStart, expanded, use }: PathFault): boolean {
    const anchor = pathStart.kind === 'anchored' ? pathStart.anchor : undefined;
    if (kind === 'unreachable' || use.path.root || anchor === 'super') return false;
    const supply = (this.supply ??= new Supply(this.view));
    const startsAtTop = pathStart.kind === 'anchored' && (anchor === 'self' || anchor === 'crate');
    return supply.covers(expanded, use, startsAtTop ? pathStart.first : 0, startsAtTop ? expanded.top : use.at.rib);
  }

  private verdictOn(expanded: ExpandedRule, use: PathUse, pathStart: PathStart): PathVerdict | undefined {
    if (pathStart.kind === 'anchored') return this.anchored(expanded, use, pathStart);
    if (use.at.isTentative && !use.path.root) return undefined;
    if (pathStart.kind === 'bare') return this.bare(use, pathStart);
    if (pathStart.kind === 'prelude') return this.prelude(use, pathStart);
    const { name } = pathStart;
    const isStandard = name === 'core' || (name === 'std' && !mayLackStd(this.crate, use.at.condition));
    if (!isStandard) return { kind: 'leaked', pathStart, dependency: name, external: [name] };
    if (identText(use.path.segments[0]) !== name) return this.aliasOfStd(use);
    const isAbsolute = use.path.root !== undefined || (use.isImport && use.author.edition === 2015);
    return isAbsolute ? undefined : { kind: 'shadowable', pathStart, external: [name] };
  }

  private anchored(expanded: ExpandedRule, use: PathUse, pathStart: Anchored): PathVerdict | undefined {
    const { crate } = this;
    const { anchor, module, first } = pathStart;
    if (anchor === '$crate' || anchor === 'inner') {
      const obstacle =
        obstacleOn(crate, use, module, first, () => this.view.reachOf(expanded)) ??
        this.privateMember(expanded, use, pathStart);
      return obstacle && { kind: 'unreachable', pathStart, obstacle };
    }
    if (anchor === 'crate' && allowsLint(use.author.context, 'clippy::crate_in_macro_def')) return undefined;
    const resolved = resolveSegments(crate, use, pathStart);
    if (this.exists(use, resolved)) return { kind: 'own', pathStart, resolved };
    return anchor === 'root' ? this.unknownCrate(use) : undefined;
  }

  /** `::lamp::Bulb`, where there is no crate `lamp` and this one has a `Bulb`: most often a name that the crate once had. */
  private unknownCrate(use: PathUse): PathVerdict | undefined {
    const { crate } = this;
    const name = identText(use.path.segments[0]);
    // The macros of `lamp_core` may be meant for the users of `lamp`.
    if (!use.path.root || /^\p{Lu}/u.test(name) || crate.target.crateName.startsWith(`${name}_`)) return undefined;
    const pathStart: Anchored = { kind: 'anchored', anchor: 'root', module: crate.root, first: 1 };
    const { steps, isBroken } = resolveSegments(crate, use, pathStart);
    const isOwnItem = (binding: Binding): boolean => binding.visibility === undefined && homeOf(binding) === crate;
    const isOwn = !isBroken && steps.length > 0 && steps.every(bindings => bindings.some(isOwnItem));
    const isUnknown = !SYSROOT_CRATES.includes(name) && membersOf(crate, use, crate.root, 0).length === 0;
    return isOwn && isUnknown ? { kind: 'leaked', pathStart, dependency: name, external: undefined } : undefined;
  }

  private privateMember(expanded: ExpandedRule, use: PathUse, pathStart: Anchored): PrivateMember | undefined {
    const member = privateMemberOn(use, resolveSegments(this.crate, use, pathStart));
    if (member?.cause !== 'member') return member;
    // A trait that is in scope may have an item of that name.
    const imports = (rib: Rib): boolean =>
      rib.globs.length > 0 || [...rib.names.values()].flat().some(({ source }) => source);
    const mayHaveTrait = [expanded, ...this.view.callersOf(expanded).map(({ from }) => from)].some(({ ribs }) =>
      ribs.some(imports),
    );
    return mayHaveTrait ? undefined : member;
  }

  /** `name::mem::swap`, after `extern crate core as name;` in this crate's root. */
  private aliasOfStd(use: PathUse): PathVerdict | undefined {
    const pathStart: Anchored = { kind: 'anchored', anchor: 'root', module: this.crate.root, first: 0 };
    const resolved = resolveSegments(this.crate, use, pathStart);
    return this.exists(use, resolved) ? { kind: 'own', pathStart, resolved } : undefined;
  }

  private bare(use: PathUse, pathStart: Bare): PathVerdict | undefined {
    const { crate } = this;
    const [binding] = pathStart.bindings;
    const home = homeOf(binding);
    const isPreludeName = preludePathOf(nameOf(use.path.segments[0].code), namespacesAt(use, 0)) !== undefined;
    if (isPreludeName && !pathStart.bindings.every(each => homeOf(each) === crate && replacesPrelude(use, each)))
      return this.prelude(use, pathStart);
    // Under the textual model a caller imports all of a crate's macros.
    if (
      use.role === 'bang' &&
      !crate.model.hasPathScope &&
      binding.entity.type === 'macro' &&
      binding.entity.exported !== NEVER &&
      home === crate
    )
      return undefined;
    const resolved = resolveSegments(crate, use, pathStart);
    if (!this.exists(use, resolved)) return undefined;
    const external = home === crate ? undefined : externalPathOf(crate, binding);
    const isExposed = [binding, ...membersOf(crate, use, crate.root, 0)].some(
      ({ entity, visibility, step }) => entity === binding.entity && visibility === undefined && step.type === 'import',
    );
    const isStandard = home === 'std' && external?.[0] !== 'alloc';
    if (home === crate || isStandard || isExposed) return { kind: 'own', pathStart, resolved };
    const dependency =
      external?.[0] ?? (typeof home === 'object' ? home.target.crateName : identText(use.path.segments[0]));
    return { kind: 'leaked', pathStart, dependency, external };
  }

  private prelude(use: PathUse, pathStart: PathStart): PathVerdict | undefined {
    const external = preludePathOf(nameOf(use.path.segments[0].code), namespacesAt(use, 0));
    if (!external || use.role === 'derive' || use.role === 'attribute') return undefined;
    if (external[0] !== 'core' && mayLackStd(this.crate, use.at.condition))
      return { kind: 'leaked', pathStart, dependency: external[0], external };
    return { kind: 'shadowable', pathStart, external };
  }

  /** Whether the crate has what the path names. If not, as for `crate::CONFIG`, the caller is meant to supply it. */
  private exists(use: PathUse, { first, steps, isBroken }: ResolvedSegments): boolean {
    // Past the limit on conditions, an import may seem to find what it does not.
    if (steps.some(bindings => bindings.every(({ condition }) => condition === TOO_COMPLEX))) return false;
    const containers = steps.at(-1);
    if (!containers) return isBroken && this.importsFromAbsentCrate(use, first);
    return (
      !isBroken || containers.some(({ entity }) => unknownIn(this.crate, use, entity, first + steps.length) !== NEVER)
    );
  }

  private importsFromAbsentCrate(use: PathUse, index: number): boolean {
    const { root } = this.crate;
    const isImported = root
      .declared(nameOf(use.path.segments[index].code))
      .some(item => item.type === 'import' && item.visibility === undefined);
    return isImported && unknownIn(this.crate, use, root, index) !== NEVER;
  }
}

function isRecursion({ expanded, use, ident }: PathFault): boolean {
  return use.role === 'bang' && isBare(use.path) && nameOf(ident.code) === expanded.definition.name;
}

/**
 * Whether a name of the prelude means the crate's own item here. Beside `type Result<T, E = Error>`, `Result<u8>` needs the
 * alias, while `Result<u8, E>` and `Result::Ok` work as well with the prelude's.
 */
function replacesPrelude({ path, argumentCount }: PathUse, { entity }: Binding): boolean {
  if (entity.type === 'macro') return entity.exported !== NEVER || entity.scopedBy !== undefined;
  if (entity.type !== 'plain-item' || entity.node.shape.kind !== 'type') return true;
  return isBare(path) && (identText(path.segments[0]) !== 'Result' || argumentCount < 2);
}
