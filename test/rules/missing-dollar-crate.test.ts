import { describe, expect, test } from 'vitest';
import rule from '../../rules/missing-dollar-crate.js';
import { checkFix, checkRule } from '../support/check.js';
import { exported, withAbsent } from '../support/hygiene.js';

const MARK = '//~ missing-dollar-crate';

describe('silent', () => {
  test.each([
    ['under the clippy lint', `pub fn f() {}\n#[allow(clippy::crate_in_macro_def)]\n${exported('m', 'crate::f()')}`],
    ['a hook in a module that the crate has too', `pub mod config {}\n${exported('m', 'crate::config::PORT')}`],
    ['a name that only tests have', `#[cfg(test)] fn hook() {}\n${exported('m', 'crate::hook(); hook()')}`],
    ['a macro that only tests have', `pub fn f() {}\n#[cfg(test)]\n${exported('m', 'f()')}`],
    ['a private item of another module', `mod a { fn hook() {} }\n${exported('m', 'hook()')}`],
    ['a module named like a value', `pub mod items {}\n${exported('m', 'items.len()')}`],
    ["the prelude's Result beside an alias", `pub type Result<T> = Option<T>;\n${exported('m', 'Result<u8, u8>')}`],
    ['a prelude name that another module replaces', `pub mod a { pub struct Vec; }\n${exported('m', 'Vec::new()')}`],
    ['a private stand-in for a std macro', `macro_rules! matches { () => {} }\n${exported('m', 'matches!(1, 1)')}`],
    ['a facade named std', `mod std { pub use core::mem; }\n${exported('m', 'std::mem::drop(1)')}`],
    [
      'a macro_v macro with no public path',
      withAbsent(
        'macro-v',
        'pub fn f() {}\nmod a { #[macro_v::macro_v(pub)] macro_rules! m { () => { crate::f() } } }',
      ),
    ],
    [
      'a helper under the textual model',
      `// flags: --model=textual\n//- src/lib.rs\n${exported('a', '')}\n${exported('b', 'a!()')}`,
    ],
  ])('%s', (_title, text) => checkRule(rule, text));
});

test('the message names the macro and the path, and the finding points at the item', async () => {
  const [finding] = await checkRule(rule, `pub fn f() {}\n${exported('m', 'crate::f()')} ${MARK}`);
  expect(finding.message).toBe(
    "`m!` names `crate::f`, which starts at the root of the caller's crate, not of this one.",
  );
  expect(finding.related.map(({ span }) => span.start)).toEqual(['pub fn '.length]);
});

describe('a safe fix', () => {
  test.each([
    ['pub fn f() {}', '::demo::f()', '$crate::f()'],
    ['pub mod a { pub fn f() {} pub fn g() {} }', '{ use crate::a::{f, g}; }', '{ use $crate::a::{f, g}; }'],
    ['mod a { pub enum E { V } } pub use a::*;', 'crate::a::E::V', '$crate::E::V'],
  ])('with %s turns %s into %s', (items, before, after) =>
    checkFix(rule, `${items}\n${exported('m', before)}`, `${items}\n${exported('m', after)}`),
  );

  test("takes a macro_v macro's own path", () => {
    const crate = (call: string) =>
      withAbsent('macro-v', `pub mod a { #[macro_v::macro_v(pub)] macro_rules! m { () => {}; (x) => { ${call} } } }`);
    return checkFix(rule, crate('m!()'), crate('$crate::a::m!()'));
  });
});

describe('an unsafe fix', () => {
  const fixes = (before: string, after: string) => checkFix(rule, before, after, { unsafe: true });

  test.each([
    ['pub fn f() {}', 'f()', '$crate::f()'],
    ['pub fn r#type() {}', 'r#type()', '$crate::r#type()'],
    ['mod a { pub fn f() {} } pub use a::f as g;', 'a::f()', '$crate::g()'],
    ['use std::collections::HashMap;', 'let m:HashMap<u8, u8>;', 'let m: ::std::collections::HashMap<u8, u8>;'],
    ['use std::fmt::{self, Write};', 'fmt::Error', '::std::fmt::Error'],
    ['pub use std::rc::Rc;', 'Rc::new(1)', '$crate::Rc::new(1)'],
    ['pub fn f() {}', 'self::f()', '$crate::f()'],
  ])('with %s takes %s from a caller that supplies it', (items, before, after) =>
    fixes(`${items}\n${exported('m', before)}`, `${items}\n${exported('m', after)}`),
  );

  test('guesses an item of another module', () => {
    const items = 'pub mod a { pub struct S; }\n';
    return fixes(items + exported('m', 'S'), items + exported('m', '$crate::a::S'));
  });

  test("would take a name from one of the package's own calls", () => {
    const items = `\n${exported('f', '')}\npub mod a { macro_rules! f { () => {} } pub fn g() { m!() } }`;
    return fixes(exported('m', 'f!()') + items, exported('m', '$crate::f!()') + items);
  });

  test('exports a helper, also one that is defined later', () =>
    fixes(
      `${exported('m', 'step!()')}\nmacro_rules! step { () => {} }`,
      `${exported('m', '$crate::step!()')}\n#[doc(hidden)]\n#[macro_export]\nmacro_rules! step { () => {} }`,
    ));

  test('makes a private item public and hidden', () =>
    fixes(
      `/// Docs.\nfn f() {}\n${exported('m', 'f()')}`,
      `/// Docs.\n#[doc(hidden)]\npub fn f() {}\n${exported('m', '$crate::f()')}`,
    ));
});

test('a name that another macro takes as an identifier has no fix', async () => {
  const [finding] = await checkRule(
    rule,
    `pub fn f() {}\n${exported('call', '$f()', '$f:ident')}\n${exported('m', '$crate::call!(f)')} ${MARK}`,
  );
  expect(finding.fixes).toEqual([]);
});

describe('#[nade]', () => {
  const crate = (attribute: string, fallback: string, marks = '') =>
    withAbsent(
      'nade',
      `pub use nade::base::*;
pub mod a {
    pub fn one() -> u8 { 1 }
    #[nade::nade${attribute}]
    pub fn f( ${marks}
        #[nade(${fallback})] x: u8, ${marks}
        #[nade] y: u8,
    ) {}
}`.replaceAll(' \n', '\n'),
    );

  test('the function and its defaults are named in the caller', () => checkRule(rule, crate('', 'one()', MARK)));

  test('module_path and $crate mend them', () =>
    checkFix(rule, crate('', 'crate::a::one()'), crate('(module_path = $crate::a)', '$crate::a::one()')));

  test("a default that names a function may mean the caller's", async () => {
    const findings = await checkRule(rule, crate('', 'one()', MARK));
    expect(findings.map(({ fixes }) => fixes[0].safety)).toEqual(['safe', 'unsafe']);
  });

  test('a function that is not public has no caller', () =>
    checkRule(rule, withAbsent('nade', 'fn one() {}\n#[nade::nade] pub(crate) fn f(#[nade(one())] x: ()) {}')));
});

test('a name that the crate has only in some configurations has no fix', async () => {
  const [finding] = await checkRule(rule, `#[cfg(unix)] pub fn f() {}\n${exported('m', 'f()')} ${MARK}`);
  expect(finding.fixes).toEqual([]);
});

test('helpers that take turns under one name have a fix', () => {
  const helpers = `#[cfg(unix)]\n${exported('h', '1')}\n#[cfg(not(unix))]\n${exported('h', '2')}\n`;
  return checkFix(rule, helpers + exported('m', 'h!()'), helpers + exported('m', '$crate::h!()'));
});

test('a name that the generating macro took from its input has no fix', async () => {
  const define = `macro_rules! define { ($name:ident) => {
    #[macro_export] macro_rules! $name { (1) => { 1 }; (2) => { $name!(1) }; }
} }`;
  const [finding] = await checkRule(rule, `${define}\ndefine!(count); ${MARK}`);
  expect(finding.fixes).toEqual([]);
});

test('an import of edition 2015 that has no `::` to replace gains the prefix', () =>
  checkFix(
    rule,
    `// edition: 2015\n//- src/lib.rs\n${exported('x', '')}\n${exported('m', 'pub use x;')}`,
    `// edition: 2015\n//- src/lib.rs\n${exported('x', '')}\n${exported('m', 'pub use $crate::x;')}`,
  ));
