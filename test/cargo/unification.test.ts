import { expect, test } from 'vitest';
import { diskFileSystem } from '../../src/base/file-system.js';
import { Cargo } from '../../src/cargo/cargo.js';
import type { Package } from '../../src/cargo/types.js';
import { createTree, library, release, REGISTRY, type Files } from './tree.js';

const BASE = library('base', '[features]\ndefault = ["std"]\nstd = []\nfull = ["macros"]\nmacros = []');
const USES_BASE = '[dependencies]\nbase = { path = "../base", default-features = false';
const WANTS_FULL = `${USES_BASE}, features = ["full"] }`;

/** The features of `base` that packages other than `app` may switch on. */
function othersEnable(appMore: string, files: Files, { withDev = false, head = '' } = {}) {
  const tree = createTree({
    ...BASE,
    ...files,
    ...library('app', `${head}\n${USES_BASE}, features = ["std"] }\n${appMore}`),
  });
  const base = tree.follow('base') as Package;
  return ['std', 'macros'].filter(feature => tree.cargo.othersMayEnable(tree.packageIn('app'), base, feature, withDev));
}

test("the root's own requests do not count", () => {
  expect(othersEnable('', {})).toEqual([]);
});

test('a request counts with all that it implies', () => {
  expect(othersEnable('other.path = "../other"', library('other', WANTS_FULL))).toEqual(['macros']);
  expect(othersEnable('other.path = "../other"', library('other', '[dependencies]\nbase.path = "../base"'))).toEqual([
    'std',
  ]);
});

test('a forwarded feature counts only if something can switch it on', () => {
  const other = library('other', `${USES_BASE} }\n[features]\nmore = ["base/macros"]`);
  expect(othersEnable('other.path = "../other"', other)).toEqual([]);
  expect(othersEnable('other.path = "../other"\n[features]\nx = ["other/more"]', other)).toEqual(['macros']);
});

test('a weak feature does not bring its dependency in', () => {
  const other = library('other', `${USES_BASE}, optional = true }\n[features]\ndefault = ["base?/macros"]`);
  expect(othersEnable('other.path = "../other"', other)).toEqual([]);
  expect(othersEnable('other = { path = "../other", features = ["base"] }', other)).toEqual(['macros']);
});

test('dev-dependencies count only when they are built', () => {
  const more = '[dev-dependencies]\nother.path = "../other"';
  expect(othersEnable(more, library('other', WANTS_FULL))).toEqual([]);
  expect(othersEnable(more, library('other', WANTS_FULL), { withDev: true })).toEqual(['macros']);
});

test('build-dependencies count only under the first resolver', () => {
  const more = '[build-dependencies]\nother.path = "../other"';
  expect(othersEnable(more, library('other', WANTS_FULL))).toEqual([]);
  expect(othersEnable(more, library('other', WANTS_FULL), { head: 'resolver = "1"' })).toEqual(['macros']);
});

test('a missing source leaves it open, unless the lock file shows that it leads elsewhere', () => {
  const lock =
    '[[package]]\nname = "app"\nversion = "0.1.0"\ndependencies = ["gone"]\n[[package]]\nname = "gone"\nversion = "1.0.0"';
  expect(othersEnable('gone = "1"', {})).toEqual(['std', 'macros']);
  expect(othersEnable('gone = "1"', { 'app/Cargo.lock': lock })).toEqual([]);
});

test('the lock file settles it only when it is up to date and shows no other user', () => {
  const lock = (ofApp: string, ofOther: string) =>
    Object.entries({ app: ofApp, other: ofOther, base: '' })
      .map(([name, used]) => `[[package]]\nname = "${name}"\nversion = "0.1.0"\ndependencies = [${used}]\n`)
      .join('');
  const withLock = (text: string) =>
    othersEnable('other.path = "../other"', { ...library('other', WANTS_FULL), 'app/Cargo.lock': text });
  expect(withLock(lock('"base", "other"', '"base"'))).toEqual(['macros']);
  expect(withLock(lock('"base"', ''))).toEqual(['macros']);
  expect(withLock(lock('"base", "other"', ''))).toEqual([]);
});

test('a request takes the features of the root that bring its package in', () => {
  const enablers = (more: string, ofOther: string) => {
    const tree = createTree({ ...BASE, ...library('other', ofOther), ...library('app', `${USES_BASE} }\n${more}`) });
    return tree.cargo.enablersOf(tree.packageIn('app'), tree.follow('base') as Package, 'macros', false);
  };
  const optional = 'other = { path = "../other", optional = true }\n[features]\nidle = []\n';
  const forwarding = `${USES_BASE} }\n[features]\nmore = ["base/macros"]`;
  expect(enablers('other.path = "../other"\n[features]\nidle = []', WANTS_FULL)).toBe('any');
  expect(enablers(`${optional}a = ["dep:other"]\nb = ["a"]`, WANTS_FULL)).toEqual(['a', 'b']);
  expect(enablers(`${optional}a = ["dep:other"]\nb = ["other?/more"]`, forwarding)).toEqual(['b']);
});

test('only the releases that the lock file puts above the package are read, and more when another is asked about', () => {
  const entry = (name: string, ...below: string[]) =>
    `[[package]]\nname = "${name}"\nversion = "1.0.0"\ndependencies = ${JSON.stringify(below)}\n` +
    (name === 'app' ? '' : 'source = "registry+https://github.com/rust-lang/crates.io-index"\n');
  const wants = (name: string) => `[dependencies]\n${name} = { version = "1", features = ["x"] }`;
  const { env, path } = createTree({
    ...library('app', '[dependencies]\nleft = "1"\nright = "1"\nupper = "1"\nother = "1"', 'app', '1.0.0'),
    ...release('left', '1.0.0', '[features]\nx = []'),
    ...release('right', '1.0.0', '[features]\nx = []'),
    ...release('upper', '1.0.0', wants('left')),
    ...release('other', '1.0.0', wants('right')),
    'app/Cargo.lock': [
      entry('app', 'left', 'right', 'upper', 'other'),
      ...[entry('left'), entry('right'), entry('upper', 'left'), entry('other', 'right')],
    ].join('\n'),
  });
  const read: string[] = [];
  const cargo = new Cargo({ ...diskFileSystem, read: file => (read.push(file), diskFileSystem.read(file)) }, { env });
  const app = cargo.packageAt(path('app/Cargo.toml')) as Package;
  const othersEnableIn = (name: string) => {
    const [dependency] = app.dependencies.filter(({ key }) => key === name);
    return cargo.othersMayEnable(app, cargo.locate(app, dependency) as Package, 'x', false);
  };
  expect(othersEnableIn('left')).toBe(true);
  expect(read).not.toContain(path(`${REGISTRY}/other-1.0.0/Cargo.toml`));
  expect(othersEnableIn('right')).toBe(true);
});
