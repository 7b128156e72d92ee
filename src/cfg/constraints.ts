/** Which of a package's feature sets are meant to build. The others count as if a `compile_error!` refused them. */
import type { Package } from '../cargo/types.js';
import { NEVER, type Condition } from './bdd.js';
import type { Configurations } from './configurations.js';

export const CONSTRAINT_KINDS = ['at-most-one-of', 'at-least-one-of', 'always', 'never'] as const;

export type ConstraintKind = (typeof CONSTRAINT_KINDS)[number];

export interface FeatureConstraint {
  readonly kind: ConstraintKind;
  /** Just one, for `always` and `never`. */
  readonly features: readonly string[];
}

/** What the constraint asks of one package. Features that exclude each other still do where some are missing. */
export function constraintOn(pkg: Package, { kind, features }: FeatureConstraint): FeatureConstraint | undefined {
  const present = features.filter(feature => pkg.features.has(feature));
  const applies = kind === 'at-most-one-of' ? present.length > 1 : present.length === features.length;
  return applies ? { kind, features: present } : undefined;
}

export function whereForbidden(
  configurations: Configurations,
  owner: Package,
  constraints: readonly FeatureConstraint[],
): Condition {
  const { bdd } = configurations;
  const broken = constraints.map(({ kind, features }) => {
    let [some, several] = [NEVER, NEVER];
    for (const isOn of features.map(feature => configurations.feature(owner, feature)))
      [some, several] = [bdd.or(some, isOn), bdd.or(several, bdd.and(some, isOn))];
    return kind === 'at-most-one-of' ? several : kind === 'never' ? some : bdd.not(some);
  });
  return bdd.any(broken);
}

/** `enabled` holds all that its features imply. */
export function isBrokenBy(enabled: ReadonlySet<string>, { kind, features }: FeatureConstraint): boolean {
  const count = features.filter(feature => enabled.has(feature)).length;
  return kind === 'at-most-one-of' ? count > 1 : kind === 'never' ? count > 0 : count === 0;
}
