import { describe, expect, test } from 'vitest';
import cfgUnusedImport from '../../rules/cfg-unused-import.js';
import duplicateName from '../../rules/duplicate-name.js';
import privateName from '../../rules/private-name.js';
import unresolvedName from '../../rules/unresolved-name.js';
import { checkRule } from '../support/check.js';
import { runCli } from '../support/cli.js';
import { createCrate } from '../support/crate.js';
import { checkRewrite, dependency, FEATURES, withManifest } from '../support/findings.js';

const A = '#[cfg(feature = "a")]';
const featured = (source: string) => withManifest(FEATURES, source);

describe('unresolved-name', () => {
  test('blames the last of the imports that lead back to one another', () =>
    checkRule(
      unresolvedName,
      'pub mod a { pub use crate::b::X; }\npub mod b { pub use crate::a::X; } //~ unresolved-name',
    ));

  test('takes any name to be in the standard library', () =>
    checkRule(unresolvedName, 'pub use std::sync::Newer;\npub use core::fs::File;'));

  test('leaves unread the largest modules of a dependency', () =>
    checkRule(
      unresolvedName,
      `${withManifest('[dependencies]\ndep = { path = "../dep" }', 'use dep::big::Nope;\nuse dep::small::Nope as N; //~ unresolved-name')}${dependency('dep', 'pub mod big;\npub mod small;')}//- ../dep/src/small.rs\n//- ../dep/src/big.rs\n${'// generated\n'.repeat(20_000)}`,
    ));

  test.each([
    'pub mod m { pub struct Receipt; }\nuse m::«Reciept|Receipt»;\npub fn f(_: «Reciept|Receipt») {}',
    'pub mod a {} pub mod b { pub fn g() {} }\npub fn f() { «a|crate::b»::g() }',
  ])('guesses the name or the path: %s', text => checkRewrite(unresolvedName, text, { unsafe: true }));
});

describe('private-name', () => {
  test('widens within the crate safely', () =>
    checkRewrite(privateName, 'mod m { «|pub(crate) »fn g() {} }\npub fn f() { m::g() }'));

  test('widens the public API only as an unsafe fix', () =>
    checkRewrite(privateName, 'mod m { «pub(crate)|pub» struct S; }\npub use m::S;', { unsafe: true }));

  test('lets a private module share its name with a public function', () =>
    checkRule(privateName, 'mod m { pub(crate) mod x {} pub fn x() {} }\npub use m::x;'));
});

describe('duplicate-name', () => {
  test('knows the kinds of the standard items', () =>
    checkRule(
      duplicateName,
      featured(
        `pub use std::fmt::Result;\n${A} pub use std::io::Result; //~ duplicate-name\npub use std::mem::swap;\npub mod swap {}`,
      ),
    ));

  test('counts the `extern crate core` of edition 2015', () =>
    checkRule(duplicateName, withManifest('', '#![no_std]\nextern crate core; //~ duplicate-name', '2015')));
});

describe('cfg-unused-import', () => {
  test.each([
    'mod t { use super::*; pub fn g(_: Rc<u8>) {} }',
    'mod t { pub fn g(_: super::Rc<u8>) {} }',
    'mod t { use super::Rc as R; }',
    'include!(concat!(env!("OUT_DIR"), "/code.rs"));',
  ])('counts %s as a use', code =>
    checkRule(cfgUnusedImport, featured(`use std::rc::Rc;\n${A} pub fn f(_: Rc<u8>) {}\n${code}`)),
  );

  test("does not count another module's own import", () =>
    checkRule(
      cfgUnusedImport,
      featured(
        `use std::rc::Rc; //~ cfg-unused-import\n${A} pub fn f(_: Rc<u8>) {}\npub mod t { use std::rc::Rc; pub fn g(_: Rc<u8>) {} }`,
      ),
    ));

  test('takes the name out of its list', () =>
    checkRewrite(
      cfgUnusedImport,
      featured(
        `use std::cell::«{Cell, RefCell};|Cell;\n${A}\nuse std::cell::RefCell;»\npub fn f(_: Cell<u8>) {\n    ${A}\n    let _ = RefCell::new(1);\n}`,
      ),
    ));
});

test('`explain` says where a line is compiled, and where its name exists', async () => {
  const { directory } = createCrate(
    featured(`${A} pub mod m { pub struct X; }\n#[cfg(feature = "b")] pub fn f(n: u8) { m::X::new(n) }`),
  );
  expect((await runCli(directory, ['explain', 'src/lib.rs:2'])).stdout).toBe(`\`m::X::new\` at src/lib.rs:2:47

In \`crate\` of lib demo, it is compiled under cfg(feature = "b").
  The name exists under cfg(feature = "a").
  \`m::X\` is a type, defined at src/lib.rs:1:46
    It needs cfg(feature = "a") (src/lib.rs:1:1)
  It is missing under cfg(not(feature = "a")): \`cargo check -p demo --features b\` fails here.
`);
});

test.each(['extern crate', 'extern crate;'])('`%s` names no crate to report', async code => {
  expect(await checkRule(unresolvedName, code)).toEqual([]);
});
