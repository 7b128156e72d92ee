import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { discover, packageOfFile } from '../../src/cargo/discover.js';
import { createTree, emptyFiles, library, type Files } from './tree.js';

const WORKSPACE = {
  'Cargo.toml': '[workspace]\nmembers = ["crates/*"]\nexclude = ["fuzz"]',
  '.git/HEAD': '',
  '.gitignore': 'generated*\n!generated-kept\n',
  'README.md': '',
  ...library('crates/a'),
  ...emptyFiles('crates/a/src', 'net/mod.rs net/tcp.rs net/generated.rs net/target/mod.rs'),
  ...library('crates/target'),
  ...library('fuzz'),
  ...library('tools/generated'),
  ...library('tools/generated-kept'),
  ...library('target/package/a-0.1.0'),
  ...library('vendor/log'),
  ...library('third-party/syn'),
  'third-party/syn/.cargo-checksum.json': '',
  ...library('out/built'),
  'out/CACHEDIR.TAG': '',
};

function open(files: Files) {
  const tree = createTree(files);
  const skipped: string[] = [];
  const select = async (paths: string[], cwd = '.') => {
    const selections = await discover(tree.cargo, paths, tree.path(cwd), message => skipped.push(message));
    return selections.map(({ package: { name }, files }) =>
      files ? `${name}: ${[...files].map(tree.short).join(' ')}` : name,
    );
  };
  return { ...tree, skipped, select };
}

test.each([
  [[], ['a', 'target', 'fuzz', 'generated-kept']],
  [['Cargo.toml'], ['a', 'target']],
  [['crates/a/Cargo.toml'], ['a']],
  [['tools'], ['generated-kept']],
  [['tools/generated'], ['generated']],
  [['crates/a/src/lib.rs', 'crates/a/src/net/tcp.rs'], ['a: crates/a/src/lib.rs crates/a/src/net/tcp.rs']],
  [['crates/a/src/lib.rs', 'crates/a', 'crates/a/src/net'], ['a']],
  [['crates/a/src/net'], ['a: crates/a/src/net/mod.rs crates/a/src/net/tcp.rs crates/a/src/net/target/mod.rs']],
  [['crates/*'], ['a', 'target']],
  [['**/net/*.rs'], ['a: crates/a/src/net/mod.rs crates/a/src/net/tcp.rs']],
  [['*/*/Cargo.toml'], ['a', 'target', 'generated-kept']],
])('%j selects %j', async (paths, expected) => {
  expect(await open(WORKSPACE).select(paths)).toEqual(expected);
});

test.each([
  ['gone', 'gone: no such file or folder'],
  ['gone/*.rs', 'gone/*.rs: nothing matches this pattern'],
  ['README.md', 'README.md: not a folder, a Cargo.toml or a .rs file'],
  ['.git', '.git: no Cargo package here'],
])('%s is refused', async (path, message) => {
  await expect(open(WORKSPACE).select([path])).rejects.toThrow(message);
});

test('a named file in a vendored package is passed over, with one notice', async () => {
  const tree = open(WORKSPACE);
  expect(await tree.select(['third-party/syn/src/lib.rs', 'third-party/syn/Cargo.toml'])).toEqual([]);
  expect(tree.skipped).toEqual([expect.stringContaining('vendored code is not checked')]);
});

test('a broken manifest stops the run only if cargo would read it', async () => {
  const tree = open({ ...WORKSPACE, 'data/one/Cargo.toml': '{{name}}', 'data/two/Cargo.toml': '' });
  expect(await tree.select(['.'])).toContain('a');
  expect(tree.skipped).toEqual([expect.stringMatching(/one.Cargo.toml:1.*so skipped, like 1 more/)]);
  await expect(tree.select(['data/one'])).rejects.toThrow('invalid TOML');
  await expect(open({ ...WORKSPACE, 'crates/b/Cargo.toml': '{{name}}' }).select(['.'])).rejects.toThrow('invalid TOML');
});

test('a listed member that is missing is a fault', async () => {
  const tree = open({ 'Cargo.toml': '[workspace]\nmembers = ["a", "b"]', ...library('a') });
  await expect(tree.select(['.'])).rejects.toThrow('Cargo.toml:2: the member `b` has no Cargo.toml');
});

test('a cycle of links ends, and a package reached twice is selected once', async () => {
  const tree = open(library('app'));
  symlinkSync(tree.path('app'), tree.path('app/src/again'), 'junction');
  expect(await tree.select(['.'])).toEqual(['app']);
});

test('with no manifest above it a file is a crate root, reported on with its modules', async () => {
  expect(await open({ 'tool.rs': 'mod a;' }).select(['tool.rs'])).toEqual(['tool']);
});

test("a file outside its package's folder belongs to the member that builds it", () => {
  const tree = open({
    'Cargo.toml': '[workspace]\nmembers = ["app"]',
    ...library('app', '[[test]]\nname = "all"\npath = "../tests/all.rs"'),
    ...emptyFiles('tests', 'all.rs common/mod.rs'),
  });
  expect(packageOfFile(tree.cargo, tree.path('tests/common/mod.rs'))).toBe(tree.packageIn('app'));
});
