/**
 * Conditions, as reduced ordered binary decision diagrams.
 *
 * Invariant: two conditions hold in the same configurations exactly when they are the same number. The one exception
 * is `TOO_COMPLEX`, which an operation yields past its limit and which every later operation passes on.
 *
 * The operations are our own because every lookup runs several of them, nearly all on constants.
 */
import { LIMITS } from '../base/limits.js';
import { memoize } from '../base/memoize.js';

export type Condition = number;
export type Variable = number;

export const NEVER: Condition = 0;
export const ALWAYS: Condition = 1;
export const TOO_COMPLEX: Condition = 2;

const CONSTANT: Variable = 0x7fffffff;
/** In entries. It grows with the nodes, or a large condition would push out its own steps. */
const CACHE_SIZE = { first: 1 << 15, last: 1 << 20 };
/** An operation that takes this part of the limit on steps is a strain, and so much strain halves the limit. */
const STRAINING_SHARE = 1 / 8;
const TOLERATED_STRAIN = 8 * LIMITS.conditionSteps;
/** Enough for any condition on platforms and a few features. */
const LEAST_STEP_LIMIT = 1_024;
const RESERVED_NODES = LIMITS.conditionNodes / 16;

export class Bdd {
  /** Variable, low branch and high branch of each node. */
  private nodes = new Int32Array(3 * 4096).fill(CONSTANT, 0, 9);
  private count = 3;
  private unique = new Int32Array(1 << 14);
  /** The three operands and the result of recent `choose` steps. */
  private cache = new Int32Array(4 * CACHE_SIZE.first);
  private readonly supports = new Map<Condition, readonly Variable[]>();
  private steps = 0;
  /** Falls as operations near it, so that many costly conditions take little longer than a few. */
  private stepLimit: number = LIMITS.conditionSteps;
  private strain = 0;
  private nodeLimit = LIMITS.conditionNodes - RESERVED_NODES;
  /** The steps of all operations so far. */
  work = 0;
  /** How often a limit has been met. */
  overflows = 0;

  /** In nodes. */
  get size(): number {
    return this.count;
  }

  /** Once the walk is over: were it to use up every node, not even a fault under no condition could be judged. */
  releaseReserve(): void {
    this.nodeLimit = LIMITS.conditionNodes;
  }

  variable(variable: Variable): Condition {
    return this.node(variable, NEVER, ALWAYS);
  }

  and(left: Condition, right: Condition): Condition {
    if (left === ALWAYS || right === NEVER) return right;
    if (right === ALWAYS || left === NEVER || left === right) return left;
    return left < right ? this.choose(left, right, NEVER) : this.choose(right, left, NEVER);
  }

  or(left: Condition, right: Condition): Condition {
    if (left === NEVER || right === ALWAYS) return right;
    if (right === NEVER || left === ALWAYS || left === right) return left;
    return left < right ? this.choose(left, ALWAYS, right) : this.choose(right, ALWAYS, left);
  }

  not(condition: Condition): Condition {
    return this.without(ALWAYS, condition);
  }

  /** `left` and not `right`. */
  without(left: Condition, right: Condition): Condition {
    if (right === NEVER) return left;
    if (right === ALWAYS || left === NEVER || (left === right && left !== TOO_COMPLEX)) return NEVER;
    return this.choose(right, NEVER, left);
  }

  any(conditions: Iterable<Condition>): Condition {
    let result = NEVER;
    for (const condition of conditions) result = this.or(result, condition);
    return result;
  }

  /** Whether `without(left, right)` is `NEVER`. It makes no node, and stops at the first counterexample. */
  implies(left: Condition, right: Condition): boolean {
    if (left === NEVER || right === ALWAYS) return true;
    if (left === TOO_COMPLEX || right === TOO_COMPLEX) return false;
    this.steps = 0;
    const holds = this.liesWithin(left, right, 0);
    this.account(this.steps > this.stepLimit);
    return holds;
  }

  /** Whether `and(left, right)` is `NEVER`. Like `implies`, it makes no node. */
  excludes(left: Condition, right: Condition): boolean {
    if (left === NEVER || right === NEVER) return true;
    if (left === TOO_COMPLEX || right === TOO_COMPLEX) return false;
    this.steps = 0;
    const holds = this.liesOutside(left, right, 0);
    this.account(this.steps > this.stepLimit);
    return holds;
  }

  /** `ifTrue` where `test` holds, and `ifFalse` elsewhere. */
  choose(test: Condition, ifTrue: Condition, ifFalse: Condition): Condition {
    this.steps = 0;
    const result = this.step(test, ifTrue, ifFalse, 0);
    this.account(result === TOO_COMPLEX);
    return result;
  }

  /** Replaces each variable for which `replacement` gives a condition. */
  substitute(
    condition: Condition,
    replacement: (variable: Variable) => Condition | undefined,
    memo?: Map<Condition, Condition>,
  ): Condition {
    return this.rebuild(
      condition,
      (variable, low, high) => {
        const value = replacement(variable);
        return value === undefined || this.isVariable(value, variable)
          ? this.split(variable, low, high)
          : this.choose(value, high, low);
      },
      memo,
    );
  }

  /** What is left of the condition once the first `count` variables have their values. */
  givenFirst(condition: Condition, count: number, isSet: (variable: Variable) => boolean): Condition {
    const { nodes } = this;
    let node = condition;
    while (nodes[3 * node] < count) node = nodes[3 * node + (isSet(nodes[3 * node]) ? 2 : 1)];
    return node;
  }

  /** Holds where some values of the chosen variables make the condition hold. */
  exists(condition: Condition, isChosen: (variable: Variable) => boolean, memo?: Map<Condition, Condition>): Condition {
    return this.rebuild(
      condition,
      (variable, low, high) => (isChosen(variable) ? this.or(low, high) : this.split(variable, low, high)),
      memo,
    );
  }

  /** Holds where all values of the chosen variables make the condition hold. */
  forAll(condition: Condition, isChosen: (variable: Variable) => boolean): Condition {
    return this.not(this.exists(this.not(condition), isChosen));
  }

  /** The variables that the condition depends on, in order. */
  support(condition: Condition): readonly Variable[] {
    return memoize(this.supports, condition, () => {
      const variables = new Set<Variable>();
      this.rebuild(condition, (variable, low) => (variables.add(variable), low));
      return [...variables].sort((a, b) => a - b);
    });
  }

  /** The variables to set, all others being clear, that satisfy the condition at the least cost. */
  witness(condition: Condition, cost: (variable: Variable) => number): Variable[] | undefined {
    const costs = new Map<Condition, number>([
      [NEVER, Infinity],
      [ALWAYS, 0],
      [TOO_COMPLEX, Infinity],
    ]);
    const { nodes } = this;
    const costOf = (node: Condition): number => {
      let least = costs.get(node);
      least ??= Math.min(costOf(nodes[3 * node + 1]), cost(nodes[3 * node]) + costOf(nodes[3 * node + 2]));
      costs.set(node, least);
      return least;
    };
    if (costOf(condition) === Infinity) return undefined;
    const chosen: Variable[] = [];
    for (let node = condition; node !== ALWAYS;) {
      const isSet = costOf(nodes[3 * node + 1]) > costOf(node);
      if (isSet) chosen.push(nodes[3 * node]);
      node = nodes[3 * node + (isSet ? 2 : 1)];
    }
    return chosen;
  }

  private account(isOverflow: boolean): void {
    this.work += this.steps;
    if (isOverflow) this.overflows++;
    if (this.steps > this.stepLimit * STRAINING_SHARE) this.strain += this.steps;
    if (this.strain > TOLERATED_STRAIN) {
      this.stepLimit = Math.max(this.stepLimit / 2, LEAST_STEP_LIMIT);
      this.strain = 0;
    }
  }

  /** It shares the cache of `step`, where a yes is `choose(right, NEVER, left) === NEVER`. */
  private liesWithin(left: Condition, right: Condition, depth: number): boolean {
    if (left === NEVER || right === ALWAYS || left === right) return true;
    if (left === ALWAYS || right === NEVER) return false;
    const { cache, nodes } = this;
    const slot = (hash(right, NEVER, left) << 2) & (cache.length - 1);
    if (cache[slot] === right && cache[slot + 1] === NEVER && cache[slot + 2] === left)
      return cache[slot + 3] === NEVER;
    if (depth > LIMITS.conditionDepth) this.steps += this.stepLimit;
    if (++this.steps > this.stepLimit) return false;
    const top = Math.min(nodes[3 * left], nodes[3 * right]);
    const holds =
      this.liesWithin(this.branch(left, top, 1), this.branch(right, top, 1), depth + 1) &&
      this.liesWithin(this.branch(left, top, 2), this.branch(right, top, 2), depth + 1);
    if (!holds) return false;
    cache[slot] = right;
    cache[slot + 1] = NEVER;
    cache[slot + 2] = left;
    cache[slot + 3] = NEVER;
    return true;
  }

  /** As `liesWithin`, where a yes is `choose(left, right, NEVER) === NEVER`. */
  private liesOutside(left: Condition, right: Condition, depth: number): boolean {
    if (left === NEVER || right === NEVER) return true;
    if (left === ALWAYS || right === ALWAYS || left === right) return false;
    const { cache, nodes } = this;
    const slot = (hash(left, right, NEVER) << 2) & (cache.length - 1);
    if (cache[slot] === left && cache[slot + 1] === right && cache[slot + 2] === NEVER)
      return cache[slot + 3] === NEVER;
    if (depth > LIMITS.conditionDepth) this.steps += this.stepLimit;
    if (++this.steps > this.stepLimit) return false;
    const top = Math.min(nodes[3 * left], nodes[3 * right]);
    const holds =
      this.liesOutside(this.branch(left, top, 1), this.branch(right, top, 1), depth + 1) &&
      this.liesOutside(this.branch(left, top, 2), this.branch(right, top, 2), depth + 1);
    if (!holds) return false;
    cache[slot] = left;
    cache[slot + 1] = right;
    cache[slot + 2] = NEVER;
    cache[slot + 3] = NEVER;
    return true;
  }

  private isVariable(condition: Condition, variable: Variable): boolean {
    const { nodes } = this;
    return (
      nodes[3 * condition] === variable && nodes[3 * condition + 1] === NEVER && nodes[3 * condition + 2] === ALWAYS
    );
  }

  /** `high` where the variable is set, and `low` elsewhere. As a rule it still comes before all of theirs. */
  private split(variable: Variable, low: Condition, high: Condition): Condition {
    const isFirst = variable < this.nodes[3 * low] && variable < this.nodes[3 * high];
    if (!isFirst || low === TOO_COMPLEX || high === TOO_COMPLEX) return this.choose(this.variable(variable), high, low);
    this.work++;
    return this.node(variable, low, high);
  }

  private rebuild(
    root: Condition,
    combine: (variable: Variable, low: Condition, high: Condition) => Condition,
    memo = new Map<Condition, Condition>(),
  ): Condition {
    const visit = (node: Condition, depth: number): Condition => {
      if (node <= TOO_COMPLEX) return node;
      if (depth > LIMITS.conditionDepth) {
        this.overflows++;
        return TOO_COMPLEX;
      }
      let result = memo.get(node);
      if (result !== undefined) return result;
      const low = visit(this.nodes[3 * node + 1], depth + 1);
      result = combine(this.nodes[3 * node], low, visit(this.nodes[3 * node + 2], depth + 1));
      memo.set(node, result);
      return result;
    };
    return visit(root, 0);
  }

  private step(test: Condition, ifTrue: Condition, ifFalse: Condition, depth: number): Condition {
    if (test === ALWAYS || ifTrue === ifFalse) return ifTrue;
    if (test === NEVER) return ifFalse;
    if (test === TOO_COMPLEX || ifTrue === TOO_COMPLEX || ifFalse === TOO_COMPLEX) return TOO_COMPLEX;
    if (ifTrue === ALWAYS && ifFalse === NEVER) return test;
    const { cache, nodes } = this;
    const slot = (hash(test, ifTrue, ifFalse) << 2) & (cache.length - 1);
    if (cache[slot] === test && cache[slot + 1] === ifTrue && cache[slot + 2] === ifFalse) return cache[slot + 3];
    if (++this.steps > this.stepLimit || depth > LIMITS.conditionDepth) return TOO_COMPLEX;
    const top = Math.min(nodes[3 * test], nodes[3 * ifTrue], nodes[3 * ifFalse]);
    const low = this.step(
      this.branch(test, top, 1),
      this.branch(ifTrue, top, 1),
      this.branch(ifFalse, top, 1),
      depth + 1,
    );
    if (low === TOO_COMPLEX) return TOO_COMPLEX;
    const high = this.step(
      this.branch(test, top, 2),
      this.branch(ifTrue, top, 2),
      this.branch(ifFalse, top, 2),
      depth + 1,
    );
    if (high === TOO_COMPLEX) return TOO_COMPLEX;
    const result = this.node(top, low, high);
    cache[slot] = test;
    cache[slot + 1] = ifTrue;
    cache[slot + 2] = ifFalse;
    cache[slot + 3] = result;
    return result;
  }

  private branch(node: Condition, variable: Variable, side: 1 | 2): Condition {
    return this.nodes[3 * node] === variable ? this.nodes[3 * node + side] : node;
  }

  private node(variable: Variable, low: Condition, high: Condition): Condition {
    if (low === high) return low;
    const slot = this.slotOf(variable, low, high);
    if (this.unique[slot] !== 0) return this.unique[slot];
    if (this.count >= this.nodeLimit) {
      this.overflows++;
      return TOO_COMPLEX;
    }
    const node = this.count++;
    this.nodes[3 * node] = variable;
    this.nodes[3 * node + 1] = low;
    this.nodes[3 * node + 2] = high;
    this.unique[slot] = node;
    if (3 * this.count === this.nodes.length) this.grow();
    return node;
  }

  private slotOf(variable: Variable, low: Condition, high: Condition): number {
    const { nodes, unique } = this;
    const mask = unique.length - 1;
    for (let slot = hash(variable, low, high) & mask; ; slot = (slot + 1) & mask) {
      const node = unique[slot];
      if (node === 0 || (nodes[3 * node] === variable && nodes[3 * node + 1] === low && nodes[3 * node + 2] === high))
        return slot;
    }
  }

  private grow(): void {
    const nodes = new Int32Array(this.nodes.length * 2);
    nodes.set(this.nodes);
    this.nodes = nodes;
    this.unique = new Int32Array(this.unique.length * 2);
    if (this.cache.length < 4 * CACHE_SIZE.last) this.cache = new Int32Array(this.cache.length * 2);
    for (let node = 3; node < this.count; node++)
      this.unique[this.slotOf(nodes[3 * node], nodes[3 * node + 1], nodes[3 * node + 2])] = node;
  }
}

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}
