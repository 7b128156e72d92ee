/**
 * Puts the releases of a procedural-macro crate and its companion back into one workspace, as their repository has them.
 *
 * Invariant: a workspace's folder is complete, and shared by every run: edit only a copy.
 */
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, stringify } from 'smol-toml';
import { CORPUS_DIRECTORY } from '../corpus/crates.js';
import { download } from '../corpus/releases.js';
import { runCargo } from '../corpus/run-cargo.js';

export interface MacroWorkspace {
  readonly directory: string;
  /** Package names, which are also the folders. */
  readonly macros: string;
  readonly companion: string | undefined;
}

/** Only the libraries are of interest, which spares fetching what their tests need. */
const LEFT_OUT = ['dev-dependencies', 'test', 'bench', 'example', 'workspace', 'profile', 'lints'];

export function macroWorkspace(pins: readonly string[]): MacroWorkspace {
  const releases = pins.map(pin => {
    const [name, version] = pin.split('@');
    return { name, version, id: `${name}-${version}` };
  });
  const directory = join(CORPUS_DIRECTORY, 'procedural', releases[0].id);
  const workspace = { directory, macros: releases[0].name, companion: releases.at(1)?.name };
  if (existsSync(directory)) return workspace;
  const staging = `${directory}.partial`;
  rmSync(staging, { recursive: true, force: true });
  mkdirSync(staging, { recursive: true });
  for (const release of releases) {
    cpSync(download(release), join(staging, release.name), { recursive: true });
    keepOnlyLibrary(join(staging, release.name, 'Cargo.toml'));
  }
  const members = releases.map(({ name }) => name);
  const patches = Object.fromEntries(members.map(name => [name, { path: name }]));
  const manifest = { workspace: { members, resolver: '2' }, patch: { 'crates-io': patches } };
  writeFileSync(join(staging, 'Cargo.toml'), stringify(manifest));
  const run = runCargo(staging, ['fetch']);
  if (run.status !== 0) throw new Error(run.stderr);
  renameSync(staging, directory);
  return workspace;
}

interface Manifest {
  package: Record<string, unknown>;
  dependencies?: Record<string, unknown>;
  features?: Record<string, string[]>;
  target?: Record<string, Record<string, Record<string, unknown>>>;
}

function keepOnlyLibrary(path: string): void {
  const manifest = parse(readFileSync(path, 'utf8')) as unknown as Manifest;
  const tables = [manifest, ...Object.values(manifest.target ?? {})];
  for (const table of tables) for (const key of LEFT_OUT) Reflect.deleteProperty(table, key);
  Object.assign(manifest.package, { autotests: false, autobenches: false, autoexamples: false });
  const kept = new Set(tables.flatMap(table => Object.keys(table.dependencies ?? {})));
  for (const [name, entries] of Object.entries(manifest.features ?? {})) {
    const stays = (entry: string): boolean => !entry.includes('/') || kept.has(entry.split(/\??\//)[0]);
    Object.assign(manifest.features ?? {}, { [name]: entries.filter(stays) });
  }
  writeFileSync(path, stringify(manifest));
}
