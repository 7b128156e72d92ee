/** The entry of the bundled command. */
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { main } from './main.js';

export { main };

/** Connects the command to the process. */
export async function start(args: readonly string[]): Promise<void> {
  const { env, stdout, stderr } = process;
  tuneEngine();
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
  serveTasks(rules, asStaged);
}

/**
 * A run is over in a second or so, and waits mostly for V8: the optimiser has a queue, and the young generation starts
 * small. These flags differ between releases of V8, which complains of one that it lacks.
 */
function tuneEngine(): void {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  // Node's own bytecode is for the default flags, so a module of its own that is loaded later is compiled from source.
  for (const name of ['crypto', 'os', 'perf_hooks', 'worker_threads']) process.getBuiltinModule(name);
  const flags = [
    '--always-sparkplug',
    '--max-inlined-bytecode-size=60',
    '--max-inlined-bytecode-size-cumulative=120',
    '--semi-space-growth-factor=16',
  ];
  if (process.versions.v8.startsWith('11.3.'))
    flags.push(
      '--interrupt-budget=400000',
      '--no-turbo-loop-peeling',
      '--no-turbo-escape',
      '--no-turbo-load-elimination',
    );
  for (const flag of flags) setFlagsFromString(flag);
}
