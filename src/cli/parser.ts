/** The whole command line, by yargs: help, version, completion, and the messages for bad usage. */
import yargs, { type Argv } from 'yargs';
import { InputError } from '../base/input-error.js';
import { unknownName } from '../base/unknown-name.js';
import { version } from '../engine/installation.js';
import { lineOf, type Command, type Flags, type Line } from './command.js';
import type { Stream } from './terminal.js';

const MAX_HELP_WIDTH = 120;

/** What to type in place of the flags that cargo's users reach for. */
const CARGO_HABITS = new Map([
  ['workspace', 'every package below the folder is checked already'],
  ['all-targets', 'every target is checked already'],
  ['manifest-path', 'give the manifest as a path, without the flag'],
  ['message-format', 'use `--format`'],
]);

export interface Invocation {
  readonly command: Command;
  readonly line: Line<Flags>;
}

/** The first command is the default. Resolves to `undefined` when the answer, such as help, is already printed. */
export async function parseLine(
  commands: readonly Command[],
  args: readonly string[],
  stdout: Stream,
): Promise<Invocation | undefined> {
  let invocation: Invocation | undefined;
  const parser = yargs()
    .scriptName('macroscope')
    .usage('A linter for the visibility of Rust macros.\n\nUsage: $0 [command] [options]')
    .detectLocale(false)
    .parserConfiguration({
      'boolean-negation': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'greedy-arrays': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
      'populate--': true,
    })
    .version(version)
    .alias({ help: 'h', version: 'V' })
    .epilogue('Exit codes: 0 no errors; 1 errors, or too many warnings; 2 bad usage, config or manifest.')
    .wrap(Math.min(stdout.columns ?? MAX_HELP_WIDTH, MAX_HELP_WIDTH))
    .strict()
    .fail((message, error) => {
      throw message ? new InputError(usageMessage(message, commands)) : error;
    });

  for (const command of commands) {
    const { name, count } = command.operand;
    const operand = { one: `<${name}>`, optional: `[${name}]`, any: `[${name}..]` }[count];
    const names = [`${command.name} ${operand}`, ...(command === commands[0] ? ['$0'] : [])];
    parser.command(
      names,
      command.describe,
      builder => declare(builder, command),
      values => {
        const operands = [values[name] ?? [], values['--'] ?? []].flat() as string[];
        invocation = { command, line: lineOf(command, operands, values) };
      },
    );
  }
  // Not yargs's own `.completion()`, which the default command would take for a path.
  parser.command(
    'completion',
    'Print a completion script for the current shell',
    {},
    () => void parser.showCompletionScript(),
  );
  await parser.parseAsync([...args], {}, (_error, _values, output) => {
    if (output) stdout.write(`${output}\n`);
  });
  return invocation;
}

function declare(builder: Argv, { operand, flags, examples }: Command): Argv {
  builder.positional(operand.name, { type: 'string', describe: operand.describe });
  for (const [name, flag] of Object.entries(flags))
    builder.option(name, { ...flag, requiresArg: flag.type === 'string' });
  return builder.example(examples.map(([words, purpose]) => [`$0 ${words}`.trim(), purpose]));
}

function usageMessage(message: string, commands: readonly Command[]): string {
  const name = /^Unknown arguments?: ([\w-]{2,})/.exec(message)?.[1];
  if (name && CARGO_HABITS.has(name)) return `there is no \`--${name}\`: ${CARGO_HABITS.get(name)}`;
  const flags = commands.flatMap(command => Object.keys(command.flags));
  const isMisspelt = name !== undefined && !flags.includes(name);
  const cause = isMisspelt
    ? unknownName(
        'argument',
        name,
        flags.map(flag => `--${flag}`),
      )
    : message.replace(/\n\s*/g, ' ');
  return `${cause} (see \`macroscope --help\`)`;
}
