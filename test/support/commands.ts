/** For tests of which builds fail: a crate with one gated macro, and the commands in its findings. */
import { runCli } from './cli.js';
import { createCrate } from './crate.js';
import { CALL, M } from './findings.js';

/** A library that calls a macro which is there only under the predicate. */
export function gated(predicate: string, head = '', file = 'src/lib.rs'): string {
  return `//- ${file}\n${head}\n#[cfg(${predicate})] ${M}\n${CALL}\n`;
}

/** What follows `cargo check -p demo` in each error. */
export async function commandsIn(text: string, flags: readonly string[] = [], env = {}): Promise<string[]> {
  const { directory } = createCrate(text);
  const { status, stdout, stderr } = await runCli(directory, ['--format=short', '--quiet', ...flags], { env });
  if (status === 2) throw new Error(stderr);
  const errors = stdout.split('\n').filter(line => line.includes(': error['));
  return errors.map(line => /`cargo check -p demo ?([^`]*)`/.exec(line)?.[1] ?? line);
}
