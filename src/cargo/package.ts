/** Turns a manifest, or a lone file, into a `Package`. */
import { basename, dirname } from 'node:path';
import type { FileSystem } from '../base/file-system.js';
import { notInheritable, readDependencies, type Request } from './dependencies.js';
import { makeTarget, readBuildScripts, readEdition, readLibrary, readOtherTargets } from './targets.js';
import { unlessInvalid, type Table } from './toml-file.js';
import type { Dependency, Edition, Package, Target } from './types.js';

export interface ReadPackage {
  readonly package: Package;
  readonly requests: ReadonlyMap<Dependency, Request>;
  /** Throws what `package.targets` hides: a fault in a target other than the library, or that there is no target. */
  validateTargets(): void;
}

const DEFAULT_VERSION = '0.0.0';

/** Of the targets only the library is read at once, since that is all that a dependency needs. */
export function readPackage(
  fileSystem: FileSystem,
  { manifest, packageTable, root }: { manifest: Table; packageTable: Table; root: Table },
  origin: Package['origin'],
): ReadPackage {
  const name = packageTable.string('name');
  if (!name) throw packageTable.fault('[package] has no `name`');
  const edition = readEdition(tableHolding('edition', packageTable, root)) ?? 2015;
  const requests = readDependencies(manifest, root, edition);
  const dependencies = [...requests.keys()];
  const context = { fileSystem, manifest, packageTable, packageName: name, edition };
  const library = readLibrary(context);
  let targets: Target[] | undefined;
  let scripts: Target[] | undefined;
  const readScripts = (): Target[] => (scripts ??= readBuildScripts(context));
  const readTargets = (): Target[] =>
    (targets ??= [
      ...(library ? [library] : []),
      ...readOtherTargets(context, library !== undefined),
      ...readScripts(),
    ]);
  return {
    package: {
      name,
      version: tableHolding('version', packageTable, root).string('version') ?? DEFAULT_VERSION,
      manifestPath: manifest.filePath,
      directory: manifest.directory,
      workspaceDirectory: root.directory,
      origin,
      edition,
      features: readFeatures(manifest, dependencies),
      dependencies,
      library,
      get targets(): readonly Target[] {
        return unlessInvalid(readTargets) ?? (library ? [library] : []);
      },
      get buildScripts(): readonly Target[] {
        return scripts ?? unlessInvalid(readScripts) ?? [];
      },
      allowedLints: readAllowedLints(manifest, root),
      rustVersion: unlessInvalid(() => tableHolding('rust-version', packageTable, root).string('rust-version')),
      canBePublished: canBePublished(packageTable, root),
    },
    requests,
    validateTargets(): void {
      if (readTargets().some(target => target.kind !== 'build-script')) return;
      throw packageTable.fault('the package has no target: add src/lib.rs, src/main.rs, [lib] or [[bin]]');
    },
  };
}

/** A crate root with no manifest: a binary if it has a `fn main`, else a library. */
export function lonePackage(path: string, text: string, edition: Edition): Package {
  const stem = basename(path, '.rs');
  const kind = stem !== 'lib' && /^[ \t]*(pub\s+)?(async\s+)?fn\s+main\s*\(/m.test(text) ? 'bin' : 'lib';
  const name = stem.replace(/[^\p{XID_Continue}-]/gu, '_');
  const target = makeTarget(kind, { name, rootFile: path }, edition);
  return {
    name,
    version: DEFAULT_VERSION,
    manifestPath: undefined,
    directory: dirname(path),
    workspaceDirectory: dirname(path),
    origin: 'local',
    edition,
    features: new Map(),
    dependencies: [],
    library: kind === 'lib' ? target : undefined,
    targets: [target],
    buildScripts: [],
    allowedLints: new Set(),
    rustVersion: undefined,
    canBePublished: true,
  };
}

/** `[package]`, or `[workspace.package]` when the key is inherited. */
function tableHolding(key: string, packageTable: Table, root: Table): Table {
  if (!packageTable.isTable(key) || !packageTable.table(key)?.boolean('workspace')) return packageTable;
  const shared = root.table('workspace')?.table('package');
  if (shared?.get(key) !== undefined) return shared;
  throw notInheritable(packageTable, key, root, `workspace.package.${key}`);
}

function canBePublished(packageTable: Table, root: Table): boolean {
  const publish = unlessInvalid(() => tableHolding('publish', packageTable, root).get('publish'));
  const allowsRegistry = Array.isArray(publish) ? publish.length > 0 : publish !== false;
  return allowsRegistry && packageTable.get('version') !== undefined;
}

function readFeatures(manifest: Table, dependencies: readonly Dependency[]): Map<string, readonly string[]> {
  const table = manifest.table('features');
  const features = new Map(table?.keys.map(name => [name, table.strings(name) ?? []]));
  const entries = new Set([...features.values()].flat());
  for (const { key, isOptional } of dependencies) {
    if (isOptional && !features.has(key) && !entries.has(`dep:${key}`)) features.set(key, [`dep:${key}`]);
  }
  return features;
}

function readAllowedLints(manifest: Table, root: Table): Set<string> {
  let lints = manifest.table('lints');
  if (lints?.boolean('workspace')) {
    lints = root.table('workspace')?.table('lints');
    if (!lints) throw notInheritable(manifest, 'lints', root, 'workspace.lints');
  }
  const allowed = new Set<string>();
  for (const tool of lints?.keys ?? []) {
    const levels = lints?.isTable(tool) ? lints.table(tool) : undefined;
    for (const lint of levels?.keys ?? []) {
      const level = levels?.isTable(lint) ? levels.table(lint)?.string('level') : levels?.string(lint);
      if (level === 'allow') allowed.add((tool === 'rust' ? lint : `${tool}::${lint}`).replaceAll('-', '_'));
    }
  }
  return allowed;
}
