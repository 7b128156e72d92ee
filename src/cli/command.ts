/** A subcommand, as data. Its code is loaded only when it runs. */
import type { Terminal } from './terminal.js';

/** A subset of yargs's options. A string with `array` may be repeated; otherwise the last one wins. */
export interface Flag {
  readonly type: 'string' | 'boolean';
  readonly describe: string;
  readonly alias?: string;
  readonly array?: true;
  readonly choices?: readonly string[];
  readonly default?: string;
  /** The heading in `--help`. */
  readonly group?: string;
}

export type Flags = Readonly<Record<string, Flag>>;

type Text<F> = F extends { choices: readonly (infer Choice)[] } ? Choice : string;
type Value<F> = F extends { type: 'boolean' }
  ? boolean
  : F extends { array: true }
    ? readonly Text<F>[]
    : F extends { default: string }
      ? Text<F>
      : Text<F> | undefined;

/** A parsed command line. */
export interface Line<F extends Flags> {
  readonly operands: readonly string[];
  readonly flags: { readonly [Name in keyof F]: Value<F[Name]> };
}

export interface Command<F extends Flags = Flags> {
  readonly name: string;
  readonly describe: string;
  readonly operand: { readonly name: string; readonly describe: string; readonly count: 'one' | 'optional' | 'any' };
  readonly flags: F;
  /** Each is the words after `macroscope`, and what they do. */
  readonly examples: readonly (readonly [string, string])[];
  /** Resolves to the exit code. It should `import()` what does the work. */
  run(line: Line<F>, terminal: Terminal): Promise<number>;
}

/** Completes what a parser found: an absent switch is false, and an absent list is empty. */
export function lineOf<F extends Flags>(
  command: Command<F>,
  operands: readonly string[],
  values: Record<string, unknown>,
): Line<F> {
  const entries = Object.entries(command.flags).map(([name, flag]) => {
    const given = [values[name] ?? []].flat();
    return [name, flag.array ? given : (given.at(-1) ?? flag.default ?? (flag.type === 'boolean' ? false : undefined))];
  });
  return { operands, flags: Object.fromEntries(entries) };
}
