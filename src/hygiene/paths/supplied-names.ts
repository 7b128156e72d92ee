/**
 * Whether something other than the caller's own code may put a name in scope for a path: a glob, a macro that the rule
 * calls, a rule that calls this one, or another exported macro that the caller has called first.
 *
 * Invariant: in doubt the answer is yes.
 */
import { NEVER } from '../../cfg/bdd.js';
import { isPlaceholder } from '../../syntax/body/placeholders.js';
import { namespacesAt } from '../../syntax/body/types.js';
import { isPathKeyword, T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import type { Namespace } from '../../syntax/namespaces.js';
import { Kind, kindOf, nameOf } from '../../syntax/tokens.js';
import type { CallerView } from '../expansion/caller-view.js';
import type { Arm, NestedCall, PathUse, Rib } from '../types.js';
import { headOf, throughImports, trailOf } from './path-starts.js';

/** Keeps a search from growing with the number of macros. */
const MAX_RIBS = 200;

export class Supply {
  private readonly declaredAnywhere = new Set<Name>();
  /** What the rules that users call define in their scope. */
  private readonly installed = new Set<Name>();

  constructor(private readonly view: CallerView) {
    for (const arm of view.arms) {
      for (const rib of arm.ribs) for (const name of rib.names.keys()) this.declaredAnywhere.add(name);
      const defined = [...arm.top.names].filter(([, declared]) => declared.some(({ source }) => !source));
      if (defined.length > 0 && view.expandsInPlace(arm)) for (const [name] of defined) this.installed.add(name);
    }
  }

  /** `index` is the segment that is looked up in the caller's scope, starting at `rib`. */
  covers(arm: Arm, use: PathUse, index: number, rib: Rib): boolean {
    const name = nameOf(use.path.segments[index].code);
    if (this.installed.has(name)) return true;
    const search = new Search(this.view, use, name, namespacesAt(use, index));
    return search.from(rib, arm) || (search.isExhausted && this.declaredAnywhere.has(name));
  }
}

class Search {
  private readonly seen = new Set<Rib | NestedCall>();
  private readonly surrounded = new Set<Arm>();
  private readonly receivers = new Set<Arm>();

  constructor(
    private readonly view: CallerView,
    private readonly use: PathUse,
    private readonly name: Name,
    private readonly namespaces: readonly Namespace[],
  ) {}

  get isExhausted(): boolean {
    return this.seen.size + this.receivers.size >= MAX_RIBS;
  }

  from(start: Rib, arm: Arm): boolean {
    for (let rib: Rib | undefined = start; rib; rib = this.outward(rib)) {
      if (this.isExhausted || (rib !== start && rib !== arm.top && this.seen.has(rib))) return false;
      if (this.within(rib) || rib.callers.some(caller => !this.seen.has(caller) && this.from(caller, arm))) return true;
      if (rib.receiver && this.anywhereBelow(rib.receiver)) return true;
      if (rib === arm.top) return this.around(arm);
    }
    return false;
  }

  private outward(rib: Rib): Rib | undefined {
    const seesParent = rib.globs.some(({ path }) => path.segments.every(({ code }) => code === T.super));
    return seesParent ? rib.parent : rib.outer(this.namespaces);
  }

  private around(arm: Arm): boolean {
    const { view } = this;
    if (this.surrounded.has(arm)) return false;
    this.surrounded.add(arm);
    const isSibling = (other: Arm): boolean => other !== arm && this.within(other.top) && view.expandsInPlace(other);
    return (
      view
        .callersOf(arm)
        .some(({ from, call }) => !this.seen.has(call.use.at.rib) && this.from(call.use.at.rib, from)) ||
      view.armsOf(arm.definition).some(isSibling)
    );
  }

  private within(rib: Rib): boolean {
    if (this.seen.has(rib) || this.isExhausted) return false;
    this.seen.add(rib);
    return this.declares(rib) || rib.calls.some(call => this.isEmittedBy(call));
  }

  private declares(rib: Rib): boolean {
    return (
      rib.own(this.name, this.namespaces, this.use) !== undefined ||
      rib.globs.some(glob => glob !== this.use && this.isImportedBy(glob))
    );
  }

  private isEmittedBy(call: NestedCall): boolean {
    if (call.use === this.use || this.isExhausted) return false;

    return this.view.isOpaque(call)
      ? this.isMentionedIn(call)
      : this.view.armsCalledBy(call).some(arm => this.within(arm.top));
  }

  private isMentionedIn({ input: { tokens, start, end } }: NestedCall): boolean {
    const own = this.use.path.segments.map(({ position }) => position);
    for (let index = start; index < end; index++)
      if (tokens.isIdentifier(index) && tokens.name(index) === this.name && !own.includes(tokens.position(index)))
        return true;
    return false;
  }

  /** The input of the call may end up at any depth of any expansion that it leads to, or be a keyword of one. */
  private anywhereBelow(call: NestedCall): boolean {
    return this.view.armsCalledBy(call).some(arm => {
      if (this.receivers.has(arm) || this.isExhausted) return false;
      this.receivers.add(arm);
      return (
        arm.ribs.some(rib => !rib.receiver && this.declares(rib)) ||
        this.mayRewrite(arm) ||
        arm.calls.some(inner => this.anywhereBelow(inner))
      );
    });
  }

  /** Whether the rule matches the name as a token, or puts a prefix before what it receives, as in `$crate::$name`. */
  private mayRewrite({ rule, paths }: Arm): boolean {
    const [{ code }] = this.use.path.segments;
    if (isPathKeyword(code)) return false;
    return (
      rule.steps.some(step => step.kind === 'token' && step.code === code) ||
      paths.some(
        ({ path: { segments } }) => !isPlaceholder(segments[0].code) && segments.some(word => isPlaceholder(word.code)),
      )
    );
  }

  private isImportedBy(written: PathUse): boolean {
    const { crate } = this.view;
    if (written.path.segments.every(({ code }) => isPathKeyword(code) && kindOf(code) !== Kind.DollarCrate))
      return false;
    const glob = throughImports(written);
    const head = headOf(crate, glob);
    const trail = head && trailOf(crate, glob, head);
    if (!head || !trail?.isComplete) return true;
    const containers =
      trail.steps.at(-1)?.map(({ target }) => target) ?? (head.kind === 'anchored' ? [head.module] : undefined);
    return (
      containers?.some(
        container =>
          container.type !== 'scope' ||
          this.namespaces.some(namespace =>
            crate.lookup.members
              .of(container, this.name, namespace)
              .some(({ visibility, condition }) => visibility === undefined && condition !== NEVER),
          ),
      ) ?? true
    );
  }
}
