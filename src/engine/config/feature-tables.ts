/** The `[features]` tables of a configuration: reading them, and what they ask of each package. */
import { basename, join } from 'node:path';
import { unknownName } from '../../base/unknown-name.js';
import type { Cargo } from '../../cargo/cargo.js';
import { MANIFEST_NAME } from '../../cargo/paths.js';
import { projectFiles } from '../../cargo/project-files.js';
import { unlessInvalid, type Table } from '../../cargo/toml-file.js';
import type { Package } from '../../cargo/types.js';
import { ALWAYS } from '../../cfg/bdd.js';
import { Configurations } from '../../cfg/configurations.js';
import { CONSTRAINT_KINDS, constraintOn, whereForbidden, type FeatureConstraint } from '../../cfg/constraints.js';

export interface FeatureTable {
  readonly table: Table;
  /** The `NAME` of `[packages.NAME.features]`. */
  readonly packageName: string | undefined;
  readonly constraints: readonly FeatureConstraint[];
}

export function readFeatureTables(config: Table): FeatureTable[] {
  const ofPackages = (config.table('packages')?.subtables() ?? []).flatMap(([name, table]) => {
    table.checkKeys(['features']);
    return readFeatureTable(table, name);
  });
  return [...readFeatureTable(config, undefined), ...ofPackages];
}

function readFeatureTable(owner: Table, packageName: string | undefined): FeatureTable[] {
  const table = owner.table('features');
  if (!table) return [];
  table.checkKeys(CONSTRAINT_KINDS);
  const constraints = CONSTRAINT_KINDS.flatMap(kind => {
    const lists =
      kind === 'always' || kind === 'never' ? table.strings(kind)?.map(name => [name]) : groupsIn(table, kind);
    return (lists ?? []).map(features => ({ kind, features: [...new Set(features)] }));
  });
  return [{ table, packageName, constraints }];
}

function groupsIn(table: Table, key: string): string[][] | undefined {
  const value = table.get(key);
  const isGroup = (group: unknown): group is string[] =>
    Array.isArray(group) && group.length > 0 && group.every(name => typeof name === 'string');
  if (value === undefined || (Array.isArray(value) && value.every(isGroup))) return value;
  throw table.fault(`\`${key}\` must be an array of groups of features, such as [["a", "b"]]`, key);
}

/** Tables add up, so together they can forbid every build. That would silence the package, and is refused. */
export function constraintsOn(pkg: Package, tables: readonly FeatureTable[]): FeatureConstraint[] {
  const all: FeatureConstraint[] = [];
  for (const { table, packageName = pkg.name, constraints } of tables) {
    const added = packageName === pkg.name ? constraints.flatMap(each => constraintOn(pkg, each) ?? []) : [];
    all.push(...added);
    if (added.length > 0 && whereForbidden(new Configurations(), pkg, all) === ALWAYS)
      throw table.fault(`no set of the features of \`${pkg.name}\` meets these constraints`);
  }
  return all;
}

/** Each name must be known to one of the packages that the table covers. They are read only until all have been seen. */
export function checkNames({ table, packageName, constraints }: FeatureTable, packages: Iterable<Package>): void {
  const [names, features] = [new Set<string>(), new Set<string>()];
  const isUnknown = (feature: string): boolean => !features.has(feature);
  const stray = (): FeatureConstraint | undefined => constraints.find(each => each.features.some(isUnknown));
  for (const pkg of packages) {
    names.add(pkg.name);
    if (pkg.name !== (packageName ?? pkg.name)) continue;
    for (const feature of pkg.features.keys()) features.add(feature);
    if (!stray()) return;
  }
  if (packageName !== undefined && !names.has(packageName))
    throw table.fault(unknownName('package', packageName, names));
  const constraint = stray();
  if (constraint)
    throw table.fault(unknownName('feature', constraint.features.find(isUnknown) ?? '', features), constraint.kind);
}

/** `first`, the members of a workspace rooted in the folder, and then whatever else lies below it. */
export function* packagesBelow(cargo: Cargo, directory: string, first: Package): Generator<Package> {
  const read = (paths: readonly string[]): Package[] =>
    paths.flatMap(path => unlessInvalid(() => cargo.packageAt(path)) ?? []);
  yield first;
  yield* read(unlessInvalid(() => cargo.memberManifests(join(directory, MANIFEST_NAME))) ?? []);
  yield* read(projectFiles(directory, { withSources: false }).filter(path => basename(path) === MANIFEST_NAME));
}
