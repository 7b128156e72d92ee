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
  `macro_rules! m { ($x:expr) => { ${A} let _ = Rc::new($x); }; }\npub fn f() { m!(line!()); }`,
])('the only gate of a module makes an import partly used: %s', code =>
  checkRule(cfgUnusedImport, withManifest(FEATURES, `use std::rc::Rc; //~ cfg-unused-import\n${code}`)),
);
