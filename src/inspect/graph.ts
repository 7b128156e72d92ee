/**
 * Folds the dependencies between modules into a graph that is small enough to read.
 *
 * Invariant: folding loses no dependency between two boxes. It only hides those inside one.
 */
import { memoize } from '../base/memoize.js';
import type { MacroDependency, ModuleName } from './dependencies.js';

export interface MacroGraph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  /** How many levels of modules are told apart, when that is not all of them. */
  readonly depth: number | undefined;
}

export interface GraphNode {
  /** A folded graph has one box for all dependencies, and one for modules that provide nothing and rely on the same. */
  readonly names: readonly string[];
  readonly isDependency: boolean;
}

export interface GraphEdge {
  /** Indices of nodes. */
  readonly user: number;
  readonly provider: number;
  readonly route: MacroDependency['route'];
  /** The most called first. */
  readonly macros: readonly string[];
}

const MAX_EDGES = 20;
const GROUPS: Readonly<Partial<Record<ModuleName['kind'], string>>> = {
  test: 'tests',
  bench: 'benches',
  example: 'examples',
};

/** With no `depth`, the finest graph that stays readable. */
export function macroGraph(dependencies: readonly MacroDependency[], depth: number | undefined): MacroGraph {
  if (depth !== undefined) return fold(dependencies, depth);
  const deepest = dependencies.reduce(
    (most, { user, provider }) => Math.max(most, user.segments.length, provider.segments.length),
    0,
  );
  const packages = new Set(dependencies.map(({ user }) => user.package));
  let graph = fold(dependencies, undefined);
  // One package folded to its root would be a single box.
  for (
    let level = Math.max(deepest, 1);
    graph.edges.length > MAX_EDGES && level >= (packages.size > 1 ? 0 : 1);
    level--
  )
    graph = fold(dependencies, level);
  return graph;
}

function fold(dependencies: readonly MacroDependency[], depth: number | undefined): MacroGraph {
  const outside = new Set<string>();
  const uses = new Map<string, { provider: string; route: GraphEdge['route']; macro: string }[]>();
  for (const { route, macro, ...ends } of dependencies) {
    const [user, provider] = [labelOf(ends.user, depth), labelOf(ends.provider, depth)];
    if (ends.provider.kind === 'dependency') outside.add(provider);
    if (user !== provider) memoize(uses, user, () => []).push({ provider, route, macro });
  }
  const providers = new Set([...uses.values()].flat().map(use => use.provider));
  const boxOfProvider = (name: string): string => (depth !== undefined && outside.has(name) ? '' : name);
  const boxes = new Map<string, string[]>();
  for (const name of new Set([...uses.keys(), ...providers])) {
    const routes = new Set(uses.get(name)?.map(({ provider, route }) => `${route} ${boxOfProvider(provider)}`));
    const isMerged = depth !== undefined && !providers.has(name);
    memoize(boxes, JSON.stringify(isMerged ? [...routes].sort() : boxOfProvider(name)), () => []).push(name);
  }
  const nodes = [...boxes.values()].map(names => ({ names: names.sort(), isDependency: outside.has(names[0]) }));
  const indices = new Map(nodes.flatMap(({ names }, index) => names.map(name => [name, index])));
  const edges = nodes.flatMap(({ names }, user) => {
    const byEdge = new Map<string, Omit<GraphEdge, 'macros'> & { calls: Map<string, number> }>();
    for (const { provider, route, macro } of names.flatMap(name => uses.get(name) ?? [])) {
      const edge = { user, provider: indices.get(provider) ?? 0, route, calls: new Map<string, number>() };
      const { calls } = memoize(byEdge, `${route} ${edge.provider}`, () => edge);
      calls.set(macro, (calls.get(macro) ?? 0) + 1);
    }
    return [...byEdge.values()].map(({ calls, ...edge }) => ({
      ...edge,
      macros: [...calls].sort(([, first], [, second]) => second - first).map(([name]) => name),
    }));
  });
  return { nodes, edges, depth };
}

function labelOf({ package: owner, crate, kind, segments }: ModuleName, depth: number | undefined): string {
  const group = depth === undefined ? undefined : GROUPS[kind];
  if (group) return `${owner} (${group})`;
  const path = [kind === 'build-script' ? owner : crate, ...segments.slice(0, depth)].join('::');
  return kind === 'lib' || kind === 'dependency' ? path : `${path} (${kind})`;
}
