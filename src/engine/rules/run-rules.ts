import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import type { Problem, Receiver, Rule } from './create-rule.js';
import { collectNodes, NODE_TYPES, type RustNode } from './nodes.js';

/** The command's host for rules. It collects only the kinds of node that some rule listens for. */
export function runRules(
  analysis: PackageAnalysis,
  rules: readonly Rule[],
  receive: (rule: Rule, problem: Problem, message: string) => void,
): void {
  const visitors = rules.map(rule =>
    rule.create({ sourceCode: { receiverFor: (): Receiver => (problem, message) => receive(rule, problem, message) } }),
  );
  for (const type of NODE_TYPES) {
    const listeners = visitors.flatMap(visitor => visitor[type] ?? []) as ((node: RustNode) => void)[];
    if (listeners.length === 0) continue;
    for (const node of collectNodes(analysis, type)) for (const listener of listeners) listener(node);
  }
}
