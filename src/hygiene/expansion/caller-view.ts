/**
 * A crate's exported macros as their callers see them: each rule expanded, and the calls between rules.
 *
 * The caller has one dependency, this crate, under any name; it imports nothing and calls the macro by path.
 */
import { groupBy } from '../../base/groups.js';
import { LIMITS } from '../../base/limits.js';
import { memoize } from '../../base/memoize.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import type { MacroRule } from '../../expand/rules.js';
import type { Crate } from '../../resolve/crate.js';
import { rulesOf } from '../../resolve/macro-rules.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { T } from '../../syntax/codes.js';
import { nameText } from '../../syntax/names.js';
import { lastIdent } from '../../syntax/paths.js';
import { Kind, kindOf, nameOf } from '../../syntax/tokens.js';
import { isHidden } from '../doc-hidden.js';
import { calleesOf } from '../paths/path-starts.js';
import type { ExpandedRule, NestedCall } from '../types.js';
import { callableMacros } from './callable-macros.js';
import { expandRule, type ExpansionBudget } from './expand-rule.js';
import { nadeRules } from './nade.js';
import { mayMatch } from './placeholder-matching.js';

export interface CallBetweenRules {
  readonly from: ExpandedRule;
  readonly call: NestedCall;
}

interface Selection {
  readonly expandedRules: readonly ExpandedRule[];
  readonly isOpaque: boolean;
}

/** `thorough` also follows the names that only the strict rules care about, which takes many more expansions. */
export type Depth = 'quick' | 'thorough';

const VIEWS = { quick: new WeakMap<Crate, CallerView>(), thorough: new WeakMap<Crate, CallerView>() };

export function callerView(crate: Crate, depth: Depth = 'quick'): CallerView {
  return memoize(VIEWS[depth], crate, () => new CallerView(crate, depth));
}

export class CallerView {
  readonly callable: ReadonlyMap<MacroDefinition, Condition>;
  readonly expandedRules: readonly ExpandedRule[];
  private readonly expandedRulesByMacro = new Map<MacroDefinition, readonly ExpandedRule[]>();
  private readonly budget: ExpansionBudget;
  private readonly callers = new Map<ExpandedRule, readonly CallBetweenRules[]>();
  private callsByName: Map<number, CallBetweenRules[]> | undefined;
  private readonly selections = new Map<NestedCall, Selection>();
  private readonly reaches = new Map<ExpandedRule, Condition>();

  constructor(
    readonly crate: Crate,
    depth: Depth,
  ) {
    this.budget = { tokens: LIMITS.tokensForHygiene, followsEveryName: depth === 'thorough' };
    this.callable = callableMacros(crate);
    this.expandedRules = [...this.callable.keys()].flatMap(definition => this.expandedRulesOf(definition));
  }

  /** The macro may be a private one, or a dependency's. */
  expandedRulesOf(definition: MacroDefinition): readonly ExpandedRule[] {
    let expandedRules = this.expandedRulesByMacro.get(definition);
    if (expandedRules) return expandedRules;
    const condition = this.callable.get(definition) ?? this.crate.externs.translate(definition.context.condition);
    const rules: readonly MacroRule[] =
      definition.form === 'function' ? nadeRules(definition) : rulesOf(definition).rules;
    expandedRules = rules.map(rule => expandRule(this.crate, definition, rule, condition, this.budget));
    this.expandedRulesByMacro.set(definition, expandedRules);
    return expandedRules;
  }

  /** The rules that the call may select. */
  rulesCalledBy(call: NestedCall): readonly ExpandedRule[] {
    return this.selectionOf(call).expandedRules;
  }

  /** Whether the call is of a procedural macro, or of one that we cannot see. */
  isOpaque(call: NestedCall): boolean {
    return this.selectionOf(call).isOpaque;
  }

  /** The calls in exported macros that may select the rule. */
  callersOf(expanded: ExpandedRule): readonly CallBetweenRules[] {
    let callers = this.callers.get(expanded);
    if (callers) return callers;
    const named = (this.callsByName ??= this.indexCalls()).get(expanded.definition.name) ?? [];
    callers = named.filter(({ call }) => mayMatch(expanded.rule, call.input));
    this.callers.set(expanded, callers);
    return callers;
  }

  /** Whether the rule, such as `(@step ..) => ..`, is there for other rules to call, and some do. */
  isInternal(expanded: ExpandedRule): boolean {
    return looksInternal(expanded) && this.callersOf(expanded).some(({ from }) => from !== expanded);
  }

  /** The configurations in which a user's call can lead to the rule. A hidden helper has those of the macros that call it. */
  reachOf(expanded: ExpandedRule): Condition {
    const { bdd } = this.crate;
    let reach = this.reaches.get(expanded);
    if (reach !== undefined) return reach;
    reach = NEVER;
    for (const entry of this.entriesOf(expanded, () => true))
      reach = bdd.or(reach, entry.via?.use.at.condition ?? this.callable.get(entry.expanded.definition) ?? NEVER);
    this.reaches.set(expanded, reach);
    return reach;
  }

  /** Whether the rule's items land beside a user's call. Those of `__inner!` in `{ $crate::__inner!(); }` stay in the block. */
  expandsInPlace(expanded: ExpandedRule): boolean {
    const keepsLevel = ({ from, call }: CallBetweenRules): boolean =>
      call.use.at.rib.block === from.top && (call.syntax === 'statements' || call.syntax === 'unknown');
    return !this.entriesOf(expanded, keepsLevel).next().done;
  }

  /** The rules that users call and that lead to this one, each with its call. */
  private *entriesOf(
    target: ExpandedRule,
    follows: (caller: CallBetweenRules) => boolean,
  ): Generator<{ expanded: ExpandedRule; via: NestedCall | undefined }> {
    if (!this.isInternal(target)) return yield { expanded: target, via: undefined };
    const internal = new Set([target]);
    for (const expanded of internal) {
      for (const { from, call } of this.callersOf(expanded).filter(follows)) {
        if (!this.isInternal(from)) yield { expanded: from, via: call };
        else if (internal.size < LIMITS.expansionsPerRule) internal.add(from);
      }
    }
  }

  private selectionOf(call: NestedCall): Selection {
    return memoize(this.selections, call, () => {
      const macros = calleesOf(this.crate, call.use).map(({ macro }) => macro);
      const expandedRules = macros.flatMap(macro =>
        macro.type === 'macro' && macro.form === 'rules' ? this.expandedRulesOf(macro) : [],
      );
      return {
        expandedRules: expandedRules.filter(expanded => mayMatch(expanded.rule, call.input)),
        isOpaque: macros.every(macro => macro.type === 'macro' && macro.form !== 'rules'),
      };
    });
  }

  private indexCalls(): Map<number, CallBetweenRules[]> {
    const calls = this.expandedRules.flatMap(from => from.calls.map(call => ({ from, call })));
    return groupBy(calls, ({ call }) => nameOf(lastIdent(call.use.path).code));
  }
}

/** A hidden macro, or a rule that starts with a marker such as `@step` or `__step`. */
function looksInternal({ definition, rule }: ExpandedRule): boolean {
  const [{ kind, code }] = rule.steps;
  const isMarked =
    kind === 'token' && (code === T.at || (kindOf(code) === Kind.Identifier && /^_./.test(nameText(nameOf(code)))));
  return isMarked || nameText(definition.name).startsWith('_') || isHidden(definition.node.attributes);
}
