import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { createCrate, manifest, type Crate } from '../support/crate.js';
import { lacks } from '../support/tools.js';

const LEGACY = `
//- src/lib.rs
#[macro_use]
mod macros;
pub const SIZE: u32 = kib!();
//- src/macros.rs
macro_rules! kib { () => { 1024 } }
`;

function run(crate: Crate, ...flags: string[]) {
  const env = { ...process.env, GIT_CEILING_DIRECTORIES: dirname(crate.directory) };
  return runCli(crate.directory, ['migrate', ...flags], { env });
}

function git({ directory }: Crate, ...words: string[]) {
  execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...words], {
    cwd: directory,
    stdio: 'ignore',
  });
}

function expectUntouched(crate: Crate) {
  for (const [name, text] of crate.files) expect(crate.read(name)).toBe(text);
}

test('it prints a diff and a summary, and writes nothing', async () => {
  const crate = createCrate(LEGACY);
  const { status, stdout, stderr } = await run(crate, '--to', 'path');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^--- a\/src\/lib\.rs\n[^]*\n\+pub\(crate\) use kib;\n$/);
  expect(stderr).toContain('Would change 2 files: 1 of 1 macro moved to path scope, 1 of 1 legacy attribute removed.');
  expectUntouched(crate);
});

test('a leftover has its place in the files as they are on disk', async () => {
  const crate = createCrate(
    LEGACY.replace('//- src/macros.rs', 'fn f() { #[macro_use] mod m { macro_rules! a { () => {} } } a!(); }\n$&'),
  );
  const lineOf = async (...flags: string[]) =>
    JSON.parse((await run(crate, '--to=path', '--format=json', ...flags)).stdout).leftovers[0].line;
  expect(await lineOf()).toBe(4);
  const line = await lineOf('--write', '--allow-dirty');
  expect(crate.read('src/lib.rs').split('\n')[line - 1]).toMatch(/^fn f/);
});

test.each([
  [['--to=path', '--export=kib'], 'say what to do'],
  [['--export=kib', '--only=kib'], '--only goes with --to'],
  [['--to=path', '--only=kob'], 'unknown macro `kob`; the nearest is `kib`'],
  [['--export=kob'], 'unknown library macro `kob`'],
  [['--check', '--write'], 'cannot go with --write'],
  [['--to=path', '--verify'], 'add --write'],
  [['--to=pub', '--write', '--verify'], 'no compiler accepts'],
])('%j is refused', async (flags, message) => {
  expect(await run(createCrate(LEGACY), ...flags)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test.skipIf(lacks('git'))('--write wants a repository with nothing uncommitted', async () => {
  const crate = createCrate(LEGACY);
  const expectRefusal = async (cause: string) => {
    expect(await run(crate, '--to=path', '--write')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
    expectUntouched(crate);
  };
  await expectRefusal('not in a git repository');
  git(crate, 'init');
  await expectRefusal('src/lib.rs has uncommitted changes');
  git(crate, 'add', '.');
  await expectRefusal('has uncommitted changes');
  git(crate, 'commit', '--message=Start');
  expect(await run(crate, '--to=path', '--write')).toMatchObject({ status: 0, stdout: '' });
  expect(crate.read('src/macros.rs')).toContain('pub(crate) use kib;');
});

test('one file that cannot be written leaves all as they are', async () => {
  const crate = createCrate(LEGACY);
  chmodSync(crate.path('src/macros.rs'), 0o444);
  expect(await run(crate, '--to=path', '--write', '--allow-dirty')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('read-only'),
  });
  expectUntouched(crate);
});

test.skipIf(lacks('cargo'))(
  '--verify keeps what builds, and restores what does not',
  async () => {
    const flags = ['--to=path', '--write', '--allow-dirty', '--verify'];
    const sound = createCrate(LEGACY);
    expect((await run(sound, ...flags)).status).toBe(0);
    expect(sound.read('src/macros.rs')).toContain('pub(crate) use kib;');

    const fragile = createCrate(LEGACY.replace('pub const', 'const _: () = assert!(line!() == 3);\npub const'));
    expect(await run(fragile, ...flags)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('every file is back'),
    });
    expectUntouched(fragile);
    expect(existsSync(fragile.path('Cargo.lock'))).toBe(false);
  },
  120_000,
);

test('a bare migrate goes to imports, and --check says whether there is something to do', async () => {
  const crate = createCrate(LEGACY);
  const bare = await run(crate);
  expect(bare).toEqual(await run(crate, '--to=imports'));
  expect(await run(crate, '--check')).toMatchObject({ status: 1, stdout: bare.stdout });
  expectUntouched(crate);
  await run(crate, '--write', '--allow-dirty');
  expect(await run(crate, '--check')).toMatchObject({ status: 0, stdout: '' });
});

describe.skipIf(lacks('cargo') || lacks('rustfmt'))('--verify', { timeout: 120_000 }, () => {
  const flags = ['--write', '--allow-dirty', '--verify'];

  test('makes the build that a changed `cfg` concerns', async () => {
    const gated = '#[cfg(feature = "x")]\nconst _: () = assert!(line!() == 4);\n#[cfg(feature = "x")]\npub const';
    const text = `//- Cargo.toml\n${manifest('demo')}[features]\nx = []${LEGACY.replace('pub const', gated)}`;
    const crate = createCrate(text);
    expect(await run(crate, ...flags)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('`cargo check -p demo --features x` objects'),
    });
    expectUntouched(crate);
  });

  test('finds a doc link that the proof cannot see', async () => {
    const crate = createCrate(`#[macro_use]
mod macros {
    #[allow(unused_macros)]
    macro_rules! kib { () => {} }
}
#[doc = concat!("[", stringify!(kib), "!]")]
pub struct Size;
`);
    expect(await run(crate, ...flags)).toMatchObject({ status: 1, stderr: expect.stringContaining('unresolved link') });
    expectUntouched(crate);
  });

  test('has rustfmt wrap a file that was formatted', async () => {
    const line = `        kib!() + ${'1 + '.repeat(20)}1`;
    const macro = (name: string, flag: string, body: string) =>
      `#[macro_export${flag}]\nmacro_rules! ${name} {\n    () => {\n${body}\n    };\n}\n`;
    const crate = createCrate(macro('kib', '', '        1') + macro('mib', '(local_inner_macros)', line));
    expect(await run(crate, ...flags)).toMatchObject({ status: 0, stderr: expect.not.stringContaining('cargo fmt') });
    expect(crate.read('src/lib.rs')).toContain('        $crate::kib!()\n            + 1\n');
  });
});
