import { expect, test } from 'vitest';
import { fits } from '../../src/cargo/sources/versions.js';
import { createTree, library, REGISTRY, release } from './tree.js';

const SOURCE = 'registry+https://mirror.example/index';
const RELEASES = {
  ...release('dep', '1.2.0'),
  ...release('dep', '1.10.0'),
  ...release('dep', '2.0.0'),
  ...release('dep-extra', '1.99.0'),
};
const app = (dependencies: string) => library('app', `[dependencies]\n${dependencies}`);
const entry = (name: string, version: string, more = `source = "${SOURCE}"`) =>
  `[[package]]\nname = "${name}"\nversion = "${version}"\n${more}\n\n`;
const appEntry = (reference: string) => entry('app', '0.1.0', `dependencies = [\n "${reference}",\n]`);

test.each([
  ['1.9.0', '1.2', true],
  ['2.0.0', '1.2', false],
  ['0.3.0', '0.2', false],
  ['1.3.0', '1.2.*', false],
  ['1.3.0', '~1.2', false],
  ['1.2.5', '>= 1.2, < 1.3', true],
  ['1.2.0+build', '=1.2.0+build', true],
  ['1.0.0-rc.1', '1', false],
  ['1.0.0-next.2', '1.0.0-next.1', true],
  ['3.0.0', '*', true],
])('%s fits %s: %s', (version, requirement, expected) => {
  expect(fits(version, requirement)).toBe(expected);
});

test('with no lock file, the highest local version that fits is taken', () => {
  const tree = createTree({ ...RELEASES, ...app('dep = "1"') });
  expect(tree.follow('dep')).toMatchObject({ version: '1.10.0', origin: 'registry' });
});

test.each([
  ['1', appEntry(`dep 1.2.0 (${SOURCE})`).replace('[[package]]', '[root]'), '[metadata]\n"checksum dep" = "0"'],
  ['2', appEntry('dep 1.2.0'), ''],
  ['4, with CRLF', `version = 4\n\n${appEntry('dep 1.2.0')}`.replaceAll('\n', '\r\n'), ''],
])('a lock file of version %s decides', (_, head, tail) => {
  const lock = head + entry('dep', '1.2.0') + entry('dep', '2.0.0') + tail;
  const tree = createTree({ ...RELEASES, ...app('dep = ">=1"'), 'app/Cargo.lock': lock });
  expect(tree.where('dep')).toBe(`${REGISTRY}/dep-1.2.0`);
});

test('a locked version that is not here is absent, though another would fit', () => {
  const tree = createTree({
    ...RELEASES,
    ...app('dep = "1"'),
    'app/Cargo.lock': appEntry('dep') + entry('dep', '1.5.0'),
  });
  expect(tree.where('dep')).toBeUndefined();
});

test.each([
  ['that the manifest has outgrown', entry('dep', '1.2.0')],
  ['with a merge conflict', entry('dep', '1.2.0', '=======\nversion = "2.1.0"')],
])('an entry %s is passed over', (_, locked) => {
  const tree = createTree({ ...RELEASES, ...app('dep = "2"'), 'app/Cargo.lock': appEntry('dep') + locked });
  expect(tree.where('dep')).toBe(`${REGISTRY}/dep-2.0.0`);
});

test('a patch that the lock file calls unused does not apply', () => {
  const unused = entry('dep', '1.3.0', '').replace('package', 'patch.unused');
  const tree = createTree({
    ...RELEASES,
    ...library('fork', '', 'dep', '1.3.0'),
    ...app('dep = "1"\n[patch.crates-io]\ndep.path = "../fork"'),
    'app/Cargo.lock': appEntry('dep') + entry('dep', '1.2.0') + unused,
  });
  expect(tree.where('dep')).toBe(`${REGISTRY}/dep-1.2.0`);
});

test('a patch whose source is absent does not fall back to the registry', () => {
  const tree = createTree({ ...RELEASES, ...app('dep = "1"\n[patch.crates-io]\ndep.git = "https://git.example/dep"') });
  expect(tree.where('dep')).toBeUndefined();
});

test('a named registry has its own folder', () => {
  const folder = 'home/registry/src/private.example-fedcba9876543210/dep-1.0.0';
  const tree = createTree({
    ...RELEASES,
    ...library(folder, '', 'dep', '1.0.0'),
    'home/config.toml': 'include = ["more.toml"]',
    'home/more.toml': '[registries.ours]\nindex = "sparse+https://private.example/"',
    ...app('dep = { version = "1", registry = "ours" }'),
  });
  expect(tree.where('dep')).toBe(folder);
});

test('a missing or broken dependency is absent', () => {
  const tree = createTree({
    ...library('bad', '[[['),
    ...app('bad.path = "../bad"\ngone.path = "../gone"\nlog = "1"'),
  });
  expect([tree.where('bad'), tree.where('gone'), tree.where('log')]).toEqual([undefined, undefined, undefined]);
});

test('one package is one object, however it is reached', () => {
  const tree = createTree({
    ...RELEASES,
    ...library('helper', '[dependencies]\ndep = "1.2"\napp.path = "../app"'),
    ...app('dep = "1"\n[dev-dependencies]\nhelper.path = "../helper"'),
  });
  expect(tree.follow('helper', 'dep')).toBe(tree.follow('dep'));
  expect(tree.follow('helper', 'app')).toBe(tree.packageIn('app'));
});

test.each([
  ['', /^app$/],
  [entry('app', '0.0.9'), /^app@0\.1\.0$/],
  [entry('app', '0.1.0'), /^path\+file:\/\/.*\/app#app@0\.1\.0$/],
])('`-p` gets as much as tells the package from its namesakes', (namesake, expected) => {
  const tree = createTree({ ...app(''), 'app/Cargo.lock': entry('app', '0.1.0', '') + namesake });
  expect(tree.cargo.specificationOf(tree.packageIn('app'))).toMatch(expected);
});
