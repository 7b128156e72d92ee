/**
 * Any published release, by name and version, as a crate in `.corpus`.
 *
 * Invariant: a release's folder is complete: it has a lock file, and builds need no network.
 */
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { CORPUS_DIRECTORY, type CorpusCrate } from './crates.js';
import { CARGO_HOME, runCargo } from './run-cargo.js';

/** The publisher's own settings would choose another toolchain, and a fresh lock file lets crates share builds. */
const LEFT_OUT = ['.cargo', '.cargo-ok', 'Cargo.lock', 'Cargo.toml.orig', 'rust-toolchain', 'rust-toolchain.toml'];

/** Lints that became errors after the old crates were written. Cargo caps them in a dependency, but not in a copy. */
const RELAXED_LINTS = `
[lints.rust]
semicolon_in_expressions_from_macros = "allow"
useless_deprecated = "allow"
`;

/** `pin` is `name@version`. The folder is shared by every proof, so edit only a copy of it. */
export function release(pin: string): CorpusCrate {
  const [name, version] = pin.split('@');
  const id = `${name}-${version}`;
  const pinned = join(CORPUS_DIRECTORY, 'crates', id);
  const crate = { name, version, id, directory: existsSync(pinned) ? pinned : join(CORPUS_DIRECTORY, 'releases', id) };
  if (!existsSync(crate.directory)) fetchCrate(crate);
  return crate;
}

/** Has cargo download the crate to its folder, and its dependencies to cargo's own. */
export function fetchCrate(crate: CorpusCrate): void {
  mkdirSync(join(CORPUS_DIRECTORY, 'staging'), { recursive: true });
  const staging = mkdtempSync(join(CORPUS_DIRECTORY, 'staging', `${crate.id}-`));
  try {
    cpSync(download(crate), staging, { recursive: true });
    for (const name of LEFT_OUT) rmSync(join(staging, name), { recursive: true, force: true });
    const manifestPath = join(staging, 'Cargo.toml');
    if (!/^(edition|\[lints)/m.test(readFileSync(manifestPath, 'utf8'))) appendFileSync(manifestPath, RELAXED_LINTS);
    const run = runCargo(staging, ['fetch']);
    if (run.status !== 0) throw new Error(run.stderr);
    mkdirSync(dirname(crate.directory), { recursive: true });
    // Another proof may have fetched it meanwhile.
    if (!existsSync(crate.directory)) renameSync(staging, crate.directory);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** Where cargo has unpacked the release. Its dependencies are not fetched. */
export function download(crate: Omit<CorpusCrate, 'directory'>): string {
  const known = downloaded(crate);
  if (known !== undefined) return known;
  const run = runCargo(CORPUS_DIRECTORY, ['info', `${crate.name}@${crate.version}`]);
  const source = downloaded(crate);
  if (source === undefined) throw new Error(`cargo did not download it.\n${run.stderr}`);
  return source;
}

function downloaded(crate: Pick<CorpusCrate, 'id'>): string | undefined {
  const sources = join(CARGO_HOME, 'registry', 'src');
  const registries = existsSync(sources) ? readdirSync(sources) : [];
  return registries
    .map(registry => join(sources, registry, crate.id))
    .find(path => existsSync(join(path, '.cargo-ok')));
}
