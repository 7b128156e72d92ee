/** A member's result outlasts the edits to another member that it cannot see. */
import { expect, test } from 'vitest';
import { interfaceText } from '../../src/resolve/externs/file-searches.js';
import { runCli } from '../support/cli.js';
import { createCrate, manifest, temporaryDirectory } from '../support/crate.js';

const areAlike = (first: string, second: string) =>
  interfaceText(Buffer.from(first)) === interfaceText(Buffer.from(second));

test.each([
  ["a function's body", 'pub fn f() { a(); }', 'pub fn f() {\n    b(1);\n}'],
  ["a function's docs", '/// One.\n#[inline]\npub fn f() {}', '/// One.\n/// Two.\n#[inline]\npub fn f() {}'],
  ['comments between items', 'struct A;\nstruct B;', '//! Docs.\nstruct A;\n\n// A comment.\nstruct B;\n'],
  ['a new method', '#[cfg(unix)] impl A { fn f() {} }', '#[cfg(unix)] impl A { fn f() {} fn g() {} }'],
  ['a new impl, and an unnamed constant', 'struct A;', 'impl B for A {}\nstruct A;\nconst _: u8 = 0;'],
  ['unit tests', '#[cfg(test)] mod tests { fn f() {} }', '#[cfg(test)] mod tests { struct G; }'],
  ['a body in an inline module', 'mod m { pub fn f() { a() } }', 'mod m { pub fn f() { b() } }'],
])('the interface does not hold %s', (_, first, second) => {
  expect(areAlike(first, second)).toBe(true);
});

test.each([
  ['a name', 'pub fn f() {}', 'pub fn g() {}'],
  ['a visibility', 'pub fn f() {}', 'pub(crate) fn f() {}'],
  ['a private item', 'struct A;', 'struct A; fn f() {}'],
  ['a gate', '#[cfg(unix)] pub fn f() {}', '#[cfg(windows)] pub fn f() {}'],
  ['a gate inside a body', 'pub fn f() { #![cfg(unix)] }', 'pub fn f() { #![cfg(windows)] }'],
  ["a file's attribute", '#![no_std]', '#![no_core]'],
  ['which item has the gate', '#[cfg(unix)] impl A {} fn f() {}', 'impl A {} #[cfg(unix)] fn f() {}'],
  ['a variant', 'enum A { B }', 'enum A { C }'],
  ['the end of a module', 'mod m { fn f() {} } fn g() {}', 'mod m { fn f() {} fn g() {} }'],
  ['code that is for tests too', '#[cfg(any(test, unix))] mod m { fn f() {} }', '#[cfg(any(test, unix))] mod m {}'],
  ["a procedural macro's input", '#[kit::wrap] fn f() { a() }', '#[kit::wrap] fn f() { b() }'],
  ["a call's input", 'wrap! { fn f() { a() } }', 'wrap! { fn f() { b() } }'],
  [
    'an export in a body',
    'fn f() { #[macro_export] macro_rules! m { () => { 1 } } }',
    'fn f() { #[macro_export] macro_rules! m { () => { 2 } } }',
  ],
  [
    'a macro that a body may generate',
    'fn f() { write("macro_rules! a {}") }',
    'fn f() { write("macro_rules! b {}") }',
  ],
  ['a tenfold size', 'fn f() {}', `fn f() { ${'a(); '.repeat(1000)} }`],
])('the interface holds %s', (_, first, second) => {
  expect(areAlike(first, second)).toBe(false);
});

test('a file with a fault has none', () => {
  expect(interfaceText(Buffer.from('fn f( {'))).toBeUndefined();
});

const LIBRARY = `
pub fn plain() { let _ = 1; }
#[cfg(feature = "fancy")]
pub fn gated() {}
pub enum Kind { #[cfg(feature = "fancy")] Gated }
impl Kind { pub const Other: u8 = 0; }
`;

/** Checks a user of the library before and after the edit, and tells whether the second run took it from the cache. */
async function outlasts(user: string, edit: (text: string) => string): Promise<boolean> {
  const crate = createCrate(`//- Cargo.toml
${manifest('demo')}[dependencies]
base = { path = "../base" }
//- src/lib.rs
${user}
//- ../base/Cargo.toml
${manifest('base')}[features]
fancy = []
//- ../base/src/lib.rs${LIBRARY}//- bundle.js
`);
  const options = {
    env: { MACROSCOPE_CACHE_DIR: temporaryDirectory() },
    build: { bundle: `${crate.directory}/bundle.js`, worker: '' },
  };
  const check = (...args: string[]) => runCli(crate.directory, ['--show-all', '--stats', ...args], options);
  await check();
  crate.write('../base/src/lib.rs', edit(LIBRARY));
  const cached = await check();
  expect(cached.stdout).toBe((await check('--no-cache')).stdout);
  return cached.stderr.includes('from the cache');
}

test('a dependent is not checked again after an edit to a body, but is after one to a name', async () => {
  const user = 'pub fn f() { base::plain(); }';
  expect(await outlasts(user, text => text.replace('= 1', '= 2;\n\nlet _ = 3'))).toBe(true);
  expect(await outlasts(user, text => text.replace('plain', 'other'))).toBe(false);
});

test('a finding that points into the dependency follows its lines', async () => {
  expect(await outlasts('pub fn f() { base::gated(); }', text => `\n\n${text}`)).toBe(false);
});

test('a search of the impls counts as reading them', async () => {
  const user = 'pub fn f() { let _ = base::Kind::Gated; }';
  expect(await outlasts(user, text => text.replace('Other', 'Gated'))).toBe(false);
});
