/** The different things that a call expands to, each with the configurations in which it does. */
import { memoize } from '../base/memoize.js';
import type { Span } from '../base/source-file.js';
import { NEVER, TOO_COMPLEX } from '../cfg/bdd.js';
import type { Crate } from '../resolve/crate.js';
import { originatingCall } from '../resolve/spans.js';
import type { Call } from '../resolve/types.js';
import { lastIdent } from '../syntax/paths.js';
import { Assembly, indexOutputs, type ExpansionObstacle, type Outputs } from './assembly.js';
import { describeCondition } from './conditions.js';
import { withoutInvisibleGroups } from './parentheses.js';
import { spellTokens, type SpelledToken } from './spelling.js';

export interface Variant {
  readonly tokens: readonly SpelledToken[];
  readonly cfg: string | undefined;
  /** For a call in a macro's body, the call that made the macro expand. */
  readonly origin: Span | undefined;
  /** What kept the call itself from expanding. */
  readonly obstacle: ExpansionObstacle | undefined;
  /** The nested calls that stay as written, by their paths. */
  readonly leftovers: ReadonlyMap<string, ExpansionObstacle>;
}

const MAX_VARIANTS = 4;
/** Choices that differ may still read the same, so more are tried than are shown. */
const MAX_ATTEMPTS = 32;

/** The different results of one written call, over its instances and their configurations, the likeliest first. */
export function expansionsOf(
  instances: readonly Call[],
  expandsAll: boolean,
): { variants: Variant[]; hasMore: boolean } {
  const results = new Map<string, Attempt[]>();
  let hasMore = false;
  for (const attempt of attemptsOn(instances, expandsAll)) {
    const text = attempt.tokens.map(token => token.text).join(' ');
    hasMore = (results.size === MAX_VARIANTS && !results.has(text)) || attempt.number > MAX_ATTEMPTS;
    if (hasMore) break;
    memoize(results, text, () => []).push(attempt);
  }
  return { variants: [...results.values()].map(variantOf), hasMore };
}

interface Attempt {
  readonly call: Call;
  /** Among those on the same instance, from 1. */
  readonly number: number;
  readonly assembly: Assembly;
  readonly obstacle: ExpansionObstacle | undefined;
  readonly tokens: readonly SpelledToken[];
}

/** Made one at a time: a call that many features affect has very many. */
function* attemptsOn(instances: readonly Call[], expandsAll: boolean): Generator<Attempt> {
  const outputs = new Map<Crate, Outputs>();
  for (const call of instances) {
    const { node, context } = call;
    const { crate } = context.scope;
    let remaining = context.condition;
    for (let number = 1; remaining !== NEVER && remaining !== TOO_COMPLEX; number++) {
      const assembly = new Assembly(
        crate,
        memoize(outputs, crate, () => indexOutputs(crate)),
        remaining,
        expandsAll,
      );
      const obstacle = node.type === 'call' ? assembly.call(call, node, 0) : assembly.attribute(call);
      const startsStatement = node.type === 'call' && node.syntax === 'statements';
      const tokens = spellTokens(crate, withoutInvisibleGroups(assembly.builder.finish(), startsStatement));
      yield { call, number, assembly, obstacle, tokens };
      remaining = crate.bdd.without(remaining, assembly.condition);
    }
  }
}

function variantOf(attempts: readonly Attempt[]): Variant {
  const [{ call, assembly, obstacle, tokens }] = attempts;
  const { context, path } = call;
  const { crate } = context.scope;
  const origin = originatingCall(lastIdent(path), context);
  const condition = crate.bdd.any(attempts.map(attempt => attempt.assembly.condition));
  return {
    tokens,
    cfg: describeCondition(crate, condition, context.condition, assembly.contexts),
    origin: origin && crate.spanOf(lastIdent(origin.path)),
    obstacle,
    leftovers: assembly.leftovers,
  };
}
