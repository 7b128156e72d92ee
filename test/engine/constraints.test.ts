import { expect, test } from 'vitest';
import { findingsIn, runCli } from '../support/cli.js';
import { createCrate, manifest } from '../support/crate.js';

const NEEDS_RED = '#[cfg(feature = "red")] macro_rules! m { () => {} }\nm!();\n';

const member = (name: string, features: string, lib = NEEDS_RED) =>
  `//- ${name}/Cargo.toml\n${manifest(name)}[features]\n${features}\n//- ${name}/src/lib.rs\n${lib}`;

const workspace = (config: string, ...members: string[]) =>
  createCrate(
    `//- Cargo.toml\n[workspace]\nresolver = "2"\nmembers = ["*"]\n${members.join('')}//- macroscope.toml\n${config}\n`,
  );

const [A, B] = [member('a', 'red = []\nblue = []\npink = ["red"]'), member('b', 'red = []')];

test('an entry binds each package that has its features, or the one that it names', async () => {
  const reported = async (config: string) =>
    (await findingsIn(workspace(config, A, B).directory)).map(finding => finding[0]);
  expect(await reported('[features]\nalways = ["red"]')).toEqual([]);
  expect(await reported('[features]\nat-least-one-of = [["red", "pink"]]')).toEqual(['b']);
  expect(await reported('[packages.b.features]\nalways = ["red"]')).toEqual(['a']);
});

test('a feature of a package that is not selected is known all the same', async () => {
  const crate = workspace('[features]\nnever = ["blue"]', A, B);
  expect(await findingsIn(crate.path('b'))).toEqual(['src/lib.rs:2 error cfg-gated-macro']);
});

test("a dependency's constraint binds the features that steer it", async () => {
  const clash = ['r', 'b'].map(name => `#[cfg(feature = "${name}")] #[macro_export] macro_rules! m { () => {} }\n`);
  const user = member('user', 'r = ["a/red"]\nb = ["a/blue"]\n[dependencies]\na = { path = "../a" }', clash.join(''));
  const findings = (config: string) => findingsIn(workspace(config, A, user).directory, ['-p', 'user']);
  expect(await findings('')).toEqual(['user/src/lib.rs:2 error duplicate-macro']);
  expect(await findings('[features]\nat-most-one-of = [["red", "blue"]]')).toEqual([]);
});

test('flags that name a forbidden build get a warning, and not just silence', async () => {
  const { stderr } = await runCli(workspace('[features]\nalways = ["red"]', B).directory, ['--no-default-features']);
  expect(stderr).toBe(
    'warning: these flags break the constraint `always` on red, so that build of `b` was not checked\n',
  );
});

test.each([
  ['[features]\nnever = ["bleu"]', ':2: unknown feature `bleu`; the nearest is `blue`'],
  ['[packages.b.features]\nnever = ["blue"]', ':2: unknown feature `blue`'],
  ['[packages.aa.features]\nnever = ["red"]', ':1: unknown package `aa`; the nearest is `a`'],
  ['[packages.a]\npreset = "strict"', ':2: unknown key `preset`'],
  ['[features]\nat-most-one = []', ':2: unknown key `at-most-one`; the nearest is `at-most-one-of`'],
  ['[features]\nat-most-one-of = ["red", "blue"]', ':2: `at-most-one-of` must be an array of groups'],
  ['[features]\nat-least-one-of = [[]]', ':2: `at-least-one-of` must be an array of groups'],
  ['[features]\nalways = ["pink"]\nnever = ["red"]', ':1: no set of the features of `a` meets these constraints'],
])('%j is refused', async (config, cause) => {
  const { status, stderr } = await runCli(workspace(config, A, B).directory, []);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(`macroscope.toml${cause}`) });
});
