/** Connects the command to the process. It is tiny, so that nearly all code loads after the compile cache is on. */
import module from 'node:module';

export async function start(args: readonly string[]): Promise<void> {
  // Node 22.8 and later.
  (module as { enableCompileCache?: () => unknown }).enableCompileCache?.();
  const { env, stdout, stderr } = process;
  for (const stream of [stdout, stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      // A reader that closes the pipe has seen enough. The exit code still tells what was found.
      if (error.code === 'EPIPE') return;
      if (stream === stdout) stderr.write(`error: cannot write the output: ${error.message}\n`);
      process.exit(2);
    });
  }
  const { main } = await import('./main.js');
  process.exitCode = await main(args, { cwd: process.cwd(), env, stdout, stderr });
}
