/** The flags and messages that a project meets as it sets up its CI. */
import { expect, test } from 'vitest';
import { lint } from '../../src/index.js';
import { findingsIn, runCli } from '../support/cli.js';
import { createCrate, manifest, temporaryDirectory } from '../support/crate.js';

const member = (name: string) => `//- ${name}/Cargo.toml\n${manifest(name)}//- ${name}/src/lib.rs\nabsent!();\n`;
const WORKSPACE = `//- Cargo.toml\n[workspace]\nmembers = ["*"]\n${['core', 'demo-a', 'demo-b'].map(member).join('')}`;

test('--exclude takes a name, a version or a glob', async () => {
  const { directory } = createCrate(WORKSPACE);
  const kept = async (...patterns: string[]) =>
    (
      await findingsIn(
        directory,
        patterns.map(pattern => `--exclude=${pattern}`),
      )
    ).map(line => line.split('/')[0]);
  expect(await kept('core', 'demo-b@0.1')).toEqual(['demo-a']);
  expect(await kept('demo-*')).toEqual(['core']);
  await expect(kept('*')).rejects.toThrow('every package is excluded');
  expect(await runCli(directory, ['--exclude=demo', '--quiet'])).toMatchObject({
    status: 1,
    stderr: 'note: nothing is excluded by unknown package `demo`; the nearest is `demo-a`\n',
  });
});

test('--require-sources fails only where an absent source was needed', async () => {
  const crate = createCrate(`//- Cargo.toml\n${manifest('demo')}[dependencies]\nfar = "1"\n//- src/lib.rs\n`);
  const run = (...flags: string[]) => runCli(crate.directory, flags, { env: { CARGO_HOME: temporaryDirectory() } });
  expect((await run('--require-sources')).status).toBe(0);
  crate.write('src/lib.rs', 'far::away!();');
  expect((await run()).status).toBe(0);
  expect(await run('--require-sources', '--quiet')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/far.*cargo fetch/),
  });
});

test('the configuration names a baseline, and a run counts what it hid and what is stale', async () => {
  const crate = createCrate(`${WORKSPACE}//- macroscope.toml\nbaseline = "known.json"\n`);
  expect((await runCli(crate.directory, [])).stderr).toContain('known.json: no such baseline');
  expect((await runCli(crate.directory, ['--update-baseline'])).stderr).toBe('Recorded 3 findings in known.json.\n');
  crate.write('core/src/lib.rs', '');
  expect(await runCli(crate.directory, [])).toMatchObject({
    status: 0,
    stderr: 'note: the baseline hid 2 findings, and has 1 stale entry: --update-baseline drops what is stale\n',
  });
  expect((await runCli(crate.path('demo-a'), [])).stderr).toBe(
    'note: the baseline hid 1 finding, and has 0 stale entries\n',
  );
  expect((await lint({ cwd: crate.directory })).results.flatMap(result => result.messages)).toEqual([]);
});

test("a package's own baseline takes only its findings", async () => {
  const crate = createCrate(`${WORKSPACE}//- core/macroscope.toml\nbaseline = "known.json"\n`);
  expect(await findingsIn(crate.directory, ['--update-baseline'])).toHaveLength(2);
  expect(JSON.parse(crate.read('core/known.json')).findings).toMatchObject([{ file: 'src/lib.rs' }]);
});

test.each([
  [['explian', 'src/lib.rs:1'], 'macroscope explain'],
  [['migrat', '--to', 'path'], 'macroscope migrate'],
  [['init'], 'macroscope --init'],
])('%j gets the nearest command', async (args, meant) => {
  const { status, stderr } = await runCli(createCrate('').directory, args);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(`the nearest is \`${meant}\``) });
});

test('a word that is a path stays one', async () => {
  const { directory } = createCrate(`//- Cargo.toml\n[workspace]\nmembers = ["*"]\n${member('init')}`);
  expect((await runCli(directory, ['init'])).status).toBe(1);
  expect((await runCli(directory, ['nowhere'])).stderr).toBe('error: nowhere: no such file or folder\n');
});

test('`explain` finds a macro by its name', async () => {
  const lib = `macro_rules! make { ($name:ident) => { macro_rules! $name { () => {} } } }
make!(made);
#[cfg(unix)] macro_rules! ticket { () => {} }
#[cfg(not(unix))] macro_rules! ticket { () => {} }
fn f() { ticket!(); vec![1]; }`;
  const { directory } = createCrate(lib);
  const explain = (subject: string) => runCli(directory, ['explain', subject]);
  const atLines = async (...lines: number[]) =>
    (await Promise.all(lines.map(async line => (await explain(`src/lib.rs:${line}`)).stdout))).join('\n');
  for (const name of ['ticket', 'ticket!', 'demo::ticket!'])
    expect((await explain(name)).stdout).toBe(await atLines(3, 4));
  expect((await explain('made')).stdout).toMatch(/^The definition of `made!` at src\/lib.rs:2/);
  expect((await explain('vec')).stdout).toMatch(/^`vec!` at src\/lib.rs:5/);
  expect(await explain('tiket')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('the nearest is `ticket`'),
  });
});
