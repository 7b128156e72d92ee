/** The entry of the bundled command. */
import { main } from './main.js';

export { main };

/** Connects the command to the process. */
export async function start(args: readonly string[]): Promise<void> {
  tuneEngine();
  const { env, stdout, stderr } = process;
  for (const stream of [stdout, stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      // A reader that closes the pipe has seen enough. The exit code still tells what was found.
      if (error.code === 'EPIPE') return;
      if (stream === stdout) stderr.write(`error: cannot write the output: ${error.message}\n`);
      process.exit(2);
    });
  }
  process.exitCode = await main(args, { cwd: process.cwd(), env, stdout, stderr });
}

/** A run is over in a second or so. Baseline code from the start, and less inlining, make V8 fast sooner. */
function tuneEngine(): void {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString('--always-sparkplug');
  setFlagsFromString('--max-inlined-bytecode-size=60');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=120');
}
