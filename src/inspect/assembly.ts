/**
 * Puts a call's expansion together from the expansions that the walk made.
 *
 * Invariant: the result is true of every configuration in `condition`. Where a call has several meanings, one is
 * chosen, and `condition` narrows to it. What only a third package could switch on in a dependency counts as off.
 */
import { LIMITS } from '../base/limits.js';
import { memoize } from '../base/memoize.js';
import { ALWAYS, NEVER, type Condition } from '../cfg/bdd.js';
import { ownPart } from '../resolve/own-part.js';
import type { Crate } from '../resolve/crate.js';
import { callsBehind } from '../resolve/spans.js';
import type { Binding, Call, WalkContext } from '../resolve/types.js';
import { T } from '../syntax/codes.js';
import { Grammar } from '../syntax/grammar/grammar.js';
import type { CallNode } from '../syntax/outline.js';
import { lastIdent, pathText } from '../syntax/paths.js';
import { TokenBuilder } from '../syntax/token-builder.js';
import { Kind, type TokenRange, type Tokens } from '../syntax/tokens.js';

/** Why a call stays as it is written. */
export type ExpansionObstacle = 'built-in' | 'procedural' | 'unresolved' | 'no-match' | 'limit';

export interface Outputs {
  /** The bang calls in a run of tokens, by their first token. */
  readonly calls: Map<Tokens, Map<number, Call>>;
  readonly expansions: Map<Call, Map<unknown, Tokens>>;
}

export class Assembly {
  readonly builder = new TokenBuilder();
  readonly leftovers = new Map<string, ExpansionObstacle>();
  /** Where the macros are defined between which a choice was made. */
  readonly contexts: WalkContext[] = [];

  constructor(
    private readonly crate: Crate,
    private readonly outputs: Outputs,
    public condition: Condition,
    private readonly expandsAll: boolean,
  ) {}

  /** Writes the call's expansion, or else the call. */
  call(call: Call, node: CallNode, depth: number): ExpansionObstacle | undefined {
    const { tokens, start, pathStart, end, syntax } = node;
    const binding = this.choose(call);
    const output = depth < LIMITS.nesting ? this.outputs.expansions.get(call)?.get(binding?.entity) : undefined;
    if (!output) {
      const obstacle = depth < LIMITS.nesting ? this.obstacleTo(call, binding) : 'limit';
      this.run(
        { tokens, start: depth === 0 ? pathStart : start, end },
        depth,
        obstacle === 'built-in' ? node.group : end,
      );
      return obstacle;
    }
    if (syntax === 'expression' || syntax === 'fields') {
      const open = this.builder.push(T.exprFragment, tokens.position(pathStart), 0);
      // rustc lets an expression macro end in a semicolon, and drops it.
      const hasSemicolon = output.code(output.length - 1) === T.semicolon;
      this.run({ tokens: output, start: 0, end: output.length - Number(hasSemicolon) }, depth);
      this.builder.close(open, T.closeFragment, tokens.position(end - 1), 0);
      return undefined;
    }
    const parts = statementsOf(output);
    for (const part of parts) {
      // A `cfg` on the call covers all that it expands to.
      if (depth > 0) this.builder.copy(tokens, start, pathStart);
      this.run(part, depth);
    }
    const last = parts.at(-1);
    const keepsSemicolon = syntax === 'statements' && tokens.code(end - 1) === T.semicolon;
    if (keepsSemicolon && last && this.lacksEnd(last)) this.builder.copy(tokens, end - 1, end);
    return undefined;
  }

  /** Writes the item that a derive or an attribute is on, which no macro by example can be. */
  attribute(call: Call): ExpansionObstacle {
    const { tokens, start, end } = call.node;
    this.builder.copy(tokens, start, end);
    return this.obstacleTo(call, this.choose(call));
  }

  /** Copies the run, expanding the calls from `firstCall` on. */
  private run({ tokens, start, end }: TokenRange, depth: number, firstCall = start): void {
    const { builder } = this;
    const calls = this.expandsAll ? this.outputs.calls.get(tokens) : undefined;
    const opened: number[] = [];
    for (let index = start; index < end; index++) {
      const call = index >= firstCall ? calls?.get(index) : undefined;
      if (call?.node.type === 'call') {
        const obstacle = this.call(call, call.node, depth + 1);
        if (obstacle) this.leftovers.set(pathText(call.path), obstacle);
        index = call.node.end - 1;
        continue;
      }
      const [code, kind, position] = [tokens.code(index), tokens.kind(index), tokens.position(index)];
      if (kind === Kind.Close) builder.close(opened.pop() ?? 0, code, position, 0);
      else if (kind === Kind.Open || kind === Kind.Fragment) opened.push(builder.push(code, position, 0));
      else builder.push(code, position, 0);
    }
  }

  /** The meaning that the call has in the likeliest configuration that is left; narrows `condition` to it. */
  private choose({ bindings, context }: Call): Binding | undefined {
    const { crate } = this;
    const { bdd } = crate;
    const within = (binding: Binding): Condition => bdd.and(ownPart(crate, binding.condition), this.condition);
    const open = bindings.filter(binding => within(binding) !== NEVER);
    const compiled = ownPart(crate, context.condition);
    // A call that this configuration leaves out still stands in the text, under its `cfg`.
    if (open.length === 0) return bdd.and(compiled, this.condition) === NEVER ? bindings.at(0) : undefined;
    const [chosen] = open.toSorted((first, second) => rarity(crate, within(first)) - rarity(crate, within(second)));
    const means = bdd.any(open.filter(({ entity }) => entity === chosen.entity).map(within));
    const narrowed = bdd.and(this.condition, bdd.choose(compiled, means, ALWAYS));
    if (narrowed !== this.condition)
      this.contexts.push(...bindings.flatMap(({ entity }) => (entity.type === 'macro' ? [entity.context] : [])));
    this.condition = narrowed;
    return chosen;
  }

  private obstacleTo(call: Call, binding: Binding | undefined): ExpansionObstacle {
    const entity = binding?.entity;
    if (entity?.type !== 'macro') return entity ? 'built-in' : 'unresolved';
    if (entity.form === 'procedural' || entity.form === 'function') return 'procedural';
    const positions = [call, ...callsBehind(call.context)].map(({ path }) => lastIdent(path).position);
    const isStopped = this.crate.faults.some(fault => fault.kind === 'limit' && positions.includes(fault.at.position));
    return isStopped ? 'limit' : 'no-match';
  }

  /** Whether the statement just written is an expression, which takes over the semicolon of the call. */
  private lacksEnd({ tokens, start, end }: TokenRange): boolean {
    const { builder } = this;
    let last = builder.length - 1;
    while (last >= 0 && builder.code(last) === T.closeFragment) last--;
    const grammar = new Grammar(tokens, end);
    const first = grammar.attributes(start);
    const isItem = tokens.code(first) === T.itemFragment || grammar.itemShape(grammar.visibility(first)) !== undefined;
    return !isItem && last >= 0 && builder.code(last) !== T.semicolon;
  }
}

export function indexOutputs(crate: Crate): Outputs {
  const outputs: Outputs = { calls: new Map(), expansions: new Map() };
  for (const call of crate.calls) {
    if (call.node.type === 'call') memoize(outputs.calls, call.node.tokens, () => new Map()).set(call.node.start, call);
  }
  for (const expansion of crate.expansions) {
    if (expansion?.call && expansion.output)
      memoize(outputs.expansions, expansion.call, () => new Map()).set(expansion.definition, expansion.output);
  }
  return outputs;
}

/** 0 for a condition that holds in a plain `cargo build` on the first platform; more the more it takes. */
function rarity({ bdd, owner, session }: Crate, condition: Condition): number {
  const { configurations, selection } = session;
  const defaults = configurations.featureGraph(owner).closure(['default']);
  const usual = bdd.substitute(configurations.platforms.restrict(condition, selection.platforms[0]), variable => {
    const meaning = configurations.meaning(variable);
    return meaning.kind === 'feature' && meaning.package === owner && defaults.has(meaning.feature)
      ? ALWAYS
      : undefined;
  });
  return bdd.witness(usual, () => 1)?.length ?? Number.MAX_SAFE_INTEGER;
}

/** The items or statements of an expansion, each with its semicolon. */
function statementsOf(tokens: Tokens): TokenRange[] {
  const grammar = new Grammar(tokens);
  const parts: TokenRange[] = [];
  for (let start = 0; start < tokens.length;) {
    const after = grammar.statement(start);
    const end = after > start ? grammar.optional(T.semicolon, after) : tokens.length;
    parts.push({ tokens, start, end });
    start = end;
  }
  return parts;
}
