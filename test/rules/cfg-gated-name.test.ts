import { describe, expect, test } from 'vitest';
import rule from '../../rules/cfg-gated-name.js';
import { checkRule } from '../support/check.js';
import { checkRewrite, dependency, FEATURES, onlyFinding, withManifest } from '../support/findings.js';

const A = '#[cfg(feature = "a")]';
const B = '#[cfg(feature = "b")]';
const MARK = '//~ cfg-gated-name';
const STD = '[features]\ndefault = ["std"]\nstd = []';
const NO_STD = '#![cfg_attr(not(feature = "std"), no_std)]';
const WITH_DEP = `[dependencies]\ndep = { path = "../dep" }\n${FEATURES}`;
const featured = (source: string, edition?: string) => withManifest(FEATURES, source, edition);
const gatedDep = dependency('dep', '#[cfg(feature = "x")] pub fn f() {}', '[features]\nx = []');
const codegen = dependency(
  'dep',
  `use proc_macro::TokenStream;
#[proc_macro] pub fn make(input: TokenStream) -> TokenStream { input }
#[proc_macro_derive(Shape, attributes(shape))] pub fn shape(_: TokenStream) -> TokenStream { TokenStream::new() }`,
  '[lib]\nproc-macro = true',
);

test.each(
  Object.entries({
    'a variant through `Self`': featured(`pub enum E { X, ${A} Y }\nimpl E { pub fn f() -> Self { Self::Y } } ${MARK}`),
    'a variable in a format string': featured(`pub fn f() { ${A} let n = 1;\nprintln!("{n}"); } ${MARK}`),
    'a parameter': featured(`pub fn f(${A} n: u8) -> u8 {\nn } ${MARK}`),
    'an import in a block': featured(`mod m { pub fn g() {} }\npub fn f() { ${A} use m::g;\ng() } ${MARK}`),
    'the argument of a macro that the walk skips': featured(
      `macro_rules! id { ($e:expr) => { $e } }\n${A} fn g() {}\npub fn f() { id!(g()) } ${MARK}`,
    ),
    'a method that a macro writes': featured(
      `${A} struct G;\nmacro_rules! get { () => { fn g(_: G) {} } } ${MARK}\npub struct S; impl S { get!(); }`,
    ),
    'one of two globs that fail, and the other': featured(
      `${A} mod m { pub mod x { pub struct X; } pub mod y {} }\nuse m::x::*; ${MARK}\nuse m::y::*; ${MARK}\npub fn f(_: X) {}`,
    ),
    '`core` under the name `std`': withManifest(
      STD,
      `${NO_STD}\n#[cfg(not(feature = "std"))] extern crate core as std;\npub use std::time::Duration;\npub use std::time::Instant; ${MARK}\npub use std::fs; ${MARK}`,
    ),
    'an `extern crate` of an optional dependency':
      withManifest(
        '[dependencies]\ndep = { path = "../dep", optional = true }',
        `extern crate dep; ${MARK}\npub use dep::f;`,
      ) + dependency('dep', 'pub fn f() {}'),
    "a dependency's item that a macro declares":
      withManifest(WITH_DEP, `pub use dep::Item; ${MARK}`) +
      dependency(
        'dep',
        'macro_rules! ast { ($n:ident) => { pub struct $n; } }\nmod item { ast!(Item); }\n#[cfg(feature = "x")] pub use item::Item;',
        '[features]\nx = []',
      ),
    'the type of a field under a derive':
      withManifest(WITH_DEP, `${A} pub struct G;\n#[derive(dep::Shape)]\npub struct S { pub g: G } ${MARK}`) + codegen,
    'a name that only an old compiler would have': `${withManifest(
      STD,
      `#![cfg_attr(all(not(feature = "std"), not(no_alloc)), no_std)]\npub fn f(_: Vec<u8>) {} ${MARK}`,
    )}//- build.rs\nfn main() { let minor = 95; if minor < 36 { println!("cargo:rustc-cfg=no_alloc"); } }`,
  }),
)('reports %s', (_, text) => checkRule(rule, text));

test.each(
  Object.entries({
    'a body with an inner `cfg`': featured(
      `${A} fn g() {}\npub struct S; impl S { pub fn f() { #![cfg(feature = "a")] g(); g() } }`,
    ),
    "a pattern's field under a `cfg`": featured(
      `${A} pub struct G(u8);\npub struct S { ${A} pub g: G }\npub fn f(S { ${A} g: G(_) }: S) {}`,
    ),
    'a bound that names a later parameter': featured(
      `${A} pub struct U;\npub fn f<T: From<U::Item>, U: Iterator>() {}`,
    ),
    'an unnamed parameter of edition 2015': withManifest(
      '',
      'pub mod m { pub type T = u8; }\npub trait W { fn w(m::T); }',
      '2015',
    ),
    'two variables that take turns': featured(
      `pub fn f() -> u8 { ${A} let n = 1; #[cfg(not(feature = "a"))] let n = 2; n }`,
    ),
    'a constant that stands in for a variant': featured(
      `pub enum E { X, ${A} Y }\n#[cfg(not(feature = "a"))] impl E { pub const Y: E = E::X; }\npub fn f() -> E { E::Y }`,
    ),
    'a name that a glob of the standard library has': featured(
      `${A} pub struct Cell;\nuse std::cell::*;\npub fn f(_: &Cell<u8>) {}`,
    ),
    'a name that a procedural macro is given':
      withManifest(WITH_DEP, `${A} pub struct G;\ndep::make!(G);\npub fn f(_: G) {}`) + codegen,
    "a name in a derive's attribute":
      withManifest(
        WITH_DEP,
        `${A} pub struct G;\n#[derive(dep::Shape)] #[shape(name = "G")] pub struct S;\npub fn f(_: G) {}`,
      ) + codegen,
    'code for a tool': featured(`#[cfg(kani)] use kani::any;`),
  }),
)('leaves alone %s', (_, text) => checkRule(rule, text));

test('names the gate and the command, and has one cause for all the uses of one gate', async () => {
  const text = featured(
    `${A} pub mod m { pub struct X; pub fn y() {} }\npub use m::X; ${MARK}\npub fn f() { m::y() } ${MARK}`,
  );
  const [first, second] = await checkRule(rule, text);
  expect(first.message).toBe(
    '`m::X` is in a module that is compiled only with the feature `a`, and this import is compiled without it too: `cargo check -p demo` fails here.',
  );
  expect(second.cause).toBe(first.cause);
});

describe('the fix', () => {
  const unsafe = { unsafe: true };

  test('writes `core` for `std`, a name of a list at a time', async () => {
    await checkRewrite(
      rule,
      withManifest(STD, `${NO_STD}\nuse «std|core»::{cmp::max, fmt};\npub fn f(_: fmt::Error) { max(1, 2); }`),
    );
    await checkRewrite(
      rule,
      withManifest(
        STD,
        `${NO_STD}\nextern crate alloc;\n«pub use std::{cell::Cell, rc::Rc};|pub use alloc::rc::Rc;\npub use core::cell::Cell;»`,
      ),
    );
  });

  test('loads `alloc` only as an unsafe fix', () =>
    checkRewrite(
      rule,
      withManifest(STD, `${NO_STD}\n\n«|extern crate alloc;\n\n»pub type T = «std|alloc»::rc::Rc<u8>;`),
      unsafe,
    ));

  test('loads `alloc` only under the feature that needs it', () =>
    checkRewrite(
      rule,
      featured(`#![no_std]\n\n«|${A}\nextern crate alloc;\n\n»${A} pub type T = «std|alloc»::rc::Rc<u8>;`),
      unsafe,
    ));

  test('gates a match arm', () =>
    checkRewrite(
      rule,
      featured(
        `pub enum E { X, ${A} Y }\npub fn f(e: E) {\n    match e {\n        E::X => {}\n«|        ${A}\n»        E::Y => {}\n    }\n}`,
      ),
      unsafe,
    ));

  test.each([
    ['[features]\na = []\nb = [«|"a"»]', `${A} pub struct X;\n${B} pub use X as Y;`],
    [
      '[dependencies]\ndep = { path = "../dep" }\n[features]\nb = [\n  "a",«|\n  "dep/x",»\n]\na = []',
      `${B} pub use dep::f;`,
    ],
    ['[dependencies]\ndep = { path = "../dep"«|, features = ["x"]» }', 'pub use dep::f;'],
    ['[dependencies.dep]\npath = "../dep"«|\nfeatures = ["x"]»', 'pub use dep::f;'],
    [
      '[dependencies]\ndep = { path = "../dep", optional = true }\n[features]\na = ["dep:dep"]\nb = [«|"dep:dep"»]',
      `${B} pub use dep as d;`,
    ],
  ])('edits the manifest: %s', (tables, source) => checkRewrite(rule, withManifest(tables, source) + gatedDep, unsafe));

  test('offers a guard where the code needs one of several features', async () => {
    const source = `${A} fn g() {}\n#[cfg(all(feature = "b", not(feature = "a")))] fn g() {}\npub struct S; impl S { pub fn f() { g() } } ${MARK}`;
    const { help, fixes } = await onlyFinding(
      rule,
      withManifest('[features]\ndefault = ["a"]\na = []\nb = []', source),
    );
    expect(help).toContain('at-least-one-of');
    expect(fixes).toEqual([expect.stringContaining('compile_error!')]);
  });
});
