/** Each layout is read by us and by `cargo metadata`, which must agree on members, targets, features and places. */
import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { cargoMetadata, compareWithMetadata } from '../../scripts/corpus/metadata.js';
import { lacks } from '../support/tools.js';
import { createTree, emptyFiles, library, type Files } from './tree.js';

const LAYOUT = emptyFiles(
  'app',
  `src/lib.rs src/main.rs src/bin/one.rs src/bin/two/main.rs src/bin/.hidden.rs src/bin/shared/mod.rs build.rs
   tests/a.rs tests/b/main.rs tests/common/mod.rs examples/e.rs examples/f.rs benches/speed.rs`,
);
const app = (text: string, files = LAYOUT): Files => ({
  ...files,
  'app/Cargo.toml': `[package]\nname = "my-app"\n${text}`,
});
const vendored = (folder: string, name: string, version: string, more = ''): Files => ({
  ...library(`app/vendor/${folder}`, more, name, version),
  [`app/vendor/${folder}/.cargo-checksum.json`]: '{"files":{}}',
});
const VENDOR = {
  'app/.cargo/config.toml': '[source.crates-io]\nreplace-with = "here"\n[source.here]\ndirectory = "vendor"\n',
  ...vendored('dep', 'dep', '2.1.0'),
  ...vendored('dep-1.4.0', 'dep', '1.4.0'),
  ...vendored('oddly-named', 'user', '1.0.0', '[dependencies]\ndep = "1"'),
};

const LAYOUTS: Record<string, Files> = {
  'targets are found by their place': app('edition = "2021"'),
  'a declared target joins those that are found': app('edition = "2018"\n[[test]]\nname = "z"\npath = "tests/a.rs"'),
  'in 2015 a declared target stops the search for its kind': app('[[bin]]\nname = "one"\n[[example]]\nname = "e"'),
  'autobins restores the search in 2015': app('autobins = true\n[[bin]]\nname = "one"'),
  'the auto keys stop the search': app(
    'edition = "2024"\nautolib = false\nautobins = false\nautotests = false\nautobenches = false\nbuild = false',
  ),
  '2015 has older places for a library, a binary and a bench': app(
    '[lib]\nname = "old"\n[[bin]]\nname = "tool"\n[[bench]]\nname = "bench"',
    emptyFiles('app', 'src/old.rs src/main.rs src/bench.rs'),
  ),
  'a target has its own settings': app(`edition = "2021"\nbuild = "tests/a.rs"\n[features]\nx = []
    [lib]\ncrate-type = ["cdylib", "rlib"]\ntest = false\nedition = "2018"
    [[example]]\nname = "e"\ncrate-type = ["staticlib"]\ntest = true\nrequired-features = ["x"]`),
  'underscores, [project], a byte-order mark and CRLF are accepted': {
    ...library('dep', '[features]\ndefault = []'),
    'app/src/lib.rs': '',
    'app/Cargo.toml': `\uFEFF[project]\nname = "app"\n[lib]\nproc_macro = true
      [dev_dependencies]\ndep = { path = "../dep", default_features = false }
      [build_dependencies.dep]\npath = "../dep"\n`.replaceAll('\n', '\r\n'),
  },
  'TOML 1.1 is accepted': {
    ...library('dep'),
    ...library(
      'app',
      '[dependencies]\ndep = {\n  path = "../\\x64ep", # why\n}\n[package.metadata]\nbig = 9223372036854775807',
    ),
  },
  'dependencies may be renamed, optional and for one platform': {
    ...library('a'),
    ...library('b', '[lib]\nname = "bee"\n[features]\nx = []'),
    ...library('c'),
    ...library(
      'app',
      `[dependencies]\nother-name = { package = "a", path = "../a", optional = true }
       [target.'cfg(windows)'.dependencies]\nb = { path = "../b", optional = true }
       [target.x86_64-unknown-linux-gnu.dev-dependencies]\nc.path = "../c"
       [features]\nfull = ["dep:b", "b?/x"]`,
    ),
  },
  'members come from globs and from path dependencies, less the excluded': {
    'app/Cargo.toml':
      '[workspace]\nmembers = ["crates/*", "deep/**/x[0-9]", "./plain/", "../out"]\nexclude = ["crates/no"]',
    'app/crates/README.md': '',
    ...library('app/crates/a', '[dependencies]\nimplied.path = "../../implied"\nno.path = "../no"'),
    ...library('app/crates/no'),
    ...library('app/deep/er/x1'),
    ...library('app/deep/er/xy'),
    ...library('app/plain'),
    ...library('app/implied'),
    ...library('out', 'workspace = "../app"'),
  },
  'members inherit from the workspace': {
    'app/Cargo.toml': `[workspace]\nmembers = ["m"]\n[workspace.package]\nversion = "3.0.0"\nedition = "2021"
      [workspace.dependencies]\na = { path = "a", features = ["x"] }
      bee = { package = "b", path = "b", default-features = false }\nc = { path = "c", default-features = false }`,
    'app/m/src/lib.rs': '',
    'app/m/Cargo.toml': `[package]\nname = "m"\nversion.workspace = true\nedition.workspace = true\n[dependencies]
      a = { workspace = true, features = ["y"], optional = true, default-features = false }
      bee.workspace = true\nc = { workspace = true, default-features = true }`,
    ...library('app/a', '[features]\nx = []\ny = []'),
    ...library('app/b'),
    ...library('app/c'),
  },
  'two versions are vendored': { ...VENDOR, ...library('app', '[dependencies]\ndep = "2"\nuser = "1"') },
  '[patch] reaches every dependent whose requirement it fits': {
    ...VENDOR,
    ...library('fork', '', 'dep', '1.5.0'),
    ...library(
      'app',
      '[dependencies]\ndep = "2"\nuser = "1"\n[patch.crates-io]\nmine = { package = "dep", path = "../fork" }',
    ),
  },
  'a config file may patch': {
    ...VENDOR,
    '.cargo/config.toml': '[patch.crates-io]\ndep.path = "fork"',
    ...library('fork', '', 'dep', '2.2.0'),
    ...library('app', '[dependencies]\ndep = "2"'),
  },
  '[replace] swaps one version': {
    ...VENDOR,
    ...library('fork', '', 'dep', '1.4.0'),
    ...library('app', '[dependencies]\ndep = "2"\nuser = "1"\n[replace]\n"dep:1.4.0" = { path = "../fork" }'),
  },
  '`paths` overrides by name': {
    ...VENDOR,
    '.cargo/config': 'paths = ["forks"]',
    ...library('forks/inner', '', 'dep', '2.1.0'),
    ...library('app', '[dependencies]\ndep = "2"'),
  },
};

describe.skipIf(lacks('cargo'))('cargo metadata agrees', () => {
  test.each(Object.entries(LAYOUTS))('%s', (_, files) => {
    const tree = createTree(files);
    const comparison = compareWithMetadata(cargoMetadata(tree.path('app'), [], tree.env), tree.env);
    expect(comparison.disagreements).toEqual([]);
    expect(comparison.targets).toBeGreaterThan(0);
  });

  test.skipIf(lacks('git'))('a git dependency is at its locked commit, checked out or vendored', () => {
    const tree = createTree({
      'repo/Cargo.toml': '[workspace]\nmembers = ["crates/*"]\n[workspace.dependencies]\ninner.path = "crates/inner"',
      ...library('repo/crates/outer', '[dependencies]\ninner.workspace = true'),
      ...library('repo/crates/inner'),
    });
    const run = (folder: string, program: string, ...args: string[]) =>
      execFileSync(program, args, { cwd: tree.path(folder), env: { ...process.env, ...tree.env }, stdio: 'pipe' });
    const git = (...args: string[]) =>
      run('repo', 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
    git('init');
    git('add', '.');
    git('commit', '-m', 'First');
    git('tag', 'v1');
    git('commit', '--allow-empty', '-m', 'Second');
    const url = pathToFileURL(tree.path('repo')).href;
    const dependOn = (reference: string) => {
      tree.write(library('app', `[dependencies]\nouter = { git = "${url}"${reference} }`));
      run('app', 'cargo', 'fetch');
    };
    const compare = () => compareWithMetadata(cargoMetadata(tree.path('app'), [], tree.env), tree.env);

    dependOn('');
    dependOn(', tag = "v1"');
    expect(compare()).toMatchObject({ edges: 2, disagreements: [] });

    const withLockFile = cargoMetadata(tree.path('app'), [], tree.env);
    tree.write({ 'app/Cargo.lock': '' });
    expect(compareWithMetadata(withLockFile, tree.env).disagreements).toEqual([]);

    tree.write({ 'app/.cargo/config.toml': run('app', 'cargo', 'vendor').toString() });
    expect(compare()).toMatchObject({ edges: 2, disagreements: [] });
  });
});
