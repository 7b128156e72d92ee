/** What a manifest already tells cargo-all-features and cargo-feature-combinations. */
import type { Package } from '../../cargo/types.js';
import { constraintOn, type FeatureConstraint } from '../../cfg/constraints.js';
import { FeatureGraph } from '../../cfg/features.js';
import type { Inference, Inferences } from './inference.js';

const TABLES = ['cargo-all-features', 'cargo-feature-combinations', 'feature-combinations', 'cargo-fc', 'fc'];

/** `skipped` sets are those that no build has all of. */
const KEYS: Readonly<Record<string, 'always' | 'never' | 'exclusive' | 'skipped'>> = {
  always_include_features: 'always',
  include_features: 'always',
  denylist: 'never',
  exclude_features: 'never',
  mutually_exclusive_features: 'exclusive',
  skip_feature_sets: 'skipped',
  exclude_feature_sets: 'skipped',
};

/** `metadata` is the package's `[package.metadata]`. */
export function constraintsFromTools(owner: Package, metadata: unknown): Inferences {
  const found: Inference[] = [];
  const passedOver: string[] = [];
  for (const table of TABLES) {
    for (const [key, meaning] of Object.entries(KEYS)) {
      const source = `\`${key}\` in [package.metadata.${table}]`;
      const entries = listsIn(Object(Object(metadata)[table])[key]);
      for (const features of entries) {
        const outcome = translate(owner, meaning, features, entries.flat());
        if (typeof outcome !== 'string') found.push({ owner, constraint: outcome, reason: source });
        else passedOver.push(`${owner.name}: ${features.join(' + ')}, of ${source}: ${outcome}`);
      }
    }
  }
  return { found, passedOver };
}

/** A constraint, or the reason why there is none. `listed` are all the features under the same key. */
function translate(
  owner: Package,
  meaning: (typeof KEYS)[string],
  features: readonly string[],
  listed: readonly string[],
): FeatureConstraint | string {
  if (meaning === 'skipped' && features.length > 2) return 'a constraint cannot forbid just that set of three or more';
  const kind = meaning === 'always' || meaning === 'never' ? meaning : features.length > 1 ? 'at-most-one-of' : 'never';
  const constraint = constraintOn(owner, { kind, features });
  if (!constraint) return 'the package has no such feature';
  if (features.includes('default')) return 'the default features are meant to build';
  if (kind === 'always') return constraint;

  // These tools also leave out what would only repeat a build, such as a feature beside one that implies it.
  const graph = new FeatureGraph(owner);
  const allowed = [...owner.features.keys()].filter(
    name => name === 'default' || kind !== 'never' || !listed.includes(name),
  );
  const implier = allowed.find(name => {
    const enabled = graph.closure([name]);
    return constraint.features.filter(feature => enabled.has(feature)).length > (kind === 'never' ? 0 : 1);
  });
  return implier === undefined ? constraint : `\`${implier}\` switches that on, and is meant to build`;
}

/** A list of features, or of sets of them. The table is another tool's, so anything else is not ours to refuse. */
function listsIn(value: unknown): string[][] {
  const lists: unknown[][] = Array.isArray(value) ? value.map(entry => [entry].flat()) : [];
  return lists.filter((list): list is string[] => list.length > 0 && list.every(name => typeof name === 'string'));
}
