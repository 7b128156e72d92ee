/** The entry of the bundled command. */
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { main } from './main.js';
import { tuneForBusyCores } from './v8-flags.js';

export { main };

/** Connects the command to the process. */
export async function start(args: readonly string[]): Promise<void> {
  const { env, stdout, stderr } = process;
  for (const stream of [stdout, stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      // A reader that closes the pipe has seen enough. The exit code still tells what was found.
      if (error.code === 'EPIPE') return;
      if (stream === stdout) stderr.write(`error: cannot write the output: ${error.message}\n`);
      process.exit(2);
    });
  }
  const bundle = fileURLToPath(import.meta.url);
  const build = { bundle, worker: join(dirname(bundle), 'worker.js') };
  process.exitCode = await main(args, { cwd: process.cwd(), env, stdout, stderr, build });
}

/** What a worker thread of `check` runs. */
export async function work(): Promise<void> {
  const [{ serveTasks }, { rules }, { asStaged }] = await Promise.all([
    import('../engine/lint-task.js'),
    import('../../rules/index.js'),
    import('./check/staged.js'),
  ]);
  serveTasks(rules, asStaged, tuneForBusyCores);
}
