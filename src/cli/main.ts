/** From arguments to an exit code. Invariant: it never throws, and bad input gets its cause with no stack trace. */
import { InputError } from '../base/input-error.js';
import { printable } from '../report/text.js';
import { commands } from './commands.js';
import { BUILT_IN_COMMANDS, refuseMistypedCommand } from './mistyped-command.js';
import { parsePlainLine } from './plain-line.js';
import type { Terminal } from './terminal.js';

export async function main(args: readonly string[], terminal: Terminal): Promise<number> {
  try {
    return await dispatch(args, terminal);
  } catch (error) {
    const message =
      error instanceof InputError
        ? `error: ${error.message}`
        : `internal error, which is a bug in macroscope: ${error instanceof Error ? error.stack : String(error)}`;
    terminal.stderr.write(`${message.split('\n').map(printable).join('\n')}\n`);
    return 2;
  }
}

async function dispatch(args: readonly string[], terminal: Terminal): Promise<number> {
  refuseMistypedCommand(args, commands, terminal.cwd);
  const named = commands.find(command => command.name === args[0]);
  const command = named ?? commands[0];
  // A command's name after a flag, `help` and `completion` are for yargs to read.
  const needsYargs =
    !named && args.some(arg => [...BUILT_IN_COMMANDS, ...commands.map(each => each.name)].includes(arg));
  const line = needsYargs ? undefined : parsePlainLine(command, args.slice(named ? 1 : 0));
  if (line) return command.run(line, terminal);
  const { parseLine } = await import('./parser.js');
  const invocation = await parseLine(commands, args, terminal.stdout);
  return invocation ? invocation.command.run(invocation.line, terminal) : 0;
}
