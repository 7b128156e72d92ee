/** The configurations in which a token is compiled, whatever it is. */
import { groupBy } from '../base/groups.js';
import { ALWAYS, NEVER } from '../cfg/bdd.js';
import type { Crate, WalkedNode } from '../resolve/crate.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import { callsBehind } from '../resolve/spans.js';
import type { Position } from '../syntax/tokens.js';
import { describeCondition } from './conditions.js';

export interface Compilation {
  /** As in `lib demo`. */
  readonly targets: readonly string[];
  /** `undefined` for every configuration. */
  readonly cfg: string | undefined;
}

/** The token starts at `position`, in the file that is the analysis's focus. */
export function compiledUnder(analysis: PackageAnalysis, position: Position): Compilation[] {
  const perTarget = analysis.crates.flatMap(crate => {
    const around = crate.focusedNodes.filter(walked => holds(walked, position));
    const innermost = around.filter(outer => !around.some(inner => liesWithin(inner, outer)));
    const target = `${crate.target.kind} ${crate.target.crateName}`;
    return innermost.length === 0 ? [] : { target, cfg: describe(crate, innermost) };
  });
  return [...groupBy(perTarget, ({ cfg }) => cfg)].map(([cfg, all]) => ({
    cfg,
    targets: all.map(each => each.target),
  }));
}

function describe(crate: Crate, nodes: readonly WalkedNode[]): string | undefined {
  const contexts = nodes.map(({ context }) => context);
  const condition = crate.bdd.any(contexts.map(context => context.condition));
  return condition === NEVER ? 'no configuration' : describeCondition(crate, condition, ALWAYS, contexts);
}

function holds({ node: { tokens, start, end } }: WalkedNode, position: Position): boolean {
  for (let index = start; index < end; index++)
    if (tokens.position(index) === position && tokens.mark(index) === 0) return true;
  return false;
}

/** In `cfg_net! { fn dial() {} }` the call holds `dial`, but what counts is the item in its expansion. */
function liesWithin(inner: WalkedNode, { node: outer }: WalkedNode): boolean {
  const { tokens, start, end } = inner.node;
  const isNested = tokens === outer.tokens && outer.start <= start && end <= outer.end;
  if (isNested) return end - start < outer.end - outer.start;
  const isAround = ({ node }: { node: WalkedNode['node'] }): boolean =>
    node.tokens === outer.tokens && outer.start <= node.start && node.end <= outer.end;
  return callsBehind(inner.context).some(isAround);
}
