/** `expand --all` against `rustc -Zunpretty=expanded`. */
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { createCrate } from '../support/crate.js';
import { lacks } from '../support/tools.js';
import { EXPANSIONS } from './expansions.js';

const START = 'struct Start;';

/** Punctuation is split, since the two printers may write `>>` as `> >`. rustc's adds trailing commas and empty statements. */
function tokensOf(text: string): string {
  const tokens = text.match(/r(#*)".*?"\1|"(?:\\.|[^"\\])*"|[\w#']+|\S/gs) ?? [];
  return tokens
    .join(' ')
    .replaceAll(', }', '}')
    .replace(/;( ;)+/g, ';');
}

test.skipIf(lacks('rustc')).each(Object.entries(EXPANSIONS))('%s', async (_name, [definitions, item]) => {
  const [before, call, after] = item.split(/[«»]/);
  const crate = createCrate(`${definitions} ${START}\n${before}${call}${after}\n`);
  const rustc = spawnSync('rustc', ['-Zunpretty=expanded', '--edition=2021', '--crate-type=lib', 'src/lib.rs'], {
    cwd: crate.directory,
    env: { ...process.env, RUSTC_BOOTSTRAP: '1' },
    encoding: 'utf8',
  });
  expect(rustc.stdout, rustc.stderr).toContain(START);
  const { stdout } = await runCli(crate.directory, ['expand', `src/lib.rs:2:${before.length + 1}`, '--all']);
  expect(tokensOf(before + stdout + after)).toBe(tokensOf(rustc.stdout.split(START)[1]));
});
