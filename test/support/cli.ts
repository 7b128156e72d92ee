import { main } from '../../src/cli/main.js';
import type { Terminal } from '../../src/cli/terminal.js';

export interface Run {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Circumstances {
  readonly env?: NodeJS.ProcessEnv;
  readonly isTTY?: boolean;
  /** Without it there is no cache. */
  readonly build?: Terminal['build'];
}

/** Runs the command in this process. */
export async function runCli(
  cwd: string,
  args: readonly string[],
  { env = {}, isTTY = false, build }: Circumstances = {},
): Promise<Run> {
  const printed = { stdout: '', stderr: '' };
  const stream = (name: keyof typeof printed) => ({ isTTY, write: (text: string) => void (printed[name] += text) });
  const terminal: Terminal = {
    cwd,
    env: { CARGO_HOME: process.env.CARGO_HOME, HOME: process.env.HOME, ...env },
    stdout: stream('stdout'),
    stderr: stream('stderr'),
    build,
  };
  return { status: await main(args, terminal), ...printed };
}

/** What `macroscope check` reports, each as `path:line severity rule`. */
export async function findingsIn(cwd: string, args: readonly string[] = []): Promise<string[]> {
  const { stdout, stderr, status } = await runCli(cwd, ['check', '--format=short', ...args]);
  if (status === 2) throw new Error(stderr);
  return [...stdout.matchAll(/^(.+:\d+):\d+: (\w+)\[([\w-]+)\]/gm)].map(match => match.slice(1).join(' '));
}
