/** Cargo's flags, which narrow a check from every configuration to one. */
import { InputError } from '../../base/input-error.js';
import { unknownName } from '../../base/unknown-name.js';
import type { Package } from '../../cargo/types.js';
import type { AnalysisOptions } from '../../resolve/session.js';

export type Configuration = NonNullable<AnalysisOptions['configuration']>;

/** `undefined` when no flag is given. An entry of `features` may be a list, as in cargo. */
export function configurationOf(flags: Partial<Configuration>): Configuration | undefined {
  const { features = [], allFeatures = false, noDefaultFeatures = false, cfgs = [] } = flags;
  const target = [flags.target ?? []].flat();
  const isNarrowed = features.length > 0 || cfgs.length > 0 || target.length > 0 || allFeatures || noDefaultFeatures;
  const names = features.flatMap(list => list.match(/[^\s,]+/g) ?? []);
  return isNarrowed ? { features: names, allFeatures, noDefaultFeatures, target, cfgs } : undefined;
}

/** As in cargo, a feature must exist in some selected package; `a/b` names a package or a dependency first. */
export function checkFeature(feature: string, packages: readonly Package[]): void {
  const [owner, inner] = feature.split(/\??\//);
  if (inner !== undefined && packages.some(pkg => pkg.dependencies.some(({ key }) => key === owner))) return;
  const known = packages.flatMap(pkg =>
    [...pkg.features.keys(), 'default'].map(name => (inner === undefined ? name : `${pkg.name}/${name}`)),
  );
  if (!known.includes(feature)) throw new InputError(unknownName('feature', feature, known));
}
