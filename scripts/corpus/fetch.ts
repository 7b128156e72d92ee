/**
 * `npm run corpus:fetch [CRATE...]`: has cargo download the pinned crates and their dependencies.
 *
 * Invariant: a folder in `.corpus/crates` is complete: it has a lock file, and builds need no network.
 */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse, stringify, type TomlTable } from 'smol-toml';
import { CORPUS_DIRECTORY, pinnedCrates, type CorpusCrate } from './crates.js';
import { CARGO_HOME, runCargo } from './run-cargo.js';

/** The publisher's own settings would choose another toolchain, and a fresh lock file lets crates share builds. */
const LEFT_OUT = ['.cargo', '.cargo-ok', 'Cargo.lock', 'Cargo.toml.orig', 'rust-toolchain', 'rust-toolchain.toml'];

for (const crate of pinnedCrates(process.argv.slice(2)).filter(crate => !existsSync(crate.directory))) {
  try {
    console.log(crate.id, fetchCrate(crate));
  } catch (error) {
    console.error(`${crate.id}: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}

/** Returns a note on what had to be done. */
function fetchCrate(crate: CorpusCrate): string {
  const source = download(crate);
  const staging = join(CORPUS_DIRECTORY, 'staging', crate.id);
  rmSync(staging, { recursive: true, force: true });
  cpSync(source, staging, { recursive: true });
  for (const name of LEFT_OUT) rmSync(join(staging, name), { recursive: true, force: true });
  const note = fetchDependencies(staging, source);
  mkdirSync(dirname(crate.directory), { recursive: true });
  renameSync(staging, crate.directory);
  return note;
}

function download(crate: CorpusCrate): string {
  const run = runCargo(CORPUS_DIRECTORY, ['info', `${crate.name}@${crate.version}`]);
  const sources = join(CARGO_HOME, 'registry', 'src');
  const registries = run.status === 0 ? readdirSync(sources) : [];
  const source = registries.map(registry => join(sources, registry, crate.id)).find(path => existsSync(path));
  if (source === undefined) throw new Error(`cargo did not download it.\n${run.stderr}`);
  return source;
}

/** An old crate may ask for releases that have since been yanked. Its own lock file still reaches them. */
function fetchDependencies(directory: string, source: string): string {
  if (runCargo(directory, ['fetch']).status === 0) return '';
  if (existsSync(join(source, 'Cargo.lock'))) {
    cpSync(join(source, 'Cargo.lock'), join(directory, 'Cargo.lock'));
    if (runCargo(directory, ['fetch']).status === 0) return '(with its own lock file)';
  }
  const manifestPath = join(directory, 'Cargo.toml');
  const manifest: TomlTable = parse(readFileSync(manifestPath, 'utf8'));
  delete manifest['dev-dependencies'];
  writeFileSync(
    manifestPath,
    stringify({
      ...manifest,
      package: { ...(manifest.package as TomlTable), autotests: false, autobenches: false, autoexamples: false },
    }),
  );
  const run = runCargo(directory, ['fetch']);
  if (run.status !== 0) throw new Error(run.stderr);
  return '(without its dev-dependencies)';
}
