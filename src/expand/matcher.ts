/**
 * Matches a macro's input against its rules.
 *
 * Invariant: all ways through a matcher advance together, one token at a time, and nothing backtracks. That is the
 * Reference's rule, and it keeps the time linear in the input.
 */
import { LIMITS } from '../base/limits.js';
import type { Edition } from '../cargo/types.js';
import { Grammar } from '../syntax/grammar/grammar.js';
import { NO_MATCH } from '../syntax/grammar/type-grammar.js';
import { Kind, kindOf, type Range, type TokenRange, type Tokens } from '../syntax/tokens.js';
import { fragmentEnd, mayBeginFragment } from './fragments.js';
import { desugarDocComments, splitToken } from './input.js';
import type { MatcherStep, Repetition, MacroRule } from './rules.js';

/** One matched fragment; or, for `$($name:tt)*`, all the trees at once. */
export interface Matched extends Range {
  readonly isRun: boolean;
}

/** A list has one entry for each turn of a repetition. */
export type Capture = Matched | Capture[];

export interface Match {
  readonly rule: MacroRule;
  /** The tokens that the captures index: the input, or a copy as the matcher sees it. */
  readonly tokens: Tokens;
  /** By the metavariable's number. */
  readonly captures: readonly Capture[];
}

/** Passing over a tree or a rule is this much cheaper than matching it. */
const TREES_PER_STEP = 8;

/** Counts a match's work. Past `LIMITS.workPerCall` the match is given up. */
export interface Meter {
  steps: number;
  /** The limit, other than that on steps, at which the match was given up. */
  limit?: 'ways' | 'nesting';
}

/** `undefined` when no rule matches, or the one that applies has a fragment that does not parse. */
export function matchRules(
  rules: readonly MacroRule[],
  written: TokenRange,
  edition: Edition,
  meter: Meter = { steps: 0 },
): Match | undefined {
  const input = desugarDocComments(written);
  meter.steps += Math.floor((rules.length + input.end - input.start) / TREES_PER_STEP);
  for (let at = 0; at < rules.length; at++) {
    const rule = rules[at];
    if (!startsAlike(rule, input)) continue;
    let attempt = input;
    for (;;) {
      const grammar = new Grammar(attempt.tokens, attempt.end);
      const result = matchRule(rule, grammar, attempt.start, edition, meter);
      if (result === 'no-match') break;
      if (result === 'malformed') return undefined;
      if (result !== 'overshot') return { rule, tokens: attempt.tokens, captures: capturesOf(rule, result.history) };
      attempt = splitToken(attempt, grammar.overshot);
      meter.steps += attempt.end;
    }
  }
  return undefined;
}

/** Most rules are ruled out by the plain tokens that they start with, such as `@internal`. */
function startsAlike({ steps }: MacroRule, { tokens, start, end }: TokenRange): boolean {
  for (let at = 0; steps[at].kind === 'token'; at++)
    if (start + at >= end || steps[at].code !== tokens.code(start + at)) return false;
  return true;
}

/** What a way has matched, newest first. Ways that fork share what they had. */
interface History {
  readonly previous: History | undefined;
  /** The `repetition` that was entered, or the `metavariable` that was matched. */
  readonly step: MatcherStep;
  readonly start: number;
  readonly end: number;
  readonly isRun: boolean;
}

interface Way {
  step: number;
  history: History | undefined;
}

function matchRule(
  rule: MacroRule,
  grammar: Grammar,
  start: number,
  edition: Edition,
  meter: Meter,
): Way | 'no-match' | 'malformed' | 'overshot' {
  const { steps, metavariables } = rule;
  const { tokens, end } = grammar;
  let current: Way[] = [{ step: 0, history: undefined }];
  let advancing: Way[] = [];
  for (let index = start; ;) {
    // With one way open, plain tokens need no bookkeeping.
    for (const only = current[0]; current.length === 1 && steps[only.step].kind === 'token'; only.step++, index++) {
      if (index >= end || steps[only.step].code !== tokens.code(index)) return 'no-match';
      meter.steps++;
    }
    const code = index < end ? tokens.code(index) : 0;
    let parsing: Way | undefined;
    let finished: Way | undefined;
    let work = 0;
    for (let way = current.pop(); way; way = current.pop()) {
      if (++work > LIMITS.matcherWays) meter.limit = 'ways';
      if (work > LIMITS.matcherWays || ++meter.steps > LIMITS.workPerCall) return 'malformed';
      const step = steps[way.step];
      const { kind, repetition } = step;
      if (kind === 'token') {
        if (step.code !== code) continue;
        way.step++;
        advancing.push(way);
      } else if (kind === 'metavariable') {
        if (code === 0 || !mayBeginFragment(metavariables[step.variable].specifier, tokens, index, edition)) continue;
        if (parsing) return 'malformed';
        parsing = way;
      } else if (!repetition) {
        if (code === 0) finished = way;
      } else if (kind === 'repeat') {
        const { history } = way;
        if (repetition.operator !== '?') {
          if (step.code === 0) current.push({ step: repetition.first, history });
          else if (step.code === code) advancing.push({ step: repetition.first, history });
        }
        way.step++;
        current.push(way);
      } else if (current.length === 0 && advancing.length === 0 && !parsing && takesAllTrees(rule, repetition)) {
        // Munchers pass their remaining input on at every level, so it must not cost a step for each tree.
        const from = index;
        let trees = 0;
        for (; !grammar.isEnd(index); trees++) index = tokens.next(index);
        meter.steps += Math.floor(trees / TREES_PER_STEP);
        if (index === from && repetition.operator === '+') return 'no-match';
        const history = { previous: way.history, step: steps[repetition.first], start: from, end: index, isRun: true };
        parsing = { step: repetition.after, history };
        work = -1;
        break;
      } else {
        const history = { previous: way.history, step, start: 0, end: 0, isRun: false };
        if (repetition.operator !== '+') current.push({ step: repetition.after, history });
        current.push({ step: repetition.first, history });
      }
    }
    if (parsing && work < 0) {
      current.push(parsing);
    } else if (code === 0) {
      return finished ?? 'no-match';
    } else if (parsing) {
      if (advancing.length > 0) return 'malformed';
      const step = steps[parsing.step++];
      const after = fragmentEnd(metavariables[step.variable].specifier, grammar, index, edition);
      if (grammar.overshot !== NO_MATCH) return 'overshot';
      if (after === NO_MATCH && grammar.hasReachedLimit) meter.limit = 'nesting';
      if (after === NO_MATCH || after > end) return 'malformed';
      for (let tree = tokens.next(index); tree < after; tree = tokens.next(tree)) meter.steps++;
      parsing.history = { previous: parsing.history, step, start: index, end: after, isRun: false };
      current.push(parsing);
      index = after;
    } else {
      if (advancing.length === 0) return 'no-match';
      const emptied = current;
      current = advancing;
      advancing = emptied;
      index++;
    }
  }
}

/** `$($name:tt)*` or `+` with nothing after it in its group. */
function takesAllTrees({ steps, metavariables }: MacroRule, { first, after, operator }: Repetition): boolean {
  const only = steps[first];
  if (after !== first + 2 || operator === '?' || only.kind !== 'metavariable' || steps[first + 1].code !== 0)
    return false;
  const next = steps[after];
  const endsGroup = next.kind === 'end' || (next.kind === 'token' && kindOf(next.code) === Kind.Close);
  return endsGroup && metavariables[only.variable].specifier === 'tt';
}

function capturesOf(rule: MacroRule, newest: History | undefined): Capture[] {
  const events: History[] = [];
  for (let event = newest; event; event = event.previous) events.push(event);
  const captures: Capture[] = [];
  const add = (variable: number, depth: number, capture: Capture): void => {
    if (depth === 0) {
      captures[variable] = capture;
      return;
    }
    let list = captures[variable] as Capture[];
    for (let level = 1; level < depth; level++) list = list[list.length - 1] as Capture[];
    list.push(capture);
  };
  for (let at = events.length - 1; at >= 0; at--) {
    const event = events[at];
    const { repetition, variable } = event.step;
    if (!repetition) add(variable, rule.metavariables[variable].depth - (event.isRun ? 1 : 0), event);
    else
      for (let inner = repetition.firstVariable; inner < repetition.endVariable; inner++)
        add(inner, repetition.depth, []);
  }
  return captures;
}
