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
import type { ExpandedRule, NestedCall, PathUse, Rib } from '../types.js';
import { pathStartOf, throughImports, resolveSegments } from './path-starts.js';

/** Keeps a search from growing with the number of macros. */
const MAX_RIBS = 200;

export class Supply {
  private readonly declaredAnywhere = new Set<Name>();
  /** What one exported macro defines beside its call for another to use: `setup!();` declares what `run!()` names. */
  private readonly installed = new Set<Name>();

  constructor(private readonly view: CallerView) {
    for (const expanded of view.expandedRules) {
      for (const rib of expanded.ribs) for (const name of rib.names.keys()) this.declaredAnywhere.add(name);
      const defined = [...expanded.top.names].filter(([, declared]) => declared.some(({ source }) => !source));
      if (defined.length > 0 && view.expandsInPlace(expanded)) for (const [name] of defined) this.installed.add(name);
    }
  }

  /** `index` is the segment that is looked up in the caller's scope, starting at `rib`. */
  covers(expanded: ExpandedRule, use: PathUse, index: number, rib: Rib): boolean {
    const name = nameOf(use.path.segments[index].code);
    if (this.installed.has(name)) return true;
    const search = new Search(this.view, use, name, namespacesAt(use, index));
    return search.from(rib, expanded) || (search.isExhausted && this.declaredAnywhere.has(name));
  }
}

class Search {
  private readonly seen = new Set<Rib | NestedCall>();
  private readonly surrounded = new Set<ExpandedRule>();
  private readonly receivers = new Set<ExpandedRule>();

  constructor(
    private readonly view: CallerView,
    private readonly use: PathUse,
    private readonly name: Name,
    private readonly namespaces: readonly Namespace[],
  ) {}

  get isExhausted(): boolean {
    return this.seen.size + this.receivers.size >= MAX_RIBS;
  }

  from(start: Rib, expanded: ExpandedRule): boolean {
    for (let rib: Rib | undefined = start; rib; rib = this.outward(rib)) {
      if (this.isExhausted || (rib !== start && rib !== expanded.top && this.seen.has(rib))) return false;
      if (this.within(rib) || rib.callers.some(caller => !this.seen.has(caller) && this.from(caller, expanded)))
        return true;
      if (rib.receiver && this.anywhereBelow(rib.receiver)) return true;
      if (rib === expanded.top) return this.around(expanded);
    }
    return false;
  }

  private outward(rib: Rib): Rib | undefined {
    const seesParent = rib.globs.some(({ path }) => path.segments.every(({ code }) => code === T.super));
    return seesParent ? rib.parent : rib.outer(this.namespaces);
  }

  private around(expanded: ExpandedRule): boolean {
    const { view } = this;
    if (this.surrounded.has(expanded)) return false;
    this.surrounded.add(expanded);
    const isSibling = (other: ExpandedRule): boolean =>
      other !== expanded && this.within(other.top) && view.expandsInPlace(other);
    return (
      view
        .callersOf(expanded)
        .some(({ from, call }) => !this.seen.has(call.use.at.rib) && this.from(call.use.at.rib, from)) ||
      view.expandedRulesOf(expanded.definition).some(isSibling)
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
      : this.view.rulesCalledBy(call).some(expanded => this.within(expanded.top));
  }

  private isMentionedIn({ input: { tokens, start, end } }: NestedCall): boolean {
    const own = this.use.path.segments.map(({ position }) => position);
    for (let index = start; index < end; index++)
      if (tokens.isIdentifier(index) && tokens.name(index) === this.name && !own.includes(tokens.position(index)))
        return true;
    return false;
  }

  /** For a name in `inner!(Name, $($rest)*)`, which we could not expand: any rule that it leads to may declare `Name` around it. */
  private anywhereBelow(call: NestedCall): boolean {
    return this.view.rulesCalledBy(call).some(expanded => {
      if (this.receivers.has(expanded) || this.isExhausted) return false;
      this.receivers.add(expanded);
      return (
        expanded.ribs.some(rib => !rib.receiver && this.declares(rib)) ||
        this.mayRewrite(expanded) ||
        expanded.calls.some(inner => this.anywhereBelow(inner))
      );
    });
  }

  /** Whether the rule matches the name as a token, or puts a prefix before what it receives, as in `$crate::$name`. */
  private mayRewrite({ rule, paths }: ExpandedRule): boolean {
    const [{ code }] = this.use.path.segments;
    if (isPathKeyword(code)) return false;
    return (
      rule.steps.some(step => step.kind === 'token' && step.code === code) ||
      paths.some(
        ({ path: { segments } }) =>
          !isPlaceholder(segments[0].code) && segments.some(ident => isPlaceholder(ident.code)),
      )
    );
  }

  private isImportedBy(written: PathUse): boolean {
    const { crate } = this.view;
    if (written.path.segments.every(({ code }) => isPathKeyword(code) && kindOf(code) !== Kind.DollarCrate))
      return false;
    const glob = throughImports(written);
    const pathStart = pathStartOf(crate, glob);
    const resolved = pathStart && resolveSegments(crate, glob, pathStart);
    if (!pathStart || !resolved?.isComplete) return true;
    const containers =
      resolved.steps.at(-1)?.map(({ entity }) => entity) ??
      (pathStart.kind === 'anchored' ? [pathStart.module] : undefined);
    return (
      containers?.some(
        container =>
          container.type !== 'scope' ||
          this.namespaces.some(namespace =>
            crate.lookup.members
              .lookup(container, this.name, namespace)
              .some(({ visibility, condition }) => visibility === undefined && condition !== NEVER),
          ),
      ) ?? true
    );
  }
}
