import { expect, test } from 'vitest';
import { diskFileSystem } from '../../src/base/file-system.js';
import { InputError } from '../../src/base/input-error.js';
import { Cargo } from '../../src/cargo/cargo.js';
import { createTree, library } from './tree.js';

const HEAD = '[package]\nname = "app"\n';

test.each([
  ['[package\n', /:1:\d+: invalid TOML/],
  [`${HEAD}name = "again"`, /:3:\d+: invalid TOML/],
  ['[dependencies]\n', ':1: the manifest has neither a [package] nor a [workspace] table'],
  ['\n[package]\nversion = "1.0.0"', ':2: [package] has no `name`'],
  [`${HEAD}# edition = "2018"\nedition = "2020"`, ':4: unknown edition "2020"'],
  [`${HEAD}edition = 2021`, ':3: `package.edition` must be a string'],
  [
    `${HEAD}edition.workspace = true`,
    ':3: `edition` is inherited from the workspace, but the package is in no workspace',
  ],
  [
    `${HEAD}[workspace]\n[dependencies]\nlog.workspace = true`,
    /:5: `log` is inherited .* has no `workspace.dependencies.log`/,
  ],
  [`${HEAD}[dependencies]\na = "1"\nlog = 4`, ':5: the dependency `log` must be a version string or a table'],
  [
    `${HEAD}[dependencies]\na = { version = "1", optional = "yes" }`,
    ':4: `dependencies.a.optional` must be true or false',
  ],
  [`${HEAD}[features]\nx = "y"`, ':4: `features.x` must be an array of strings'],
  [`${HEAD}[lib]\npath = "gone.rs"`, ":4: the library's root file, gone.rs, does not exist"],
  [`${HEAD}[bin]\nname = "x"`, ':3: `bin` must be an array of tables, written [[bin]]'],
  [`${HEAD}[[bin]]\nname = "x"`, ':3: the root file of the binary `x`, src/bin/x.rs, does not exist'],
  [`${HEAD}autolib = false`, ':1: the package has no target'],
  [`${HEAD}workspace = "nowhere"`, ':3: `package.workspace` names'],
])('the fault in %j is named, with its file and line', (text, expected) => {
  const tree = createTree({ 'app/Cargo.toml': text, 'app/src/lib.rs': '' });
  for (const part of [InputError, tree.path('app/Cargo.toml'), expected]) {
    expect(() => tree.packageIn('app')).toThrow(part);
  }
});

test('a declared test that was not published is left out', () => {
  const tree = createTree(library('app', '[[test]]\nname = "gone"'));
  expect(tree.packageIn('app').targets.map(target => target.kind)).toEqual(['lib']);
});

test('lints and metadata come from the package and its workspace', () => {
  const tree = createTree({
    'Cargo.toml': `[workspace]\nmembers = ["app"]\nmetadata.a = 1
      [workspace.lints]\nrust = { unused-macros = "allow", dead_code = "deny" }
      clippy.crate_in_macro_def = { level = "allow", priority = 1 }`,
    ...library('app', 'metadata.b = 2\n[lints]\nworkspace = true'),
  });
  const app = tree.packageIn('app');
  expect([...app.allowedLints]).toEqual(['unused_macros', 'clippy::crate_in_macro_def']);
  expect(tree.cargo.metadataOf(app)).toEqual({ workspace: { a: 1 }, package: { b: 2 } });
  expect(tree.packageIn('.')).toBeUndefined();
});

test('a lone file is a binary if it has a main function, in the edition that was asked for', () => {
  const tree = createTree({ 'my-tool.rs': 'fn main() {}', 'util.rs': '// fn main() {}' });
  const cargo = new Cargo(diskFileSystem, { edition: 2015 });
  expect(cargo.loneFile(tree.path('my-tool.rs')).targets).toMatchObject([
    { kind: 'bin', crateName: 'my_tool', edition: 2015 },
  ]);
  expect(tree.cargo.loneFile(tree.path('util.rs')).library).toMatchObject({ kind: 'lib', edition: 2021 });
});

test('opening a member reads neither its siblings, its dependencies nor the lock file', () => {
  const tree = createTree({
    'Cargo.toml': '[workspace]\nmembers = ["app", "dep"]',
    'Cargo.lock': '',
    ...library('app', '[dependencies]\ndep.path = "../dep"'),
    ...library('dep'),
  });
  const read: string[] = [];
  const spy = { ...diskFileSystem, read: (path: string) => (read.push(tree.short(path)), diskFileSystem.read(path)) };
  new Cargo(spy, { env: tree.env }).packageAt(tree.path('app/Cargo.toml'));
  expect(read).toEqual(['app/Cargo.toml', 'Cargo.toml']);
});

test.each([
  ['2021', true],
  ['2024', false],
])('in edition %s a member that turns inherited default features off keeps them: %s', (edition, expected) => {
  const tree = createTree({
    'Cargo.toml': '[workspace]\nmembers = ["app"]\n[workspace.dependencies]\ndep = "1"',
    'app/Cargo.toml': `[package]\nname = "app"\nedition = "${edition}"\n[dependencies]\ndep = { workspace = true, default-features = false }`,
    'app/src/lib.rs': '',
  });
  expect(tree.packageIn('app').dependencies).toMatchObject([{ usesDefaultFeatures: expected }]);
});
