/** The faults that lie just beside what the name rules clear with no whole lookup. */
import { expect, test } from 'vitest';
import cfgGatedName from '../../rules/cfg-gated-name.js';
import cfgUnusedImport from '../../rules/cfg-unused-import.js';
import privateName from '../../rules/private-name.js';
import { checkRule } from '../support/check.js';
import { dependency, FEATURES, withManifest } from '../support/findings.js';

const A = '#[cfg(feature = "a")]';
const GATED = '//~ cfg-gated-name';
const withKit = (kit: string, source: string) =>
  withManifest('[dependencies]\nkit = { path = "../kit" }', source) + dependency('kit', kit, FEATURES);

test.each([
  ['a module with a capital', `pub mod Color { ${A} pub fn red() {} }\npub fn f() { Color::red() } ${GATED}`],
  [
    'a module that is renamed to a capital',
    `pub mod color { ${A} pub fn red() {} }\nuse color as Color;\npub fn f() { Color::red() } ${GATED}`,
  ],
  ['a variant with no capital', `pub enum Kind { ${A} plain }\npub fn f() { let _ = Kind::plain; } ${GATED}`],
  ['a gated type before its function', `pub mod m { ${A} pub struct S; }\npub fn f() { m::S::new(); } ${GATED}`],
  ['a raw identifier after its keyword', `${A} fn r#match() {}\npub fn f() { match () { _ => r#match() } } ${GATED}`],
  [
    'a word that is sound in the module before',
    `pub mod a { use std::mem::*; fn g() {} pub fn f() { g() } }\npub mod b { ${A} fn g() {} pub fn f() { g() } } ${GATED}`,
  ],
  [
    'a transcriber that is sound under the first call',
    `${A} fn g() {}\nmacro_rules! m { () => { g() }; } ${GATED}\n${A} pub fn first() { m!(); }\npub fn second() { m!(); }`,
  ],
  [
    'a name behind one of many globs',
    `${Array.from({ length: 12 }, (_, at) => `mod m${at} { ${at === 7 ? A : ''} pub fn f${at}() {} } use m${at}::*;`).join('\n')}
pub fn f() { f3(); crate::f11(); }
pub fn g() { crate::f7(); } ${GATED}`,
  ],
  [
    'a word that is sound under the `cfg` before',
    `${A} fn g() {}\n${A} pub fn first() { g() }\npub fn second() { g() } ${GATED}`,
  ],
  [
    'a long path that is sound under the `cfg` before',
    `pub mod m { pub mod n { ${A} pub fn g() {} } }\n${A} pub fn first() { m::n::g() }\npub fn second() { m::n::g() } ${GATED}`,
  ],
  [
    'a gated function beside a module that one import brings',
    `mod m { pub mod parse {} ${A} pub fn parse() {} }\npub use m::parse;\npub fn f() { crate::parse() } ${GATED}`,
  ],
  [
    'a name that only one of two modules has',
    `${A} mod imp { pub fn g() {} }\n#[cfg(not(feature = "a"))] mod imp {}\n${A} pub fn first() { imp::g() }\npub fn second() { imp::g() } ${GATED}`,
  ],
  ['a word behind a glob of its parent', `${A} fn g() {}\npub mod m { use super::*; pub fn f() { g() } } ${GATED}`],
  ['a word behind a gated glob', `mod m { pub fn g() {} }\n${A} use m::*;\npub fn f() { g() } ${GATED}`],
  [
    'a word behind a cycle of globs',
    `pub mod m { pub use super::*; ${A} pub fn g() {} }\npub use m::*;\npub mod n { use super::*; pub fn f() { g() } } ${GATED}`,
  ],
  ['a variant behind a glob', `pub enum Kind { ${A} Rare }\nuse Kind::*;\npub fn f() { let _ = Rare; } ${GATED}`],
  [
    "a word behind a parent's private glob",
    `mod m { ${A} pub fn g() {} }\nuse m::*;\npub mod n { use super::*; pub fn f() { g() } } ${GATED}`,
  ],
  [
    'a private word that a child hands to its sibling',
    `${A} fn g() {}\nmod m { pub(crate) use super::*; }\npub mod n { use crate::m::*; pub fn f() { g() } } ${GATED}`,
  ],
  [
    'code that a `--cfg` is only one way into',
    `${A} fn g() {}\n#[cfg(any(loom, feature = "b"))] pub fn f() { g() } ${GATED}`,
  ],
  [
    'a type that is spelt like a parameter of the item before',
    `pub fn first<T: Default>() { T::default(); }\n${A} #[derive(Default)] pub struct T;\npub fn second() { T::default(); } ${GATED}`,
  ],
])('reports %s', async (_, source) => {
  expect(await checkRule(cfgGatedName, withManifest(FEATURES, source))).toHaveLength(1);
});

test.each([
  ['a gated re-export', `mod inner { pub struct S; }\n${A} pub use inner::S;`, 'pub use kit::S;'],
  ['a gated item behind a glob', `mod inner { ${A} pub struct S; }\npub use inner::*;`, 'pub use kit::S;'],
  ['a gated glob', `mod inner { pub struct S; }\n${A} pub use inner::*;`, 'pub use kit::S;'],
  [
    'a gated function beside a module of its name',
    `mod inner { pub mod parse {} }\npub use inner::parse;\n${A} pub fn parse() {}`,
    'pub fn f() { kit::parse() }',
  ],
  [
    'a gated variant behind a re-export',
    `mod inner { pub enum Kind { ${A} Rare } }\npub use inner::Kind;`,
    'pub fn f() { let _ = kit::Kind::Rare; }',
  ],
])('reports in a dependency %s', async (_, kit, source) => {
  expect(await checkRule(cfgGatedName, withKit(kit, `${source} ${GATED}`))).toHaveLength(1);
});

test('what is sound in a test that requires the feature is not in the next one', () =>
  checkRule(
    cfgGatedName,
    `${withManifest(`${FEATURES}\n[[test]]\nname = "first"\nrequired-features = ["a"]`, `${A} pub fn g() {}`)}
//- tests/first.rs
fn f() { demo::g() }
//- tests/second.rs
fn f() { demo::g() } ${GATED}`,
  ));

test('a private import hides the public item behind its own globs', () =>
  checkRule(
    privateName,
    'mod other { pub struct S; }\npub mod m { mod n { pub struct S; } pub use self::n::*; use crate::other::S; }\n' +
      'pub use m::S; //~ private-name',
  ));

test('two globs of a gated module that hands the names back are both reported', () =>
  checkRule(
    cfgGatedName,
    withManifest(
      FEATURES,
      `${A} pub mod m { pub use super::*; }\npub use crate::m::*; ${GATED}\npub use crate::m::*; ${GATED}`,
    ),
  ));

test("a dependency's private import is no re-export", () =>
  checkRule(privateName, withKit('mod inner { pub struct S; }\nuse inner::S;', 'use kit::S; //~ private-name')));

test.each([
  'use util::parse; //~ private-name\nmod util {\n    use super::parse;\n    fn parse() {}\n}',
  'mod util { use super::*; fn parse() {} }\nuse util::parse; //~ private-name\npub use crate::parse;',
])('the import that finds a private item answers for its cycle: %s', source => checkRule(privateName, source));

test.each([
  `pub fn f() { ${A} let _ = Rc::new(1); }`,
  `${A} pub mod inner { use super::*; pub fn f(_: Rc<u8>) {} }`,
  `pub fn f(${A} _: Rc<u8>) {}`,
  `macro_rules! when { ($($i:item)*) => { $(${A} $i)* } }\nwhen! { pub fn f(_: Rc<u8>) {} }`,
  `macro_rules! m { ($x:expr) => { ${A} let _ = Rc::new($x); }; }\npub fn f() { m!(line!()); }`,
])('the only gate of a module makes an import partly used: %s', code =>
  checkRule(cfgUnusedImport, withManifest(FEATURES, `use std::rc::Rc; //~ cfg-unused-import\n${code}`)),
);

test.each([
  [
    'a format string',
    'use std::f32::consts::PI;',
    `${A} pub const TAU: f32 = 2.0 * PI;\npub fn f() { println!("{PI}"); }`,
  ],
  [
    'a word that the lexer normalises',
    'mod m { pub fn caf\u00e9() {} }\nuse m::caf\u00e9;',
    `${A} pub fn f() { caf\u00e9() }\npub fn g() { ${A} let _ = 1; cafe\u0301() }`,
  ],
])('an import is used by %s', async (_, imports, code) => {
  expect(await checkRule(cfgUnusedImport, withManifest(FEATURES, `${imports}\n${code}`))).toEqual([]);
});
