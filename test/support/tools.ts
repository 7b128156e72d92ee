import { spawnSync } from 'node:child_process';

/** For `test.skipIf(lacks('cargo'))`. Says that it skips; under .ci/run it throws instead. */
export function lacks(program: string): boolean {
  if (spawnSync(program, ['--version']).status === 0) return false;
  if (process.env.MACROSCOPE_REQUIRE_TOOLS)
    throw new Error(`${program} is not installed, and this run may skip nothing`);
  console.warn(`${program} is not installed: skipping the tests that need it`);
  return true;
}

/** Runs `cargo check`, with unstable features allowed and without the network. */
export function cargoCheck(
  directory: string,
  args: readonly string[] = [],
): { passes: boolean; stdout: string; stderr: string } {
  const env = { ...process.env, RUSTC_BOOTSTRAP: '1', CARGO_INCREMENTAL: '0' };
  const run = spawnSync('cargo', ['check', '--offline', '--quiet', ...args], { cwd: directory, env, encoding: 'utf8' });
  return { passes: run.status === 0, stdout: run.stdout, stderr: run.stderr };
}
