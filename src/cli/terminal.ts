/** All that a command knows of the process, so that tests can run one in memory. */

export interface Stream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

export interface Terminal {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  readonly stdout: Stream;
  readonly stderr: Stream;
  /** The files of the built command. Without them there is no cache, and no thread but this one. */
  readonly build?: { readonly bundle: string; readonly worker: string };
}

export function usesColour({ env, stdout }: Terminal): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR) return env.FORCE_COLOR !== '0';
  return stdout.isTTY === true && env.TERM !== 'dumb';
}
