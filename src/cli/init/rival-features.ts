/**
 * Features that each define the same names, and so cannot go together:
 *
 *     #[cfg(feature = "red")]  pub const PINS: u8 = 8;
 *     #[cfg(feature = "blue")] pub const PINS: u8 = 16;
 */
import { memoize } from '../../base/memoize.js';
import { isTestTarget } from '../../cargo/types.js';
import { ALWAYS, NEVER, TOO_COMPLEX, type Condition } from '../../cfg/bdd.js';
import type { Rule } from '../../engine/rules/create-rule.js';
import { runRules } from '../../engine/rules/run-rules.js';
import type { Crate } from '../../resolve/crate.js';
import { declaredIdent } from '../../resolve/faults/duplicates.js';
import type { Occurrence } from '../../resolve/faults/reachability.js';
import { featuresNeededFor, ownFeaturesIn, ownPart } from '../../resolve/own-part.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import type { Declaration } from '../../resolve/types.js';
import { T } from '../../syntax/codes.js';
import { NAMESPACES } from '../../syntax/namespaces.js';
import { identText, type Ident } from '../../syntax/paths.js';
import { placeText } from '../../wording/phrases.js';
import type { Inference } from './inference.js';

/** By feature and then by rival, the names that both define, each with the place of one definition. */
type Rivals = Map<string, Map<string, Map<string, string>>>;

export function rivalFeatures({ package: owner, crates }: PackageAnalysis): Inference[] {
  const rivals: Rivals = new Map();
  for (const crate of crates) findRivals(crate, rivals);
  return groupsOf(
    [...owner.features.keys()].filter(feature => rivals.has(feature)),
    rivals,
  ).map(features => {
    const names = rivals.get(features[0])?.get(features[1]) ?? new Map<string, string>();
    const [[name, place]] = names;
    const more = names.size > 1 ? ` and ${names.size - 1} more` : '';
    const reason = `each has its own \`${name}\` (${place})${more}`;
    return { owner, constraint: { kind: 'at-most-one-of', features }, reason };
  });
}

/**
 * Of the groups of features that exclude each other, those without which the package never builds. Another feature
 * that does as well, such as `emulation` beside the chips, joins the choice.
 */
export function neededChoices(
  analysis: PackageAnalysis,
  groups: readonly (readonly string[])[],
  rules: readonly Rule[],
): Inference[] {
  if (groups.length === 0) return [];
  const faults = new Set<Occurrence>();
  const aboutBuilds = rules.filter(({ meta }) => meta.type === 'problem');
  runRules(
    analysis,
    aboutBuilds,
    (_rule, { occurrence, context }) => void (context && occurrence && faults.add(occurrence)),
  );
  const choices = [...faults].map(choiceThatMends);
  return groups.flatMap((group): Inference[] => {
    const [features] = choices
      .filter(choice => group.every(name => choice.includes(name)))
      .sort((a, b) => a.length - b.length);
    const reason = 'nothing builds without one of them';
    return features ? [{ owner: analysis.package, constraint: { kind: 'at-least-one-of', features }, reason }] : [];
  });
}

function findRivals(crate: Crate, rivals: Rivals): void {
  const pairs = new Map<string, [string, string][]>();
  const note = (ident: Ident, first: Condition, second: Condition, isClash: () => boolean): void => {
    const found = memoize(pairs, `${first} ${second}`, () => featurePairs(crate, first, second));
    if (found.length === 0 || !isClash()) return;
    for (const [feature, rival] of found.flatMap(pair => [pair, pair.toReversed()])) {
      const byRival = memoize(rivals, feature, () => new Map<string, Map<string, string>>());
      const names = memoize(byRival, rival, () => new Map<string, string>());
      memoize(names, identText(ident), () => placeText(crate, crate.spanOf(ident)));
    }
  };
  for (const declarations of crate.modules.flatMap(module => [...(module.declarations?.values() ?? [])])) {
    const ident = declaredIdent(declarations[0]);
    for (const [earlier, later] of pairsOf(declarations))
      note(ident, earlier.context.condition, later.context.condition, () => clashes(crate, earlier, later));
    // `#[cfg_attr(feature = "red", path = "red.rs")] mod chip;` With only two, one may simply be preferred.
    const files = declarations[0].node.attributes.filter(
      ({ code, predicates }) => code === T.path && predicates.length > 0,
    );
    const conditions = files.length > 2 ? files.map(attribute => crate.conditionOf(attribute)) : [];
    for (const [first, second] of pairsOf(conditions)) note(ident, first, second, () => true);
  }
}

function pairsOf<Item>(items: readonly Item[]): [Item, Item][] {
  return items.flatMap((later, index) => items.slice(0, index).map((earlier): [Item, Item] => [earlier, later]));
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
  // Both may lie in a module that takes a feature of its own.
  const shared = featuresNeededFor(crate, bdd.or(first, second), ALWAYS);
  const holdsWith = (condition: Condition, ...features: string[]): boolean => {
    const enabled = graph.closure([...shared, ...features]);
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

/** The features of which any one avoids the fault, if every build that has none of them meets it. */
function choiceThatMends({ crate, failing }: Occurrence): string[] {
  const { bdd, owner, session } = crate;
  const compiled = bdd.without(
    crate.root.start?.context.condition ?? NEVER,
    isTestTarget(crate.target) ? NEVER : crate.test,
  );
  const builds = ownPart(crate, bdd.without(compiled, crate.compileErrorCondition));
  const broken = bdd.and(builds, ownPart(crate, failing));
  const isOn = (name: string): Condition => session.configurations.feature(owner, name);
  const involved = ownFeaturesIn(crate, broken);
  const features = [...owner.features.keys()].filter(
    name => involved.includes(name) && bdd.and(broken, isOn(name)) === NEVER,
  );
  return broken !== NEVER && bdd.without(builds, bdd.any(features.map(isOn))) === broken ? features : [];
}
