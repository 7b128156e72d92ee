/** `cargo metadata` as the oracle for src/cargo. */
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { diskFileSystem } from '../../src/base/file-system.js';
import { Cargo } from '../../src/cargo/cargo.js';
import type { Dependency, Package, Target } from '../../src/cargo/types.js';
import { runCargo } from './run-cargo.js';

interface MetadataTarget {
  name: string;
  kind: string[];
  crate_types: string[];
  src_path: string;
  edition: string;
  test: boolean;
  'required-features'?: string[];
}

interface MetadataDependency {
  name: string;
  rename: string | null;
  kind: string | null;
  optional: boolean;
  uses_default_features: boolean;
  features: string[];
  target: string | null;
}

export interface MetadataPackage {
  id: string;
  name: string;
  version: string;
  manifest_path: string;
  targets: MetadataTarget[];
  dependencies: MetadataDependency[];
  features: Record<string, string[]>;
}

interface Edge {
  name: string;
  pkg: string;
  dep_kinds: { kind: string | null; target: string | null }[];
}

export interface Metadata {
  packages: MetadataPackage[];
  workspace_members: string[];
  workspace_root: string;
  resolve: { nodes: { id: string; deps: Edge[] }[] } | null;
}

export interface Comparison {
  readonly packages: number;
  readonly targets: number;
  readonly edges: number;
  readonly disagreements: readonly string[];
}

export function cargoMetadata(directory: string, flags: readonly string[] = [], env: NodeJS.ProcessEnv = {}): Metadata {
  const run = runCargo(directory, ['metadata', '--offline', '--format-version=1', '--all-features', ...flags], env);
  if (run.status !== 0) throw new Error(`cargo metadata failed in ${directory}:\n${run.stderr}`);
  return JSON.parse(run.stdout) as Metadata;
}

/** Compares the members, and for every package of the graph its targets, features, dependencies and their places. */
export function compareWithMetadata(metadata: Metadata, env: NodeJS.ProcessEnv = process.env): Comparison {
  const cargo = new Cargo(diskFileSystem, { env });
  const theirs = new Map(metadata.packages.map(each => [each.id, each]));
  const edgesOf = new Map(metadata.resolve?.nodes.map(node => [node.id, node.deps]));
  const members = metadata.packages.filter(({ id }) => metadata.workspace_members.includes(id));
  const disagreements = differences(
    'member',
    cargo.memberManifests(join(metadata.workspace_root, 'Cargo.toml')),
    members.map(member => member.manifest_path),
  );
  const pairs = new Map(members.map(member => [member, cargo.packageAt(member.manifest_path) as Package]));
  let edges = 0;
  for (const [expected, actual] of pairs) {
    const faults = comparePackage(actual, expected);
    for (const edge of edgesOf.get(expected.id) ?? []) {
      edges++;
      const wanted = theirs.get(edge.pkg) as MetadataPackage;
      const candidates = actual.dependencies.filter(each => isEntryOf(edge, wanted, each));
      const places = candidates.map(each => cargo.locate(actual, each));
      const located = places.find(each => each?.manifestPath === wanted.manifest_path);
      if (located) pairs.set(wanted, located);
      else faults.push(`${edge.name} is at ${dirname(wanted.manifest_path)}, not ${places[0]?.directory}`);
    }
    disagreements.push(...faults.map(fault => `${expected.name} ${expected.version}: ${fault}`));
  }
  const targets = [...pairs.values()].reduce((sum, { targets }) => sum + targets.length, 0);
  return { packages: pairs.size, targets, edges, disagreements };
}

function comparePackage(actual: Package, expected: MetadataPackage): string[] {
  const describeFeature = ([name, entries]: [string, readonly string[]]): string => `${name} = ${entries.toSorted()}`;
  // Cargo also lists a declared target whose file was not published.
  const expectedTargets = expected.targets.filter(target => existsSync(target.src_path));
  return [
    ...differences('version', [actual.version], [expected.version]),
    ...differences('target', actual.targets.map(describeTarget), expectedTargets.map(describeTheirTarget)),
    ...differences(
      'dependency',
      actual.dependencies.map(describeDependency),
      expected.dependencies.map(describeTheirs),
    ),
    ...differences(
      'feature',
      [...actual.features].map(describeFeature),
      Object.entries(expected.features).map(describeFeature),
    ),
  ];
}

function isEntryOf(edge: Edge, wanted: MetadataPackage, dependency: Dependency): boolean {
  const isNamed = dependency.isRenamed ? dependency.key.replaceAll('-', '_') === edge.name : true;
  const isUsed = edge.dep_kinds.some(
    ({ kind, target }) => (kind ?? 'normal') === dependency.kind && compact(target) === compact(dependency.platform),
  );
  return dependency.packageName === wanted.name && isNamed && isUsed;
}

function describeTarget({ kind, name, rootFile, edition, crateTypes, requiredFeatures, isTested }: Target): string {
  return [kind, name, rootFile, edition, crateTypes.toSorted(), requiredFeatures, isTested].join(' ');
}

function describeTheirTarget(target: MetadataTarget): string {
  const { name, src_path: path, edition, crate_types: crateTypes, test } = target;
  const [theirKind] = target.kind;
  const kind = theirKind === 'custom-build' ? 'build-script' : /lib|proc-macro/.test(theirKind) ? 'lib' : theirKind;
  return [kind, name, resolve(path), edition, crateTypes.toSorted(), target['required-features'], test].join(' ');
}

function describeDependency(dependency: Dependency): string {
  const { key, packageName, kind, isOptional, usesDefaultFeatures, features, platform } = dependency;
  return [key, packageName, kind, isOptional, usesDefaultFeatures, features, compact(platform)].join(' ');
}

function describeTheirs(dependency: MetadataDependency): string {
  const { name, rename, kind, optional, uses_default_features: usesDefaults, features, target } = dependency;
  return [rename ?? name, name, kind ?? 'normal', optional, usesDefaults, features, compact(target)].join(' ');
}

/** Cargo prints a `cfg` in its own layout. */
function compact(platform: string | null | undefined): string {
  return (platform ?? '').replace(/\s/g, '').replaceAll(',)', ')');
}

function differences(what: string, actual: readonly string[], expected: readonly string[]): string[] {
  return [
    ...expected.filter(each => !actual.includes(each)).map(each => `missing ${what}: ${each}`),
    ...actual.filter(each => !expected.includes(each)).map(each => `extra ${what}: ${each}`),
  ];
}
