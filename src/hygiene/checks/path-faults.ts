/** Sorts the paths of exported macros by what they do to a caller. A path has at most one fault. */
import { memoize } from '../../base/memoize.js';
import { ALWAYS, NEVER } from '../../cfg/bdd.js';
import { allowsLint } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import { canHold } from '../../resolve/faults/reachability.js';
import type { Binding } from '../../resolve/types.js';
import { namespacesAt } from '../../syntax/body/types.js';
import { intern } from '../../syntax/names.js';
import { isBare, wordText, type Word } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { callerView, type CallerView } from '../expansion/caller-view.js';
import { obstacleOn, unknownIn, type Obstacle } from '../paths/obstacles.js';
import { headOf, trailOf, type Head } from '../paths/path-starts.js';
import { preludePathOf } from '../paths/prelude.js';
import { privateMemberOn, type PrivateMember } from '../paths/private-members.js';
import { externalPathOf, homeOf, membersOf, type Trail } from '../paths/resolved-segments.js';
import { Supply } from '../paths/supplied-names.js';
import type { Arm, PathUse, Rib } from '../types.js';

type Anchored = Extract<Head, { kind: 'anchored' }>;
type Bare = Extract<Head, { kind: 'bare' }>;

/** `external` is what the first segment stands for, as a path that starts with a crate's name, if that is known. */
export type Verdict =
  | { readonly kind: 'own'; readonly head: Anchored | Bare; readonly trail: Trail }
  | { readonly kind: 'unreachable'; readonly head: Anchored; readonly obstacle: Obstacle | PrivateMember }
  | {
      readonly kind: 'leaked';
      readonly head: Head;
      readonly dependency: string;
      readonly external: readonly string[] | undefined;
    }
  | { readonly kind: 'shadowable'; readonly head: Head; readonly external: readonly string[] };

export type PathFault<Kind extends Verdict['kind'] = Verdict['kind']> = Extract<Verdict, { kind: Kind }> & {
  readonly arm: Arm;
  readonly use: PathUse;
  /** The segment at fault. */
  readonly word: Word;
};

const judges = new WeakMap<CallerView, Judge>();

export function pathFaults<Kind extends Verdict['kind']>(crate: Crate, kind: Kind): PathFault<Kind>[] {
  const view = callerView(crate, kind === 'shadowable' ? 'thorough' : 'quick');
  return memoize(judges, view, () => new Judge(view)).faults(kind) as PathFault<Kind>[];
}

class Judge {
  private readonly crate: Crate;
  private readonly candidates: PathFault[] = [];
  private supply: Supply | undefined;

  constructor(private readonly view: CallerView) {
    this.crate = view.crate;
    for (const arm of view.arms) {
      for (const use of arm.paths) {
        const head = use.author.crate === this.crate ? headOf(this.crate, use) : undefined;
        const verdict = head && this.verdictOn(arm, use, head);
        const word = use.path.segments[verdict?.kind === 'unreachable' ? verdict.obstacle.index : 0];
        if (verdict && view.isWritten(word.position)) this.candidates.push({ ...verdict, arm, use, word });
      }
    }
  }

  faults(kind: Verdict['kind']): PathFault[] {
    const candidates = this.candidates.filter(fault => fault.kind === kind);
    const faults = new Set(candidates.filter(fault => !this.isSupplied(fault)));
    // One caller may import the macro. A rule that fails to name it shows that another way in does not.
    for (const fault of faults) {
      const call = isRecursion(fault) ? fault.arm.calls.find(({ use }) => use === fault.use) : undefined;
      const next = call ? this.view.armsCalledBy(call) : [];
      for (const other of next.length > 0 ? candidates : [])
        if (
          next.includes(other.arm) &&
          isRecursion(other) &&
          other.use.at.rib.block === other.arm.top &&
          other.arm.top.globs.length === 0
        )
          faults.add(other);
    }
    return candidates.filter(fault => faults.has(fault));
  }

  private isSupplied({ kind, head, arm, use }: PathFault): boolean {
    const anchor = head.kind === 'anchored' ? head.anchor : undefined;
    if (kind === 'unreachable' || use.path.root || anchor === 'super') return false;
    const supply = (this.supply ??= new Supply(this.view));
    const startsAtTop = head.kind === 'anchored' && (anchor === 'self' || anchor === 'crate');
    return supply.covers(arm, use, startsAtTop ? head.first : 0, startsAtTop ? arm.top : use.at.rib);
  }

  private verdictOn(arm: Arm, use: PathUse, head: Head): Verdict | undefined {
    if (head.kind === 'anchored') return this.anchored(arm, use, head);
    if (use.at.isTentative && !use.path.root) return undefined;
    if (head.kind === 'bare') return this.bare(use, head);
    if (head.kind === 'prelude') return this.prelude(use, head);
    const { name } = head;
    const isStandard = name === 'core' || (name === 'std' && !this.mayLackStd(use));
    if (!isStandard) return { kind: 'leaked', head, dependency: name, external: [name] };
    if (wordText(use.path.segments[0]) !== name) return this.aliasOfStd(use);
    const isAbsolute = use.path.root !== undefined || (use.isImport && use.author.edition === 2015);
    return isAbsolute ? undefined : { kind: 'shadowable', head, external: [name] };
  }

  private anchored(arm: Arm, use: PathUse, head: Anchored): Verdict | undefined {
    const { crate } = this;
    const { anchor, module, first } = head;
    if (anchor === '$crate' || anchor === 'inner') {
      const obstacle =
        obstacleOn(crate, use, module, first, () => this.view.reachOf(arm)) ?? this.privateMember(arm, use, head);
      return obstacle && { kind: 'unreachable', head, obstacle };
    }
    if (anchor === 'crate' && allowsLint(use.author.place, 'clippy::crate_in_macro_def')) return undefined;
    const trail = trailOf(crate, use, head);
    return this.exists(use, trail) ? { kind: 'own', head, trail } : undefined;
  }

  private privateMember(arm: Arm, use: PathUse, head: Anchored): PrivateMember | undefined {
    const member = privateMemberOn(use, trailOf(this.crate, use, head));
    if (member?.cause !== 'member') return member;
    // A trait that is in scope may have an item of that name.
    const imports = (rib: Rib): boolean =>
      rib.globs.length > 0 || [...rib.names.values()].flat().some(({ source }) => source);
    const mayHaveTrait = [arm, ...this.view.callersOf(arm).map(({ from }) => from)].some(({ ribs }) =>
      ribs.some(imports),
    );
    return mayHaveTrait ? undefined : member;
  }

  /** After `extern crate core as name;`. */
  private aliasOfStd(use: PathUse): Verdict | undefined {
    const head: Anchored = { kind: 'anchored', anchor: 'root', module: this.crate.root, first: 0 };
    const trail = trailOf(this.crate, use, head);
    return this.exists(use, trail) ? { kind: 'own', head, trail } : undefined;
  }

  private bare(use: PathUse, head: Bare): Verdict | undefined {
    const { crate } = this;
    const [binding] = head.bindings;
    const home = homeOf(binding);
    const isPreludeName = preludePathOf(nameOf(use.path.segments[0].code), namespacesAt(use, 0)) !== undefined;
    if (isPreludeName && !head.bindings.every(each => homeOf(each) === crate && replacesPrelude(use, each)))
      return this.prelude(use, head);
    // Under the textual model a caller imports all of a crate's macros.
    if (
      use.role === 'bang' &&
      !crate.model.hasPathScope &&
      binding.target.type === 'macro' &&
      binding.target.exported !== NEVER &&
      home === crate
    )
      return undefined;
    const trail = trailOf(crate, use, head);
    if (!this.exists(use, trail)) return undefined;
    const external = home === crate ? undefined : externalPathOf(crate, binding);
    const isExposed = [binding, ...membersOf(crate, use, crate.root, 0)].some(
      ({ target, visibility, step }) => target === binding.target && visibility === undefined && step.type === 'import',
    );
    const isStandard = home === 'std' && external?.[0] !== 'alloc';
    if (home === crate || isStandard || isExposed) return { kind: 'own', head, trail };
    const dependency =
      external?.[0] ?? (typeof home === 'object' ? home.target.crateName : wordText(use.path.segments[0]));
    return { kind: 'leaked', head, dependency, external };
  }

  private prelude(use: PathUse, head: Head): Verdict | undefined {
    const external = preludePathOf(nameOf(use.path.segments[0].code), namespacesAt(use, 0));
    if (!external || use.role === 'derive' || use.role === 'attribute') return undefined;
    if (external[0] !== 'core' && this.mayLackStd(use))
      return { kind: 'leaked', head, dependency: external[0], external };
    return { kind: 'shadowable', head, external };
  }

  /** Whether the crate has what the path names, so that the caller is not meant to supply it. */
  private exists(use: PathUse, { first, steps, isBroken }: Trail): boolean {
    const containers = steps.at(-1);
    if (!containers) return isBroken && this.importsFromAbsentCrate(use, first);
    return (
      !isBroken || containers.some(({ target }) => unknownIn(this.crate, use, target, first + steps.length) !== NEVER)
    );
  }

  private importsFromAbsentCrate(use: PathUse, index: number): boolean {
    const { root } = this.crate;
    const isImported = root
      .declared(nameOf(use.path.segments[index].code))
      .some(item => item.type === 'import' && item.visibility === undefined);
    return isImported && unknownIn(this.crate, use, root, index) !== NEVER;
  }

  /** Whether the macro is there in a configuration that the crate offers to callers without `std`. */
  private mayLackStd({ at }: PathUse): boolean {
    const { bdd, noStd, owner, root, session } = this.crate;
    if (noStd === NEVER) return false;
    if (owner.features.has('std') && bdd.implies(at.condition, session.configurations.feature(owner, 'std')))
      return false;
    const loaded = bdd.any(
      root.declared(STD).map(({ type, place }) => (type === 'extern-crate' ? place.condition : NEVER)),
    );
    return canHold(this.crate, bdd.without(bdd.and(noStd, at.condition), loaded === ALWAYS ? NEVER : loaded));
  }
}

const STD = intern('std');

function isRecursion({ arm, use, word }: PathFault): boolean {
  return use.role === 'bang' && isBare(use.path) && nameOf(word.code) === arm.definition.name;
}

/** Whether the crate's own item differs from the prelude's of the same name in a way that the path depends on. */
function replacesPrelude({ path, argumentCount }: PathUse, { target }: Binding): boolean {
  if (target.type === 'macro') return target.exported !== NEVER || target.scopedBy !== undefined;
  if (target.type !== 'plain-item' || target.node.shape.kind !== 'type') return true;
  return isBare(path) && (wordText(path.segments[0]) !== 'Result' || argumentCount < 2);
}
