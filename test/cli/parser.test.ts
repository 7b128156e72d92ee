import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commands } from '../../src/cli/commands.js';
import { parseLine } from '../../src/cli/parser.js';
import { parsePlainLine } from '../../src/cli/plain-line.js';
import { version } from '../../src/engine/installation.js';
import { runCli } from '../support/cli.js';

const print = async (...args: string[]) => (await runCli('.', args)).stdout;

test.each(commands)('the shortcut reads `$name` lines as yargs does', async command => {
  const word = fc.constantFrom('src', 'a b', '1.50', '007', 'x=y', 'a.b', 'a,b', 'feature="x"');
  const flags = Object.entries(command.flags).map(([name, { type, choices, alias }]) => {
    const spelling = fc.constantFrom(`--${name}`, ...(alias ? [`-${alias}`] : []));
    if (type === 'boolean') return spelling.map(flag => [flag]);
    return fc
      .tuple(spelling, choices ? fc.constantFrom(...choices) : word, fc.boolean())
      .map(([flag, value, isJoined]) => (isJoined ? [`${flag}=${value}`] : [flag, value]));
  });
  const lines = fc
    .array(
      fc.oneof(
        word.map(operand => [operand]),
        ...flags,
      ),
      { maxLength: 6 },
    )
    .map(parts => parts.flat());
  const property = fc.asyncProperty(lines, async args => {
    const full = await parseLine(commands, [command.name, ...args], { write() {} }).catch(() => undefined);
    expect(parsePlainLine(command, args)).toEqual(full?.line);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('--help lists every command, and each has examples', async () => {
  const help = await print('--help');
  for (const { name, examples } of commands) {
    expect(help).toContain(`macroscope ${name}`);
    expect(await print(name, '-h')).toContain('Examples:');
    expect(examples).not.toEqual([]);
  }
});

test('every example is a valid line', async () => {
  for (const [words] of commands.flatMap(command => command.examples)) {
    const args = words
      .split(/ [|>] /)[0]
      .split(' ')
      .filter(Boolean);
    expect(await parseLine(commands, args, { write() {} }), words).toBeDefined();
  }
});

test('--version prints the version', async () => {
  expect(await print('--version')).toBe(`${version}\n`);
});

test('the shell can complete commands, flags and values', async () => {
  const complete = async (...words: string[]) =>
    (await print('--get-yargs-completions', 'macroscope', ...words)).split('\n').map(line => line.split(':')[0]);
  expect(await print('completion')).toContain('macroscope --get-yargs-completions');
  expect(await complete('ex')).toContain('explain');
  expect(await complete('check', '--un')).toContain('--unsafe-fixes');
  expect(await complete('check', '--format', '')).toContain('sarif');
});
