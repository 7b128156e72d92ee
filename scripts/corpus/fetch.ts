/**
 * `npm run corpus:fetch [CRATE...]`: has cargo download the pinned crates and their dependencies.
 *
 * Invariant: a folder in `.corpus/crates` is complete: it has a lock file, and builds need no network.
 */
import { appendFileSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CORPUS_DIRECTORY, pinnedCrates, type CorpusCrate } from './crates.js';
import { CARGO_HOME, runCargo } from './run-cargo.js';

/** The publisher's own settings would choose another toolchain, and a fresh lock file lets crates share builds. */
const LEFT_OUT = ['.cargo', '.cargo-ok', 'Cargo.lock', 'Cargo.toml.orig', 'rust-toolchain', 'rust-toolchain.toml'];

/** Lints that became errors after the old crates were written. Cargo caps them in a dependency, but not in a copy. */
const RELAXED_LINTS = `
[lints.rust]
semicolon_in_expressions_from_macros = "allow"
useless_deprecated = "allow"
`;

for (const crate of pinnedCrates(process.argv.slice(2)).filter(crate => !existsSync(crate.directory))) {
  try {
    fetchCrate(crate);
    console.log(crate.id);
  } catch (error) {
    console.error(`${crate.id}: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}

function fetchCrate(crate: CorpusCrate): void {
  const staging = join(CORPUS_DIRECTORY, 'staging', crate.id);
  rmSync(staging, { recursive: true, force: true });
  cpSync(download(crate), staging, { recursive: true });
  for (const name of LEFT_OUT) rmSync(join(staging, name), { recursive: true, force: true });
  const manifestPath = join(staging, 'Cargo.toml');
  if (!/^edition/m.test(readFileSync(manifestPath, 'utf8'))) appendFileSync(manifestPath, RELAXED_LINTS);
  const run = runCargo(staging, ['fetch']);
  if (run.status !== 0) throw new Error(run.stderr);
  mkdirSync(dirname(crate.directory), { recursive: true });
  renameSync(staging, crate.directory);
}

function download(crate: CorpusCrate): string {
  const run = runCargo(CORPUS_DIRECTORY, ['info', `${crate.name}@${crate.version}`]);
  const sources = join(CARGO_HOME, 'registry', 'src');
  const registries = run.status === 0 ? readdirSync(sources) : [];
  const source = registries.map(registry => join(sources, registry, crate.id)).find(path => existsSync(path));
  if (source === undefined) throw new Error(`cargo did not download it.\n${run.stderr}`);
  return source;
}
