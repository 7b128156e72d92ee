import { spawnSync, type SpawnSyncReturns } from 'node:child_process';

export function spawn(
  program: string,
  programArguments: readonly string[],
  cwd: string,
  env: NodeJS.ProcessEnv,
  input?: string,
): SpawnSyncReturns<string> {
  return spawnSync(program, programArguments, { cwd, env, input, encoding: 'utf8', maxBuffer: Infinity });
}
