/**
 * Features that each define the same names, and so cannot go together:
 *
 *     #[cfg(feature = "red")]  pub const PINS: u8 = 8;
 *     #[cfg(feature = "blue")] pub const PINS: u8 = 16;
 */
import { memoize } from '../../base/memoize.js';
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition } from '../../cfg/bdd.js';
import { whereForbidden, type FeatureConstraint } from '../../cfg/constraints.js';
import { occursWithin, ownFeaturesIn } from '../../engine/causes/everyday-builds.js';
import type { Rule } from '../../engine/rules/create-rule.js';
import { runRules } from '../../engine/rules/run-rules.js';
import type { Crate } from '../../resolve/crate.js';
import { declaredIdent } from '../../resolve/faults/duplicates.js';
import type { Occurrence } from '../../resolve/faults/reachability.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import type { Declaration } from '../../resolve/types.js';
import { NAMESPACES } from '../../syntax/namespaces.js';
import { identText } from '../../syntax/paths.js';
import { placeText } from '../../wording/phrases.js';
import type { Inference } from './inference.js';

/** By feature and then by rival, the names that both define, each with the place of one definition. */
type Rivals = Map<string, Map<string, Map<string, string>>>;

export function rivalFeatures(analysis: PackageAnalysis, rules: readonly Rule[]): Inference[] {
  const owner = analysis.package;
  const rivals: Rivals = new Map();
  for (const crate of analysis.crates) findRivals(crate, rivals);
  const groups = groupsOf(
    [...owner.features.keys()].filter(feature => rivals.has(feature)),
    rivals,
  );
  const faults: Occurrence[] = [];
  const aboutBuilds = rules.filter(({ meta }) => groups.length > 0 && meta.type === 'problem');
  runRules(
    analysis,
    aboutBuilds,
    (_rule, { occurrence, context }) => void (context && occurrence && faults.push(occurrence)),
  );

  return groups.flatMap((features): Inference[] => {
    const names = rivals.get(features[0])?.get(features[1]) ?? new Map<string, string>();
    const [[name, place]] = names;
    const more = names.size > 1 ? ` and ${names.size - 1} more` : '';
    const reason = `each defines \`${name}\` (${place})${more}, so two together do not build`;
    const exclusion: Inference = { owner, constraint: { kind: 'at-most-one-of', features }, reason };
    const choice: FeatureConstraint = { kind: 'at-least-one-of', features };
    if (!faults.some(fault => isMendedBy(choice, fault))) return [exclusion];
    return [exclusion, { owner, constraint: choice, reason: 'no build works without one of them' }];
  });
}

function findRivals(crate: Crate, rivals: Rivals): void {
  const pairs = new Map<string, [string, string][]>();
  for (const declarations of crate.modules.flatMap(module => [...(module.declarations?.values() ?? [])])) {
    for (const [index, later] of declarations.entries()) {
      for (const earlier of declarations.slice(0, index)) {
        const [first, second] = [earlier.context.condition, later.context.condition];
        const found = memoize(pairs, `${first} ${second}`, () => featurePairs(crate, first, second));
        if (found.length === 0 || !clashes(crate, earlier, later)) continue;
        const ident = declaredIdent(earlier);
        for (const [feature, rival] of found.flatMap(pair => [pair, pair.toReversed()])) {
          const names = memoize(
            memoize(rivals, feature, () => new Map()),
            rival,
            () => new Map<string, string>(),
          );
          memoize(names, identText(ident), () => placeText(crate, crate.spanOf(ident)));
        }
      }
    }
  }
}

/** Two imports of one item, or two of the standard library's, are a slip to report, and no choice between features. */
function clashes({ lookup: { members } }: Crate, earlier: Declaration, later: Declaration): boolean {
  return NAMESPACES.some(namespace => {
    const others = members.declaredBy(later, namespace);
    return members
      .declaredBy(earlier, namespace)
      .some(({ entity }) =>
        others.some(
          other => other.entity !== entity && (entity.type !== 'external' || other.entity.type !== 'external'),
        ),
      );
  });
}

/** Each pair of features of which one brings the first condition about, one the second, and no third feature both. */
function featurePairs(crate: Crate, first: Condition, second: Condition): [string, string][] {
  const { bdd, owner, session } = crate;
  const both = bdd.without(bdd.and(first, second), crate.compileErrorCondition);
  if (both === NEVER || both === TOO_COMPLEX) return [];
  const graph = session.configurations.featureGraph(owner);
  const holdsWith = (condition: Condition, ...features: string[]): boolean => {
    const enabled = graph.closure(features);
    const rest = bdd.substitute(condition, variable => {
      const meaning = session.configurations.meaning(variable);
      if (meaning.kind === 'platform') return undefined;
      return meaning.kind === 'feature' && meaning.package === owner && enabled.has(meaning.feature) ? ALWAYS : NEVER;
    });
    return rest !== NEVER;
  };
  const bringing = (condition: Condition, other: Condition): string[] =>
    holdsWith(condition)
      ? []
      : ownFeaturesIn(crate, condition).filter(name => holdsWith(condition, name) && !holdsWith(other, name));
  const seconds = bringing(second, first);
  const pairs = bringing(first, second)
    .flatMap(one => seconds.map((other): [string, string] => [one, other]))
    .filter(pair => holdsWith(both, ...pair));
  // With `full = ["red", "blue"]` they are meant to go together, and the clash is a fault.
  const closures = pairs.length > 0 ? [...owner.features.keys()].map(name => graph.closure([name])) : [];
  return pairs.filter(pair => !closures.some(enabled => pair.every(name => enabled.has(name))));
}

/** Groups in which all are rivals, and that between them hold every pair. */
function groupsOf(features: readonly string[], rivals: Rivals): string[][] {
  const groups: string[][] = [];
  for (const feature of features) {
    for (const rival of rivals.get(feature)?.keys() ?? []) {
      if (groups.some(group => group.includes(feature) && group.includes(rival))) continue;
      const group = [feature, rival];
      for (const other of features) if (group.every(member => rivals.get(member)?.has(other))) group.push(other);
      groups.push(features.filter(name => group.includes(name)));
    }
  }
  return groups;
}

/** Whether the fault occurs in every build that has none of the features, and in none that has one. */
function isMendedBy(choice: FeatureConstraint, fault: Occurrence): boolean {
  const { bdd, compileErrorCondition, owner, session, test } = fault.crate;
  const withNone = whereForbidden(session.configurations, owner, [choice]);
  const builds = bdd.without(withNone, bdd.or(compileErrorCondition, test));
  return builds !== NEVER && bdd.implies(builds, fault.failing) && !occursWithin(fault, bdd.not(withNone));
}
