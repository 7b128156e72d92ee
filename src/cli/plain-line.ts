/**
 * A shortcut past yargs, whose start-up would be a quarter of a typical run.
 *
 * Invariant: it accepts only lines that yargs reads the same way. Help, completion and every mistake go to yargs.
 */
import { parseArgs } from 'node:util';
import { lineOf, type Command, type Flags, type Line } from './command.js';

export function parsePlainLine<F extends Flags>(command: Command<F>, args: readonly string[]): Line<F> | undefined {
  const flags = Object.entries(command.flags);
  const options = Object.fromEntries(
    flags.map(([name, { type, alias }]) => [name, { type, multiple: true, ...(alias && { short: alias }) }]),
  );
  let parsed;
  try {
    // Cargo accepts `-p=name` and `-pname` alike; Node would keep the `=`.
    parsed = parseArgs({ args: args.map(arg => arg.replace(/^(-\w)=/, '$1')), options, allowPositionals: true });
  } catch {
    return undefined;
  }
  const { values, positionals } = parsed;
  const { count } = command.operand;
  const hasOperands = count === 'any' || positionals.length === 1 || (count === 'optional' && positionals.length === 0);
  const hasChoices = flags.every(
    ([name, { choices }]) => !choices || [values[name] ?? []].flat().every(value => choices.includes(String(value))),
  );
  return hasOperands && hasChoices ? lineOf(command, positionals, values) : undefined;
}
