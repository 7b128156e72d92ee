/** Has Cargo.toml switch on what the code needs. */
import type { Fix } from '../../base/edit.js';
import { cachesByOwner, memoize } from '../../base/memoize.js';
import type { NameFaultOf } from '../../names/types.js';
import type { GateAdvice } from '../../resolve/faults/gate-advice.js';
import { isInTestBuild, type Occurrence } from '../../resolve/faults/reachability.js';
import { enableInDependency, implyEntries } from '../edits/feature-lists.js';
import { manifestOf } from '../edits/manifest.js';
import { fixOf } from '../kit/edits.js';

const knownFixesOf = cachesByOwner<Occurrence, string, Fix[]>();

/** Unsafe: users of the feature get more than they did. A test's needs are no reason for that. */
export function implyFeatureFixes({ occurrence }: NameFaultOf<'gated'>, advice: GateAdvice): Fix[] {
  const { crate } = occurrence;
  const { codeFeature, dependencyFeatures } = advice;
  const isForTests = isInTestBuild(occurrence);
  if (isForTests && dependencyFeatures?.dependency.kind !== 'dev') return [];
  const entries = entriesFor(occurrence, advice);
  const fixes = knownFixesOf(occurrence);
  return memoize(fixes, entries.join(), () => {
    const manifest = entries.length > 0 ? manifestOf(crate) : undefined;
    if (manifest && codeFeature !== undefined && !isForTests) {
      const title = `Add ${quoted(entries)} to the feature \`${codeFeature}\``;
      return fixOf(title, 'unsafe', implyEntries(manifest, codeFeature, entries));
    }
    if (!manifest || !dependencyFeatures) return [];
    const { dependency, features } = dependencyFeatures;
    const title = `Switch on ${quoted(features)} in the dependency \`${dependency.key}\``;
    return fixOf(title, 'unsafe', enableInDependency(manifest, dependency, features));
  });
}

function entriesFor({ crate: { owner, session } }: Occurrence, advice: GateAdvice): readonly string[] {
  const { gates, ownFeatures, dependencyFeatures, codeFeature } = advice;
  if (dependencyFeatures)
    return dependencyFeatures.features.map(name => `${dependencyFeatures.dependency.key}/${name}`);
  const dependency = gates.length === 1 && gates[0].crate.owner === owner ? gates[0].dependency : undefined;
  // A `dep:` would take away the feature that is named after the dependency.
  if (dependency?.isOptional && ownFeatures.length > 0)
    return [owner.features.has(dependency.key) ? dependency.key : `dep:${dependency.key}`];
  // `basic = ["full"]` would turn the features upside down.
  const isCircular = session.configurations
    .featureGraph(owner)
    .closure(ownFeatures)
    .has(codeFeature ?? '');
  return isCircular ? [] : ownFeatures;
}

function quoted(entries: readonly string[]): string {
  return entries.map(entry => `\`${entry}\``).join(', ');
}
