/**
 * Carries out one meaning of one call: expands it and walks the result, or records what it may hide.
 *
 * Invariant: a call whose result is not walked is marked as hiding something, so that a name it may have declared is
 * unknown and never an error.
 */
import { LIMITS } from '../../base/limits.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { splitCStrings } from '../../expand/input.js';
import { matchRules, type Meter } from '../../expand/matcher.js';
import { transcribe } from '../../expand/transcriber.js';
import { T } from '../../syntax/codes.js';
import { nameText } from '../../syntax/names.js';
import type { CallNode } from '../../syntax/outline.js';
import { lastIdent } from '../../syntax/paths.js';
import { builtinInput, cfgSelectArms, constantString } from '../../syntax/std/builtin-macros.js';
import type { TokenRange } from '../../syntax/tokens.js';
import { certain, derive } from '../contexts.js';
import type { Crate } from '../crate.js';
import { rulesOf } from '../macro-rules.js';
import type { BuiltinMacro, Call, Expansion, Macro, MacroDefinition, WalkContext } from '../types.js';
import { openInclude } from './module-files.js';
import { Skipping } from './skipping.js';
import type { Walker } from './walker.js';

const MATCHER_LIMITS = {
  ways: `more than the limit of ${LIMITS.matcherWays} ways through its macro's matcher are open at once`,
  nesting: `one of its arguments nests deeper than the limit of ${LIMITS.nesting}`,
};

/** What one call may have taken, and still not be blamed when the crate runs out of steps. */
const MODEST = { depth: LIMITS.expansionDepth / 8, work: LIMITS.workPerCall / 4 };

export class Expander {
  private readonly skipping: Skipping;
  /** The expansion below the costliest written call so far. */
  private costliest: { call: Call; expansion: Expansion } | undefined;

  /** The written call below which the last expansion lay, and the work on conditions up to then. */
  private latest: { spent: Expansion['spent']; work: number } | undefined;

  constructor(
    private readonly crate: Crate,
    private readonly walker: Walker,
  ) {
    this.skipping = new Skipping(crate);
  }

  /** `place` is the call's, narrowed to where it means `macro`. */
  expand(call: Call, macro: Macro, context: WalkContext): void {
    const { node } = call;
    if (node.type !== 'call') {
      if (macro.type === 'macro') this.markOpaque(call, 'anything');
    } else if (macro.type === 'builtin') this.builtin(call, node, macro, context);
    else if (macro.form === 'function') this.walker.walk(node.tokens.inside(node.group), 'expression', context);
    else if (macro.form === 'procedural') this.giveUp(call, context);
    else if (this.skipping.canSkip(call, node, macro, context.condition)) this.markOpaque(call, 'items');
    else this.byExample(call, node, macro, context);
  }

  /** The call may expand to anything; its input is probably code, and worth looking up. */
  giveUp(call: Call, context: WalkContext): void {
    this.markOpaque(call, 'anything');
    this.walkInput(call, context);
  }

  walkInput({ node }: Call, context: WalkContext): void {
    if (node.type !== 'call') return;
    this.walker.walk(
      node.tokens.inside(node.group),
      node.syntax === 'items' ? 'statements' : node.syntax,
      derive(context, { tentative: ALWAYS }),
    );
  }

  markOpaque(call: Call, mayEmit: Call['mayEmit'], under?: Condition): void {
    const { node } = call;
    if (under !== call.emitsUnder) call.emitsUnder = under;
    const declaresHere =
      node.type === 'call' ? node.syntax === 'items' || node.syntax === 'statements' : !node.isMember;
    if (call.mayEmit === 'nothing' && declaresHere) call.context.scope.addOpaqueSource(call);
    if (call.mayEmit !== 'anything') call.mayEmit = mayEmit;
  }

  private byExample(call: Call, node: CallNode, definition: MacroDefinition, context: WalkContext): void {
    const { crate } = this;
    const { rules, fault } = rulesOf(definition);
    const expansion = crate.addExpansion(context, call, definition);
    if (this.isOverLimit(call, expansion)) return;
    const meter: Meter = { steps: 0 };
    const match = fault ? undefined : matchRules(rules, this.inputOf(node), definition.edition, meter);
    const output = match && transcribe(match, expansion.mark, definition.crate.number);
    const written = output === 'too-large' ? LIMITS.tokensPerExpansion : typeof output === 'object' ? output.length : 0;
    // A call that has several meanings splits its condition at each level, which may cost more than its tokens do.
    const conditionSteps = expansion.spent === this.latest?.spent ? crate.bdd.work - this.latest.work : 0;
    this.latest = { spent: expansion.spent, work: crate.bdd.work };
    expansion.spent.work += crate.budget.addExpansion(context, meter.steps + written, conditionSteps);
    if (expansion.spent.work > (this.costliest?.expansion.spent.work ?? 0)) this.costliest = { call, expansion };
    if (meter.steps > LIMITS.workPerCall) {
      this.stop(call, expansion, `matching one call takes more than ${LIMITS.workPerCall} steps`);
    } else if (output === 'too-large') {
      this.stop(call, expansion, `one expansion has more than ${LIMITS.tokensPerExpansion} tokens`);
    } else if (output === undefined || output === 'malformed') {
      if (meter.limit) call.limit = MATCHER_LIMITS[meter.limit];
      this.giveUp(call, context);
    } else if (output.length > LIMITS.callsPerExpansion && output.indicesOf(T.bang).length > LIMITS.callsPerExpansion) {
      this.stop(call, expansion, `one expansion has more than ${LIMITS.callsPerExpansion} calls`);
    } else if (output.nestsDeeperThan(LIMITS.expansionNesting)) {
      this.stop(call, expansion, `the brackets of an expansion nest deeper than ${LIMITS.expansionNesting}`);
    } else {
      expansion.output = output;
      // What a macro expands to is only as sure as its definition.
      const isSure = definition.context.tentative === NEVER || definition.scopedBy !== undefined;
      this.walker.walk(
        output.all(),
        node.syntax,
        derive(context, { expansion, tentative: isSure ? context.tentative : ALWAYS }),
      );
    }
  }

  private inputOf({ tokens, group }: CallNode): TokenRange {
    const { expansions, target } = this.crate;
    if (target.edition >= 2021) return tokens.inside(group);
    return splitCStrings(tokens.inside(group), mark => (expansions[mark]?.definition ?? target).edition < 2021);
  }

  private isOverLimit(call: Call, expansion: Expansion): boolean {
    const { budget, recursionLimit } = this.crate;
    const { spent, depth } = expansion;
    if (spent.isStopped) {
      this.markOpaque(call, 'anything');
    } else if (depth > recursionLimit + 1) {
      this.stop(call, expansion, `expansions nest deeper than the recursion limit of ${recursionLimit}`, true);
    } else if (call.context.scope.moduleDepth >= LIMITS.nesting) {
      this.stop(call, expansion, `modules nest deeper than ${LIMITS.nesting}`);
    } else if (spent.work > LIMITS.workPerCall) {
      budget.noteRunaway();
      this.stop(call, expansion, `expanding this call takes more than ${LIMITS.workPerCall} steps`);
    } else if (budget.isExhausted) {
      this.runOut(call, expansion);
    } else return false;
    return true;
  }

  /** A hundred modest calls that each define a module for twenty number types get here too, and they build. */
  private runOut(call: Call, expansion: Expansion): void {
    const { budget } = this.crate;
    this.markOpaque(call, 'anything');
    // The calls that come after the costly ones are not to blame.
    const blamed = this.costliest ?? { call, expansion };
    const isModest =
      Math.max(expansion.depth, blamed.expansion.depth) < MODEST.depth && blamed.expansion.spent.work < MODEST.work;
    const limit = `expanding the crate's macros takes more than ${budget.total} steps`;
    if (!budget.noteRunaway()) return;
    if (isModest) call.limit = limit;
    else this.stop(blamed.call, blamed.expansion, limit);
  }

  /** Ends all expansion below the written call, with one fault on it. */
  private stop(call: Call, { spent }: Expansion, limit: string, isRecursion = false): void {
    this.markOpaque(call, 'anything');
    if (spent.isStopped) return;
    spent.isStopped = true;
    let written = call;
    while (written.context.expansion?.spent === spent && written.context.expansion.call)
      written = written.context.expansion.call;
    this.crate.faults.push({
      kind: 'limit',
      context: written.context,
      failing: written.context.condition,
      at: lastIdent(written.path),
      limit,
      isRecursion,
    });
  }

  private builtin(call: Call, node: CallNode, macro: BuiltinMacro, context: WalkContext): void {
    const input = node.tokens.inside(node.group);
    switch (builtinInput(nameText(macro.name))) {
      case 'text':
        return;
      case 'statics':
        return this.walker.walk(input, 'items', context);
      case 'include':
        return this.include(call, node, context);
      case 'cfg_select':
        return this.select(call, node, context);
      case 'compile_error':
        this.refuse(context);
        break;
      case 'code':
    }
    if (this.crate.isLinted) this.walker.walk(input, 'expression', context);
  }

  private include(call: Call, node: CallNode, context: WalkContext): void {
    const { crate, walker } = this;
    const { tokens, start, end } = node.tokens.inside(node.group);
    const argument = { tokens, start, end: tokens.find(T.comma, start, end) };
    const path = constantString(argument, new Map([['CARGO_MANIFEST_DIR', crate.owner.directory]]));
    const source = path === undefined ? undefined : openInclude(context, lastIdent(call.path), path);
    if (crate.isLinted) walker.walk(argument, 'expression', context);
    if (source)
      walker.walkFile(
        derive(context, { source, expansion: crate.addExpansion(context, call, undefined) }),
        node.syntax,
      );
    else if (path === undefined) this.markOpaque(call, 'anything');
    else walker.addUnreadCode(context);
  }

  private select(call: Call, node: CallNode, context: WalkContext): void {
    const { crate } = this;
    const expansion = crate.addExpansion(context, call, undefined);
    let rest: Condition = context.condition;
    for (const { predicate, body } of cfgSelectArms(node.tokens.inside(node.group))) {
      const holds = predicate ? crate.evaluate(predicate) : ALWAYS;
      const condition = crate.bdd.and(rest, holds);
      rest = crate.bdd.without(rest, holds);
      if (condition !== NEVER) this.walker.walk(body, node.syntax, derive(context, { condition, expansion }));
    }
    // With no arm that applies, rustc rejects the configuration.
    if (rest !== context.condition) crate.compileErrorCondition = crate.bdd.or(crate.compileErrorCondition, rest);
  }

  /** A `compile_error!` rules a configuration out, unless it is a macro's complaint about its input or rules out all. */
  private refuse(context: WalkContext): void {
    const { crate } = this;
    let written = context;
    while (
      written.expansion?.definition &&
      written.expansion.call &&
      written.expansion.call.context.source === context.source
    )
      written = written.expansion.call.context;
    const isComplaint =
      written !== context && written.condition === context.condition && written.enclosing?.node?.type !== 'call';
    if (!isComplaint && context.condition !== crate.root.start?.context.condition)
      crate.compileErrorCondition = crate.bdd.or(crate.compileErrorCondition, certain(context));
  }
}
