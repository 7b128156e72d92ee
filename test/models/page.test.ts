import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { createCrate } from '../support/crate.js';
import { codeBlocks, readPage } from '../support/pages.js';
import { cargoCheck, lacks } from '../support/tools.js';

const page = readPage('docs/models.md');
const [example] = codeBlocks(page, 'rust');
const sessions = codeBlocks(page, 'console').map(block => /^\$ macroscope (.*?)\n(.*)/s.exec(block)!.slice(1));

test.each(sessions)('`macroscope %s` prints what the page on models shows', async (command, output) => {
  expect((await runCli(createCrate(example).directory, command.split(' '))).stdout).toBe(output);
});

test.skipIf(lacks('cargo'))('rustc rejects the calls that the page says it does', () => {
  const { stderr } = cargoCheck(createCrate(example).directory, ['--message-format=short']);
  const lines = [...stderr.matchAll(/lib\.rs:(\d+):\d+: error/g)].map(
    match => example.split('\n')[Number(match[1]) - 1],
  );
  const rejected = [...page.matchAll(/^\| `(\w)`.*\| no +\|$/gm)].map(match => match[1]);
  expect(lines.map(line => /const (\w)/.exec(line)?.[1]).sort()).toEqual(rejected);
});
