/** A finding's command, and the advice to fetch, work from where the user stands. */
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { CALL, M } from '../support/findings.js';
import { lacks } from '../support/tools.js';
import { createTree, library, REGISTRY, release, type Files } from './tree.js';

const faulty = (folder: string): Files => ({
  ...library(folder, '[features]\ndefault = ["m"]\nm = []', 'inner'),
  [`${folder}/src/lib.rs`]: `#[cfg(feature = "m")] ${M}\n${CALL}`,
});
const workspace = (keys: string): Files => ({ 'Cargo.toml': `[workspace]\nresolver = "2"\n${keys}` });

describe.skipIf(lacks('cargo'))('the command', () => {
  test.each<[string, Files, string]>([
    ['a member', { ...workspace('members = ["inner"]'), ...faulty('inner') }, ''],
    [
      'an excluded package',
      { ...workspace('exclude = ["inner"]'), ...faulty('inner') },
      '--manifest-path inner/Cargo.toml ',
    ],
    ['a package below a plain folder', faulty('my code'), '--manifest-path "my code/Cargo.toml" '],
    [
      'a member below a root package with the first resolver',
      { ...library('.', 'resolver = "1"\n[workspace]\nmembers = ["inner"]', 'outer'), ...faulty('inner') },
      '--manifest-path inner/Cargo.toml ',
    ],
    [
      'a member with a config of its own',
      {
        ...workspace('members = ["inner"]'),
        ...faulty('inner'),
        'inner/.cargo/config.toml': 'build.rustflags = ["--cfg=a"]',
      },
      '--config inner/.cargo/config.toml ',
    ],
    [
      'a member with aliases of its own',
      { ...workspace('members = ["inner"]'), ...faulty('inner'), 'inner/.cargo/config.toml': 'alias.c = "check"' },
      '',
    ],
  ])('reaches %s', async (_title, files, flags) => {
    const { root } = createTree(files);
    const command = /`(cargo check[^`]*)`/.exec((await runCli(root, ['--format=short'])).stdout)?.[1];
    expect(command).toBe(`cargo check -p inner ${flags}--no-default-features`);
    const { stderr } = spawnSync(`${command} --offline`, { cwd: root, shell: true, encoding: 'utf8' });
    expect(stderr).toContain('cannot find macro `m`');
  });
});

describe('`cargo fetch`', () => {
  const SOURCE = 'source = "registry+https://mirror.example/index"';
  const lock = (...entries: string[]) => entries.map(entry => `[[package]]\n${entry}\n`).join('');
  const LOCK = lock(
    'name = "app"\nversion = "0.1.0"\ndependencies = ["dep"]',
    `name = "dep"\nversion = "1.0.0"\n${SOURCE}`,
  );
  const app = (entry: string): Files => ({
    ...library('app', `[dependencies]\n${entry}`),
    'app/src/lib.rs': 'dep::newer!();',
  });

  async function run(files: Files, folder = 'app') {
    const { path, env } = createTree(files);
    const { status, stderr } = await runCli(path(folder), [path('app')], { env });
    return { status, advice: /not checked\. (.*)/.exec(stderr)?.[1] };
  }
  const OLD = release('dep', '1.0.0');

  test('is the advice when no lock file chose the release that lacks a macro', async () => {
    expect(await run({ ...OLD, ...app('dep = "1"') })).toEqual({ status: 0, advice: 'Run `cargo fetch`.' });
  });

  test('is not advised for a package that its workspace neither lists nor excludes', async () => {
    const { path, env } = createTree({ ...workspace('members = []'), ...app('dep = "1"') });
    const { stderr } = await runCli(path('.'), [path('app')], { env });
    expect(stderr).toContain('no source for dep');
    expect(stderr).not.toContain('Run `cargo fetch');
  });

  test.each([
    ['newer!();', 0],
    ['use dep::later; later!(); mod a { macro_rules! later { () => {} } }', 0],
    ['later!(); macro_rules! later { () => {} }', 1],
    ['fn f() { prinltn!(); }', 1],
  ])('under #[macro_use] of such a release, `%s` exits with %i', async (code, status) => {
    const files = { ...OLD, ...app('dep = "1"'), 'app/src/lib.rs': `#[macro_use] extern crate dep;\n${code}` };
    expect((await run(files)).status).toBe(status);
  });

  test.each<[string, Files]>([
    ['the lock file', { ...app('dep = "1"'), 'app/Cargo.lock': LOCK }],
    ['an exact version', app('dep = "=1.0.0"')],
    [
      'a lock file at resolver.lockfile-path',
      {
        ...app('dep = "1"'),
        'locks/Cargo.lock': LOCK,
        '.cargo/config.toml': 'resolver.lockfile-path = "locks/Cargo.lock"',
      },
    ],
  ])('is not needed when %s chose it', async (_title, files) => {
    expect(await run({ ...OLD, ...files })).toEqual({ status: 1, advice: undefined });
  });

  test("names the manifest of a workspace other than the working directory's", async () => {
    const files = { ...library('.', '[workspace]\nexclude = ["app"]', 'outer'), ...app('dep = "1"') };
    expect((await run(files, '.')).advice).toBe('Run `cargo fetch --manifest-path app/Cargo.toml`.');
  });

  test.each<[string, Files]>([
    ['a folder that is gone', app('dep.path = "../gone"')],
    ['a release that is here and cannot be read', { ...release('dep', '1.0.0', '[[['), ...app('dep = "1"') }],
  ])('is not the advice for %s', async (_title, files) => {
    expect(await run(files)).toEqual({ status: 0, advice: expect.stringContaining('cannot be read') });
  });

  test('is not the advice for an optional dependency that nothing in the lock file switches on', async () => {
    const files = {
      ...release('dep', '1.0.0', '[dependencies]\nextra = { version = "1", optional = true }'),
      [`${REGISTRY}/dep-1.0.0/src/lib.rs`]: '#[cfg(feature = "extra")] pub use extra::newer;',
      ...app('dep = "1"'),
      'app/Cargo.lock': LOCK,
    };
    expect((await run(files)).advice).toBeUndefined();
  });
});
