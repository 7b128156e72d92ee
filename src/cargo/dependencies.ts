/** The dependency tables of a manifest, with workspace inheritance applied. */
import type { Table } from './toml-file.js';
import type { Dependency, DependencyKind, Edition } from './types.js';

/** Where an entry of a dependency, `[patch]` or `[replace]` table says that a package comes from. */
export interface Request {
  readonly packageName: string;
  /** A version requirement. */
  readonly requirement?: string;
  readonly path?: string;
  readonly git?: GitRequest;
  /** A registry's name or index URL; none for the default registry. */
  readonly registry?: string;
}

export interface GitRequest {
  readonly url: string;
  readonly branch?: string;
  readonly tag?: string;
  readonly rev?: string;
}

const TABLE_NAMES: readonly (readonly [DependencyKind, string])[] = [
  ['normal', 'dependencies'],
  ['dev', 'dev-dependencies'],
  ['build', 'build-dependencies'],
];

/** `root` is the root manifest of the workspace. The edition bears only on the default features. */
export function readDependencies(manifest: Table, root: Table, edition: Edition = 2015): Map<Dependency, Request> {
  const dependencies = new Map<Dependency, Request>();
  for (const [platform, owner] of [[undefined, manifest] as const, ...(manifest.table('target')?.subtables() ?? [])]) {
    for (const [kind, tableName] of TABLE_NAMES) {
      const table = owner.table(tableName);
      if (!table) continue;
      for (const key of table.keys) {
        const own = detailsOf(table, key);
        const shared = own?.boolean('workspace') ? sharedTableFor(table, key, root) : undefined;
        const inherited = shared && detailsOf(shared, key);
        const request = readRequest(shared ?? table, key);
        // Before edition 2024 a member can add the default features to what it inherits, but cannot take them away.
        const isIgnored = shared && edition < 2024 && own?.boolean('default-features') === false;
        const ownDefaults = isIgnored ? undefined : own?.boolean('default-features');
        const dependency: Dependency = {
          key,
          packageName: request.packageName,
          isRenamed: (shared ? inherited : own)?.string('package') !== undefined,
          kind,
          isOptional: own?.boolean('optional') ?? false,
          usesDefaultFeatures: ownDefaults ?? inherited?.boolean('default-features') ?? true,
          features: [...(inherited?.strings('features') ?? []), ...(own?.strings('features') ?? [])],
          platform,
        };
        dependencies.set(dependency, request);
      }
    }
  }
  return dependencies;
}

/** The entry `key` of `table`, whose paths start from `base`. */
export function readRequest(table: Table, key: string, base: string = table.directory): Request {
  const details = detailsOf(table, key);
  if (!details) return { packageName: key, requirement: table.string(key) };
  return {
    packageName: details.string('package') ?? key,
    requirement: details.string('version'),
    path: details.path('path', base),
    git: readGitRequest(details),
    registry: details.string('registry-index') ?? details.string('registry'),
  };
}

export function readGitRequest(details: Table): GitRequest | undefined {
  const url = details.string('git');
  if (url === undefined) return undefined;
  return { url, branch: details.string('branch'), tag: details.string('tag'), rev: details.string('rev') };
}

/** `undefined` for the short form, `name = "1.0"`. */
function detailsOf(table: Table, key: string): Table | undefined {
  if (typeof table.get(key) === 'string') return undefined;
  if (table.isTable(key)) return table.table(key);
  throw table.fault(`the dependency \`${key}\` must be a version string or a table`, key);
}

function sharedTableFor(table: Table, key: string, root: Table): Table {
  const shared = root.table('workspace')?.table('dependencies');
  if (shared?.get(key) !== undefined) return shared;
  throw notInheritable(table, key, root, `workspace.dependencies.${key}`);
}

/** The fault of `key.workspace = true` when there is nothing to inherit. */
export function notInheritable(table: Table, key: string, root: Table, wanted: string): Error {
  const cause = root.table('workspace') ? `${root.filePath} has no \`${wanted}\`` : 'the package is in no workspace';
  return table.fault(`\`${key}\` is inherited from the workspace, but ${cause}`, key);
}
