/**
 * A package's targets: those that its manifest declares, and those that cargo finds by their place.
 *
 * Invariant: every target's root file exists. A missing one is a fault if a plain `cargo check` builds it. Any other
 * target is left out, since published crates often declare tests, examples and optional tools that they do not ship.
 */
import { basename, join, resolve } from 'node:path';
import type { FileSystem } from '../base/file-system.js';
import { groupBy } from '../base/groups.js';
import type { Table } from './toml-file.js';
import { crateNameOf, type Edition, type Target, type TargetKind } from './types.js';

export interface TargetContext {
  readonly fileSystem: FileSystem;
  readonly manifest: Table;
  readonly packageTable: Table;
  readonly packageName: string;
  readonly edition: Edition;
}

interface Found {
  readonly name: string;
  readonly rootFile: string;
}

const LAYOUT = {
  bin: { folder: join('src', 'bin'), autoKey: 'autobins' },
  test: { folder: 'tests', autoKey: 'autotests' },
  example: { folder: 'examples', autoKey: 'autoexamples' },
  bench: { folder: 'benches', autoKey: 'autobenches' },
} as const;

type ListedKind = keyof typeof LAYOUT;

const EDITIONS: readonly Edition[] = [2015, 2018, 2021, 2024];

export function readLibrary(context: TargetContext): Target | undefined {
  const { manifest, packageTable, edition } = context;
  const table = manifest.table('lib');
  if (!table && packageTable.boolean('autolib') === false) return undefined;
  const name = table?.string('name') ?? crateNameOf(context.packageName);
  const declaredPath = table?.string('path');
  const usualPaths = table && edition === 2015 ? ['src/lib.rs', `src/${name}.rs`] : ['src/lib.rs'];
  const rootFile = firstFile(context, declaredPath === undefined ? usualPaths : [declaredPath]);
  if (rootFile !== undefined) return makeTarget('lib', { name, rootFile }, edition, table);
  if (table) throw table.fault(`the library's root file, ${declaredPath ?? usualPaths[0]}, does not exist`, 'path');
  return undefined;
}

/** Everything but the library and the build scripts. */
export function readOtherTargets(context: TargetContext, hasLibrary: boolean): Target[] {
  const kinds = Object.keys(LAYOUT) as ListedKind[];
  return kinds.flatMap(kind => readListedTargets(context, kind, hasLibrary));
}

/** The `edition` key of `table`. */
export function readEdition(table: Table): Edition | undefined {
  const text = table.string('edition');
  const edition = EDITIONS.find(edition => String(edition) === text);
  if (edition !== undefined || text === undefined) return edition;
  throw table.fault(`unknown edition "${text}": expected one of ${EDITIONS.join(', ')}`, 'edition');
}

/** Cargo's defaults, unless the target's `table` says otherwise. */
export function makeTarget(kind: TargetKind, { name, rootFile }: Found, edition: Edition, table?: Table): Target {
  const defaultCrateType = kind === 'lib' ? 'lib' : 'bin';
  return {
    kind,
    name,
    crateName: crateNameOf(name),
    rootFile,
    edition: (table && readEdition(table)) ?? edition,
    crateTypes: table?.boolean('proc-macro') ? ['proc-macro'] : (table?.strings('crate-type') ?? [defaultCrateType]),
    requiredFeatures: kind === 'lib' ? [] : (table?.strings('required-features') ?? []),
    isTested: table?.boolean('test') ?? (kind === 'lib' || kind === 'bin' || kind === 'test'),
    hasHarness: table?.boolean('harness') ?? true,
  };
}

function readListedTargets(context: TargetContext, kind: ListedKind, hasLibrary: boolean): Target[] {
  const { manifest, packageTable, edition } = context;
  const found = findByLayout(context, kind);
  const foundByName = groupBy(found, target => target.name);
  const tables = manifest.tables(kind);
  const declared = (tables ?? []).flatMap(table => {
    const name = table.string('name');
    if (name === undefined) throw table.fault(`a [[${kind}]] target has no \`name\``);
    const declaredPath = table.string('path');
    const usualPaths = (foundByName.get(name) ?? []).map(target => target.rootFile);
    if (edition === 2015) usualPaths.push(...legacyPaths(kind, name, hasLibrary));
    const rootFile = firstFile(context, declaredPath === undefined ? usualPaths : [declaredPath]);
    if (rootFile !== undefined) return makeTarget(kind, { name, rootFile }, edition, table);
    if (kind !== 'bin' || (declaredPath !== undefined && table.strings('required-features')?.length)) return [];
    throw table.fault(
      `the root file of the binary \`${name}\`, ${declaredPath ?? `src/bin/${name}.rs`}, does not exist`,
    );
  });
  // In 2015, declaring one target of a kind stops the search for the others.
  if (!(packageTable.boolean(LAYOUT[kind].autoKey) ?? (edition !== 2015 || !tables))) return declared;
  const takenNames = new Set(tables?.map(table => table.string('name')));
  const takenFiles = new Set(tables?.map(table => table.path('path')));
  const others = found.filter(({ name, rootFile }) => !takenNames.has(name) && !takenFiles.has(rootFile));
  return [...declared, ...others.map(target => makeTarget(kind, target, edition))];
}

function findByLayout(context: TargetContext, kind: ListedKind): Found[] {
  const folder = join(context.manifest.directory, LAYOUT[kind].folder);
  // Asking first is cheaper than the exception that listing a missing folder costs.
  const entries = context.fileSystem.kind(folder) ? context.fileSystem.list(folder) : [];
  const candidates = entries
    .filter(entry => !entry.startsWith('.'))
    .sort()
    .map(entry =>
      entry.endsWith('.rs')
        ? { name: basename(entry, '.rs'), rootFile: join(folder, entry) }
        : { name: entry, rootFile: join(folder, entry, 'main.rs') },
    );
  if (kind === 'bin') {
    candidates.unshift({ name: context.packageName, rootFile: join(context.manifest.directory, 'src', 'main.rs') });
  }
  return candidates.filter(({ rootFile }) => context.fileSystem.kind(rootFile) === 'file');
}

function legacyPaths(kind: ListedKind, name: string, hasLibrary: boolean): string[] {
  if (kind === 'bin') return [...(hasLibrary ? [] : [`src/${name}.rs`]), 'src/main.rs', 'src/bin/main.rs'];
  return kind === 'bench' && name === 'bench' ? ['src/bench.rs'] : [];
}

export function readBuildScripts(context: TargetContext): Target[] {
  return buildScriptPaths(context.packageTable).flatMap(path => {
    const rootFile = firstFile(context, [path]);
    const name = `build-script-${basename(path, '.rs')}`;
    return rootFile === undefined ? [] : makeTarget('build-script', { name, rootFile }, context.edition);
  });
}

function buildScriptPaths(packageTable: Table): string[] {
  const build = packageTable.get('build');
  if (typeof build === 'string') return [build];
  if (Array.isArray(build)) return packageTable.strings('build') ?? [];
  return packageTable.boolean('build') === false ? [] : ['build.rs'];
}

function firstFile({ fileSystem, manifest }: TargetContext, paths: readonly string[]): string | undefined {
  return paths.map(path => resolve(manifest.directory, path)).find(path => fileSystem.kind(path) === 'file');
}
