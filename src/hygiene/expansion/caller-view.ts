/**
 * A crate's exported macros as their callers see them: each rule expanded, and the calls between rules.
 *
 * The caller has one dependency, this crate, under any name; it imports nothing and calls the macro by path.
 */
import { groupBy } from '../../base/groups.js';
import { LIMITS } from '../../base/limits.js';
import { memoize } from '../../base/memoize.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import type { Rule } from '../../expand/rules.js';
import type { Crate } from '../../resolve/crate.js';
import { rulesOf } from '../../resolve/macro-rules.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { T } from '../../syntax/codes.js';
import { nameText } from '../../syntax/names.js';
import { lastWord } from '../../syntax/paths.js';
import { Kind, kindOf, nameOf, type Position } from '../../syntax/tokens.js';
import { isHidden } from '../doc-hidden.js';
import { calleesOf } from '../paths/path-starts.js';
import { callableMacros } from '../paths/public-items.js';
import type { Arm, NestedCall } from '../types.js';
import { readArm, type Allowance } from './expand-rule.js';
import { nadeRules } from './nade.js';
import { mayMatch } from './placeholder-matching.js';

export interface CallBetweenArms {
  readonly from: Arm;
  readonly call: NestedCall;
}

interface Selection {
  readonly arms: readonly Arm[];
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
  readonly arms: readonly Arm[];
  private readonly armsByMacro = new Map<MacroDefinition, readonly Arm[]>();
  private readonly allowance: Allowance;
  private readonly callers = new Map<Arm, readonly CallBetweenArms[]>();
  private callsByName: Map<number, CallBetweenArms[]> | undefined;
  private readonly selections = new Map<NestedCall, Selection>();
  private readonly reaches = new Map<Arm, Condition>();

  constructor(
    readonly crate: Crate,
    depth: Depth,
  ) {
    this.allowance = { tokens: LIMITS.tokensForHygiene, followsEveryName: depth === 'thorough' };
    this.callable = callableMacros(crate);
    this.arms = [...this.callable.keys()].flatMap(definition => this.armsOf(definition));
  }

  /** Whether a token is in one of the crate's files, and not in the macro of a dependency that generated its macro. */
  isWritten(position: Position): boolean {
    return this.crate.files.has(this.crate.session.sources.fileAt(position));
  }

  /** The macro may be a private one, or a dependency's. */
  armsOf(definition: MacroDefinition): readonly Arm[] {
    let arms = this.armsByMacro.get(definition);
    if (arms) return arms;
    const condition = this.callable.get(definition) ?? this.crate.externs.translate(definition.place.condition);
    const rules: readonly Rule[] = definition.form === 'function' ? nadeRules(definition) : rulesOf(definition).rules;
    arms = rules.map(rule => readArm(this.crate, definition, rule, condition, this.allowance));
    this.armsByMacro.set(definition, arms);
    return arms;
  }

  /** The rules that the call may select. */
  armsCalledBy(call: NestedCall): readonly Arm[] {
    return this.selectionOf(call).arms;
  }

  /** Whether the call is of a procedural macro, or of one that we cannot see. */
  isOpaque(call: NestedCall): boolean {
    return this.selectionOf(call).isOpaque;
  }

  /** The calls in exported macros that may select the rule. */
  callersOf(arm: Arm): readonly CallBetweenArms[] {
    let callers = this.callers.get(arm);
    if (callers) return callers;
    const named = (this.callsByName ??= this.indexCalls()).get(arm.definition.name) ?? [];
    callers = named.filter(({ call }) => mayMatch(arm.rule, call.input));
    this.callers.set(arm, callers);
    return callers;
  }

  /** Whether the rule is there for other rules to call, and some do. */
  isInternal(arm: Arm): boolean {
    return looksInternal(arm) && this.callersOf(arm).some(({ from }) => from !== arm);
  }

  /** Where a call that a user would write can lead to the rule. */
  reachOf(arm: Arm): Condition {
    const { bdd } = this.crate;
    let reach = this.reaches.get(arm);
    if (reach !== undefined) return reach;
    reach = NEVER;
    for (const entry of this.entriesOf(arm, () => true))
      reach = bdd.or(reach, entry.via?.use.at.condition ?? this.callable.get(entry.arm.definition) ?? NEVER);
    this.reaches.set(arm, reach);
    return reach;
  }

  /** Whether the rule's top level is that of a user's own call, and not the inside of another rule's block. */
  expandsInPlace(arm: Arm): boolean {
    const keepsLevel = ({ from, call }: CallBetweenArms): boolean =>
      call.use.at.rib.block === from.top && (call.syntax === 'statements' || call.syntax === 'unknown');
    return !this.entriesOf(arm, keepsLevel).next().done;
  }

  /** The rules that users call and that lead to this one, each with its call. */
  private *entriesOf(
    target: Arm,
    follows: (caller: CallBetweenArms) => boolean,
  ): Generator<{ arm: Arm; via: NestedCall | undefined }> {
    if (!this.isInternal(target)) return yield { arm: target, via: undefined };
    const internal = new Set([target]);
    for (const arm of internal) {
      for (const { from, call } of this.callersOf(arm).filter(follows)) {
        if (!this.isInternal(from)) yield { arm: from, via: call };
        else if (internal.size < LIMITS.expansionsPerRule) internal.add(from);
      }
    }
  }

  private selectionOf(call: NestedCall): Selection {
    return memoize(this.selections, call, () => {
      const macros = calleesOf(this.crate, call.use).map(({ macro }) => macro);
      const arms = macros.flatMap(macro =>
        macro.type === 'macro' && macro.form === 'rules' ? this.armsOf(macro) : [],
      );
      return {
        arms: arms.filter(arm => mayMatch(arm.rule, call.input)),
        isOpaque: macros.every(macro => macro.type === 'macro' && macro.form !== 'rules'),
      };
    });
  }

  private indexCalls(): Map<number, CallBetweenArms[]> {
    const calls = this.arms.flatMap(from => from.calls.map(call => ({ from, call })));
    return groupBy(calls, ({ call }) => nameOf(lastWord(call.use.path).code));
  }
}

/** A hidden macro, or a rule that starts with a marker such as `@step` or `__step`. */
function looksInternal({ definition, rule }: Arm): boolean {
  const [{ kind, code }] = rule.steps;
  const isMarked =
    kind === 'token' && (code === T.at || (kindOf(code) === Kind.Identifier && /^_./.test(nameText(nameOf(code)))));
  return isMarked || nameText(definition.name).startsWith('_') || isHidden(definition.node.attributes);
}
