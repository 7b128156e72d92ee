/** Times cargo on a copy of a crate, from an empty target folder. Dependencies are fetched already. */
import { appendFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { CORPUS_DIRECTORY, withScratchCopy, type CorpusCrate } from '../corpus/crates.js';
import { runCargo } from '../corpus/run-cargo.js';

const CARGO_HACK = 'cargo-hack@0.6.46';
const TOOLS = join(CORPUS_DIRECTORY, 'tools');
const WITH_TOOLS = { PATH: [join(TOOLS, 'bin'), process.env.PATH].join(delimiter) };

export function timeCheck(crate: CorpusCrate, features: string): { clean: number; edited: number } {
  return withScratchCopy(crate, directory => {
    const check = (): number => timeCargo(directory, ['check', '--offline', '--features', features]);
    const clean = check();
    appendFileSync(join(directory, 'src', 'lib.rs'), '\nconst _: u32 = 1;\n');
    return { clean, edited: check() };
  });
}

/** A feature that a stable compiler refuses does not stop it. */
export function timeEachFeature(crate: CorpusCrate): number {
  if (runCargo(CORPUS_DIRECTORY, ['hack', '--version'], WITH_TOOLS).status !== 0) {
    const install = runCargo(CORPUS_DIRECTORY, ['install', CARGO_HACK, '--debug', '--locked', '--root', TOOLS]);
    if (install.status !== 0) throw new Error(`cannot install ${CARGO_HACK}: ${install.stderr}`);
  }
  return withScratchCopy(crate, directory =>
    timeCargo(directory, ['hack', 'check', '--each-feature', '--keep-going', '--offline']),
  );
}

function timeCargo(directory: string, args: readonly string[]): number {
  const start = performance.now();
  const run = runCargo(directory, args, {
    ...WITH_TOOLS,
    CARGO_TERM_COLOR: 'never',
    CARGO_TARGET_DIR: join(directory, 'target'),
  });
  if (!/^\s*Finished /m.test(run.stderr))
    throw new Error(`cargo ${args.join(' ')} failed in ${directory}: ${run.stderr}`);
  return (performance.now() - start) / 1000;
}
