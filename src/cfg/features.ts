/** What a package's features switch on, as its manifest says. */
import { addToGroup } from '../base/groups.js';
import type { Package } from '../cargo/types.js';

/** An entry of a feature's list that concerns a dependency: `dep:key`, `key/feature` or `key?/feature`. */
export interface DependencyEntry {
  /** The feature whose list has it. */
  readonly owner: string;
  readonly feature: string | undefined;
  readonly enablesDependency: boolean;
}

/** By convention, one whose name starts with `_` is on only where another implies it. */
export function isInternalFeature(feature: string): boolean {
  return feature.startsWith('_');
}

export class FeatureGraph {
  private readonly implied = new Map<string, string[]>();
  /** By feature, those that imply it and no other. */
  private readonly refinements = new Map<string, string[]>();
  private readonly entries = new Map<string, DependencyEntry[]>();

  constructor({ features, dependencies }: Package) {
    const optional = new Set(
      dependencies.filter(dependency => dependency.isOptional).map(dependency => dependency.key),
    );
    for (const [owner, list] of features) {
      const implied: string[] = [];
      this.implied.set(owner, implied);
      for (const entry of list) {
        const [, prefix, key, weak, feature] = /^(dep:)?([^?/]*)(\?)?(?:\/(.*))?$/s.exec(entry) as (
          string | undefined
        )[];
        if (key === undefined) continue;
        const isPlain = prefix === undefined && feature === undefined;
        // `key/feature` also switches on the feature that is named after an optional dependency.
        if (features.has(key) && (isPlain || (feature !== undefined && !weak && optional.has(key)))) implied.push(key);
        if (!isPlain) addToGroup(this.entries, key, { owner, feature, enablesDependency: !weak });
      }
      if (implied.length === 1) this.refinements.set(implied[0], [owner, ...(this.refinements.get(implied[0]) ?? [])]);
    }
  }

  /** The features, and all that they imply. Names that the package lacks are left out. */
  closure(features: Iterable<string>): Set<string> {
    const closed = new Set([...features].filter(feature => this.implied.has(feature)));
    for (const feature of closed) for (const next of this.implied.get(feature) ?? []) closed.add(next);
    return closed;
  }

  /** The feature, and depth first those that imply it alone, or imply only one of these. */
  withRefinements(feature: string): Set<string> {
    const found = new Set<string>();
    const pending = [feature];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (!found.has(next)) pending.push(...(this.refinements.get(next) ?? []));
      found.add(next);
    }
    return found;
  }

  /** The fewest of the features that switch on all of them. Of those that imply each other, the first stays. */
  withoutImplied(features: readonly string[]): string[] {
    let kept: string[] = [];
    const covered = new Set<string>();
    for (const feature of features) {
      if (covered.has(feature)) continue;
      const implied = this.closure([feature]);
      kept = [...kept.filter(other => !implied.has(other)), feature];
      for (const name of implied) covered.add(name);
    }
    return kept;
  }

  /** The fewest of the features of which one is on whenever any of them is. */
  weakestOf(features: readonly string[]): string[] {
    const kept = new Set(features);
    for (const feature of features)
      if ([...this.closure([feature])].some(other => other !== feature && kept.has(other))) kept.delete(feature);
    return [...kept];
  }

  entriesFor(dependencyKey: string): readonly DependencyEntry[] {
    return this.entries.get(dependencyKey) ?? [];
  }
}
