import type { Package } from '../../cargo/types.js';
import type { FeatureConstraint } from '../../cfg/constraints.js';

/** A constraint that a package shows. */
export interface Inference {
  readonly owner: Package;
  readonly constraint: FeatureConstraint;
  /** The evidence, as a phrase. */
  readonly reason: string;
}

export interface Inferences {
  readonly found: readonly Inference[];
  /** What looked like a constraint and is not one, each with the reason. */
  readonly passedOver: readonly string[];
}

/** `red = ["board/red"]` */
export function passesOn({ features }: Package, name: string): boolean {
  return features.get(name)?.some(entry => entry.endsWith(`/${name}`)) ?? false;
}
