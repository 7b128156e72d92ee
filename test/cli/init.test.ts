import { existsSync } from 'node:fs';
import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { findingsIn, runCli } from '../support/cli.js';
import { createCrate, manifest } from '../support/crate.js';

const COLOURS = '[features]\nred = []\nblue = []\ngreen = []\nlog = []\n';
const PINS = ['red', 'blue', 'green']
  .map(name => `#[cfg(feature = "${name}")] #[macro_export] macro_rules! pins { () => { 8 } }\n`)
  .join('');

const pkg = (rest: string, lib: string, name = 'demo', folder = '') =>
  `//- ${folder}Cargo.toml\n${manifest(name)}${rest}\n//- ${folder}src/lib.rs\n${lib}\n`;

async function init(text: string) {
  const crate = createCrate(text);
  const { status, stdout, stderr } = await runCli(crate.directory, ['--init']);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const { version, preset, ...rest } = parse(crate.read('macroscope.toml'));
  expect({ version, preset }).toEqual({ version: 1, preset: 'focused' });
  return { crate, stdout, rest };
}

test('it writes the preset and nothing else, hides no fault, and prints the lines to paste', async () => {
  const { crate, stdout, rest } = await init('absent!();');
  expect(rest).toEqual({});
  expect(stdout).toMatch(/exec macroscope --staged --quiet\n.*cargo fetch\n +macroscope --require-sources\n$/s);
  expect(await findingsIn(crate.directory)).toEqual(['src/lib.rs:1 error undefined-macro']);
});

test('it never overwrites, and takes no flag that it would ignore', async () => {
  const crate = createCrate('//- src/lib.rs\n//- macroscope.toml\n# mine\n');
  expect(await runCli(crate.path('src'), ['--init'])).toMatchObject({
    status: 2,
    stderr: 'error: ../macroscope.toml exists already, and --init never overwrites it\n',
  });
  expect(crate.read('macroscope.toml')).toBe('# mine\n');
  const fresh = createCrate('');
  expect((await runCli(fresh.directory, ['--init', '--fix'])).stderr).toContain('cannot be combined with --fix');
  expect(existsSync(fresh.path('macroscope.toml'))).toBe(false);
});

test('features that each define a name exclude each other, and one is needed if nothing builds without', async () => {
  const group = [['red', 'blue', 'green']];
  const { rest, stdout } = await init(pkg(COLOURS, PINS));
  expect(rest).toEqual({ features: { 'at-most-one-of': group } });
  expect(stdout).toContain('at-most-one-of: red, blue, green\n    demo: each has its own `pins` (src/lib.rs:1)');

  const used = await init(pkg(COLOURS, `${PINS}pub const N: u8 = pins!();`));
  expect(used.rest).toEqual({ features: { 'at-most-one-of': group, 'at-least-one-of': group } });
  expect(await findingsIn(used.crate.directory)).toEqual([]);
});

test('so do those that clash under another feature, and those that each pick a file for one module', async () => {
  const names = ['red', 'blue', 'green'];
  const paths = names.map(name => `#[cfg_attr(feature = "${name}", path = "chip.rs")]\n`).join('');
  for (const lib of [`#[cfg(feature = "log")] mod m { ${PINS} }`, `${paths}mod chip;\n//- src/chip.rs`])
    expect((await init(pkg(COLOURS, lib))).rest).toEqual({ features: { 'at-most-one-of': [names] } });
});

test('a long group is wrapped', async () => {
  const names = Array.from({ length: 30 }, (_, index) => `tick-hz-${index}`);
  const lib = names.map(name => `#[cfg(feature = "${name}")] pub const HZ: u8 = 0;\n`).join('');
  const { crate, rest } = await init(pkg(`[features]\n${names.map(name => `${name} = []\n`).join('')}`, lib));
  expect(rest).toEqual({ features: { 'at-most-one-of': [names] } });
  expect(crate.read('macroscope.toml')).not.toMatch(/.{121}/);
});

test('tests are evidence only in a package that has no users', async () => {
  const tests = `//- tests/all.rs\n${PINS}const N: u8 = pins!();\n`;
  expect((await init(pkg(COLOURS, '') + tests)).rest).toEqual({});
  const { crate } = await init(pkg(`publish = false\n${COLOURS}`, '') + tests);
  expect(await findingsIn(crate.directory)).toEqual([]);
});

test('a macro that only some of the group define is still reported', async () => {
  const partial = '#[cfg(any(feature = "red", feature = "blue"))] macro_rules! m { () => {} }\nm!();';
  const { crate } = await init(pkg(COLOURS, PINS + partial));
  expect(await findingsIn(crate.directory)).toEqual(['src/lib.rs:5 error cfg-gated-macro']);
});

test.each([
  ['one feature implies them all', `${COLOURS}full = ["red", "blue", "green"]`, PINS],
  ['docs.rs builds them together', `${COLOURS}[package.metadata.docs.rs]\nall-features = true`, PINS],
  [
    'they import one item',
    COLOURS,
    'pub struct A; mod m { #[cfg(feature = "red")] use crate::A; #[cfg(feature = "blue")] use crate::A; }',
  ],
  ['one merely shadows the other', COLOURS, PINS.replaceAll('#[macro_export]', '')],
])('there is no constraint where %s', async (_name, rest, lib) => {
  expect((await init(pkg(rest, lib))).rest).toEqual({});
});

test("other tools' metadata is carried over, and what is not is named", async () => {
  const tools = `${COLOURS}std = []\nbench = []\n_inner = []\nouter = ["_inner"]
[package.metadata.cargo-all-features]
skip_feature_sets = [["red", "blue"], ["red", "green", "log"]]
denylist = ["bench", "_inner"]
[package.metadata.cargo-feature-combinations]
include_features = ["std"]
exclude_feature_sets = [["green", "log"], 7]`;
  const { rest, stdout } = await init(pkg(tools, ''));
  const pairs = [
    ['red', 'blue'],
    ['green', 'log'],
  ];
  expect(rest).toEqual({ features: { 'at-most-one-of': pairs, always: ['std'], never: ['bench'] } });
  expect(stdout).toMatch(/Not carried over:\n.*_inner.*`outer` switches that on.*\n.*red \+ green \+ log/);
});

test('in a workspace, an entry is shared only with the packages that pass its features on', async () => {
  const root = '//- Cargo.toml\n[workspace]\nresolver = "2"\nmembers = ["*"]\n';
  const board = pkg(COLOURS, PINS, 'board', 'board/');
  const forwarding =
    '[features]\nred = ["board/red"]\nblue = ["board/blue"]\n[dependencies]\nboard = { path = "../board" }';
  const app = pkg(forwarding, 'pub const N: u8 = board::pins!();', 'app', 'app/');
  const exclusion = { 'at-most-one-of': [['red', 'blue', 'green']] };
  const choice = { app: { features: { 'at-least-one-of': [['red', 'blue']] } } };
  const shared = await init(root + board + app);
  expect(shared.rest).toEqual({ features: exclusion, packages: choice });
  expect(await findingsIn(shared.crate.directory)).toEqual([]);
  const { rest } = await init(root + board + pkg(COLOURS, '', 'paint', 'paint/'));
  expect(rest).toEqual({ packages: { board: { features: exclusion } } });
});

test("features that exclude each other in a build script's dependency do so in the package", async () => {
  const root = '//- Cargo.toml\n[workspace]\nresolver = "2"\nmembers = ["*"]\n';
  const forwarding =
    '[features]\nred = ["board/red"]\nblue = ["board/blue"]\n[build-dependencies]\nboard = { path = "../board" }';
  const clash = 'pub fn f() { #[cfg(feature = "red")] const A: u8 = 0; #[cfg(feature = "blue")] const A: u8 = 1; }';
  const { crate } = await init(root + pkg(COLOURS, PINS, 'board', 'board/') + pkg(forwarding, clash, 'app', 'app/'));
  expect(await findingsIn(crate.directory)).toEqual([]);
});
