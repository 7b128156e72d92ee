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

/** A check heeds what a library's dependencies forbid, and not what its build script's do. */
export function inheritedByBuildScript(owner: Package, { owner: other, constraint }: Inference): Inference | undefined {
  const entries = owner.dependencies.filter(({ packageName }) => packageName === other.name);
  if (constraint.kind !== 'at-most-one-of' || entries.length === 0) return undefined;
  if (entries.some(({ kind, isOptional }) => kind === 'normal' || isOptional)) return undefined;
  const features = constraint.features.filter(name =>
    entries.some(({ kind, key }) => kind === 'build' && owner.features.get(name)?.includes(`${key}/${name}`)),
  );
  const reason = `each switches on its namesake in ${other.name}`;
  return features.length > 1 ? { owner, constraint: { kind: 'at-most-one-of', features }, reason } : undefined;
}
