import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { ROOT } from '../support/cases.js';
import { findingsIn, runCli } from '../support/cli.js';
import { createCrate, manifest, temporaryDirectory } from '../support/crate.js';
import { cargoCheck, lacks } from '../support/tools.js';

const ERROR = 'fn f() { absent!(); }\n';
const WARNING = 'macro_rules! idle { () => {} }\n';
const FIXABLE = 'pub fn f() {}\n#[macro_export]\nmacro_rules! m { () => { crate::f() } }\n';
const WORKSPACE = `
//- Cargo.toml
[workspace]
members = ["one", "two"]
//- one/Cargo.toml
${manifest('one')}[features]
fast = []
//- one/src/lib.rs
#[cfg(feature = "fast")]
macro_rules! m { () => {} }
m!();
//- two/Cargo.toml
${manifest('two')}
//- two/src/lib.rs
mod inner;
${ERROR}
//- two/src/inner.rs
${ERROR}
//- two/src/stray.rs
`;

const run = (text: string, args: string[] = [], options = {}) => runCli(createCrate(text).directory, args, options);

test.each([
  ['', [], 0],
  [WARNING, [], 0],
  [ERROR, [], 1],
  [ERROR, ['--no-cache'], 1],
  [ERROR, ['--rule', 'undefined-macro=warn'], 0],
  [WARNING, ['--max-warnings', '1'], 0],
  [WARNING, ['--max-warnings', '0'], 1],
  [WARNING, ['--max-warnings', '0', '--quiet'], 1],
])('%j with %j exits %i', async (text, args, status) => {
  expect((await run(text, args)).status).toBe(status);
});

test.each([
  [['--formt', 'json'], 'the nearest is `--format`'],
  [['--workspace'], 'every package below the folder is checked already'],
  [['--format', 'xml'], 'Choices: "pretty"'],
  [['--format'], 'format'],
  [['--rule', 'unused-macros=off'], 'unknown rule `unused-macros`; the nearest is `unused-macro`'],
  [['--rule', 'unused-macro'], '--rule takes NAME=off'],
  [['--max-warnings', 'few'], '--max-warnings takes a whole number'],
  [['-p', 'onee'], 'unknown package `onee`; the nearest is `one`'],
  [['--features', 'fats'], 'unknown feature `fats`; the nearest is `fast`'],
  [['-p', 'two', '--features', 'fast'], 'unknown feature `fast`'],
  [['--target', 'x86_64-linux'], 'x86_64-linux'],
  [['--update-baseline'], 'needs --baseline'],
  [['--diff', '--format', 'json'], 'cannot be combined'],
  [['--output', 'Cargo.toml/report'], 'cannot write'],
  [['missing'], 'no such file or folder'],
  [['explain', 'unused-macros'], 'the nearest is `unused-macro`'],
])('%j exits 2 with one line', async (args, message) => {
  const { status, stdout, stderr } = await run(WORKSPACE, args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toContain(message);
});

test('packages, files and features narrow the check', async () => {
  const { directory } = createCrate(WORKSPACE);
  const gated = ['one/src/lib.rs:3 error cfg-gated-macro'];
  expect(await findingsIn(directory)).toHaveLength(3);
  expect(await findingsIn(directory, ['-p', 'one'])).toEqual(gated);
  expect(await findingsIn(directory, ['two/src/inner.rs'])).toEqual(['two/src/inner.rs:1 error undefined-macro']);
  expect(await findingsIn(directory, ['one', '--no-default-features'])).toEqual(gated);
  for (const flags of [['--features', 'fast'], ['-F', 'default, one/fast'], ['--all-features']]) {
    expect(await findingsIn(directory, ['one', ...flags])).toEqual([]);
  }
});

test('a file that two targets load gets each finding once', async () => {
  const crate = createCrate(`//- src/lib.rs\nmod both;\n//- src/main.rs\nmod both;\n//- src/both.rs\n${ERROR}`);
  expect(await findingsIn(crate.directory)).toEqual(['src/both.rs:1 error undefined-macro']);
});

test('nothing to check, or a file in no crate, is never a silent pass', async () => {
  expect(await runCli(temporaryDirectory(), [])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no Cargo package'),
  });
  const stderr = expect.stringContaining('two/src/stray.rs belongs to no crate');
  expect(await run(WORKSPACE, ['two/src/stray.rs'])).toMatchObject({ status: 2, stderr });
  expect(await run(WORKSPACE, ['two/src/stray.rs', 'two/src/inner.rs'])).toMatchObject({ status: 1, stderr });
});

test('an absent dependency earns one line that suggests `cargo fetch`', async () => {
  const text = `//- Cargo.toml\n${manifest('demo')}[dependencies]\nnowhere = "1"\n//- src/lib.rs\nnowhere::a!();\nnowhere::b!();\n`;
  const { status, stderr } = await run(text, [], { env: { CARGO_HOME: temporaryDirectory() } });
  expect(status).toBe(0);
  expect(stderr).toMatch(/^note: no source for nowhere.*`cargo fetch`\.\n$/);
});

test('--quiet hides warnings, and prints nothing when there is no error', async () => {
  expect(await run(WARNING, ['--quiet'])).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(await findingsIn(createCrate(WARNING + ERROR).directory, ['-q'])).toEqual([
    'src/lib.rs:2 error undefined-macro',
  ]);
});

test('--output takes the report, without colour, and --stats goes to standard error', async () => {
  const crate = createCrate(`${ERROR}fn g() { todo!(); }`);
  const { stdout, stderr } = await runCli(crate.directory, ['--output', 'out/report.txt', '--stats'], { isTTY: true });
  expect(stdout).toBe('');
  expect(crate.read('out/report.txt')).toMatch(/^error\[undefined-macro\]/);
  expect(stderr).toMatch(
    /calls +2\n +resolved +1\n +unresolved +1\n +unknown +0 \(0\.0%\)\nfindings +1\n +undefined-macro +1\n/,
  );
});

test.each([
  [{ isTTY: true }, true],
  [{ isTTY: false }, false],
  [{ isTTY: true, env: { NO_COLOR: '1' } }, false],
  [{ isTTY: true, env: { TERM: 'dumb' } }, false],
  [{ isTTY: false, env: { CI: 'true' } }, false],
  [{ isTTY: false, env: { FORCE_COLOR: '1' } }, true],
])('with %j, colour is %s', async (options, hasColour) => {
  expect((await run(ERROR, [], options)).stdout.includes('\x1b[')).toBe(hasColour);
});

test('a long run shows its progress on a terminal, and erases it', async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  const [onTerminal, inPipe] = [await run(WORKSPACE, [], { isTTY: true }), await run(WORKSPACE)];
  clock.mockRestore();
  expect(onTerminal.stderr.split('\r\x1b[K')).toEqual(['', 'Checking 1/2 one', 'Checking 2/2 two', '']);
  expect(inPipe.stderr).toBe('');
});

test('--diff writes nothing, and `git apply` makes of it what --fix does', async () => {
  const [previewed, fixed] = [createCrate(''), createCrate('')];
  const content = `\uFEFF${FIXABLE.replaceAll('\n', '\r\n').trimEnd()}`;
  for (const crate of [previewed, fixed]) crate.write('src/lib.rs', content);
  const preview = await runCli(previewed.directory, ['--diff']);
  expect(preview).toMatchObject({ status: 1, stderr: 'Would apply 1 fix to 1 file.\n' });
  expect(previewed.read('src/lib.rs')).toBe(content);

  expect(await runCli(fixed.directory, ['--fix'])).toMatchObject({ status: 0, stderr: 'Applied 1 fix to 1 file.\n' });
  expect(fixed.read('src/lib.rs')).toBe(content.replace('crate::', '$crate::'));
  spawnSync('git', ['apply'], { cwd: previewed.directory, input: preview.stdout });
  expect(previewed.read('src/lib.rs')).toBe(fixed.read('src/lib.rs'));
});

test('--diff sends no escape from the source to a terminal', async () => {
  const { stdout } = await run(`// \x1b]0;title\x07\n${FIXABLE}`, ['--diff'], { isTTY: true, env: { NO_COLOR: '1' } });
  expect(stdout).toContain(' // \\u{1b}]0;title\\u{7}\n');
});

test('the demo crate has three faults', async () => {
  expect(await findingsIn(join(ROOT, 'fixtures/demo'))).toEqual([
    'src/buffer.rs:4 error cfg-gated-macro',
    'src/units.rs:5 error missing-dollar-crate',
    'src/units.rs:10 error missing-dollar-crate',
  ]);
});

test.skipIf(lacks('cargo'))('cargo accepts the demo crate', () => {
  expect(cargoCheck(join(ROOT, 'fixtures/demo'), ['--target-dir', temporaryDirectory()]).passes).toBe(true);
});
