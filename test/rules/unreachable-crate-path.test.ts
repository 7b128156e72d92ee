import { describe, expect, test } from 'vitest';
import rule from '../../rules/unreachable-crate-path.js';
import { checkFix, checkRule } from '../support/check.js';
import { exported, withAbsent, withDependency, withFeatures } from '../support/hygiene.js';

const MARK = '//~ unreachable-crate-path';
const GATED = '#[cfg(feature = "json")] pub fn json() {}\n';
const PROCEDURAL = { lib: '[lib]\nproc-macro = true\n' };

describe('reported', () => {
  test.each([
    ['a private function beside a public module of its name', 'pub mod f {} fn f() {}', '$crate::f()', /private/],
    ['a private extern crate', 'extern crate core as c;', '$crate::c::mem::drop(1)', /private/],
    ['an item that only tests have', '#[cfg(test)] pub fn f() {}', '$crate::f()', /compiled out/],
    ['an item of one platform', '#[cfg(unix)] pub fn f() {}', '$crate::f()', /--target/],
    [
      'a macro with only a crate-wide path',
      'pub mod a { macro_rules! h { () => {} } pub(crate) use h; }',
      '$crate::a::h!()',
      /private/,
    ],
    ['an import', 'pub mod a {}', '{ use $crate::a::{self, gone}; }', /`\$crate::a` has no `gone`/],
    ['a derive', '', '#[derive($crate::Gone)] struct _S;', /has no `Gone`/],
    ['the input of a std macro', '', 'assert!($crate::gone())', /has no `gone`/],
    ['a private constructor', 'pub struct Id(u8);', '$crate::Id(1)', /field/],
    [
      'a private associated function',
      'pub struct Id; impl Id { pub(crate) fn new() {} }',
      '$crate::Id::new()',
      /`new` is private/,
    ],
  ])('%s', async (_title, items, transcriber, message) => {
    const [finding] = await checkRule(rule, `${items}\n${exported('m', transcriber)} ${MARK}`);
    expect(finding.message).toMatch(message);
  });

  test('a name that a helper receives and prefixes', () =>
    checkRule(
      rule,
      `${exported('call', '$crate::$f()', '$f:ident')}\n${exported('m', '$crate::call!(gone)')} ${MARK}`,
    ));

  test('a name that a re-exported dependency lacks', () =>
    checkRule(rule, withDependency(`pub use dep;\n${exported('m', '$crate::dep::gone()')} ${MARK}`, '')));
});

describe('silent', () => {
  test.each([
    ['under the same cfg in the body', `#[cfg(unix)] pub fn f() {}\n${exported('m', '#[cfg(unix)] $crate::f();')}`],
    [
      'under a feature that implies the right one',
      withFeatures(
        'json = []\nfull = ["json"]',
        `${GATED}#[cfg(feature = "full")]\n${exported('m', '$crate::json()')}`,
      ),
    ],
    [
      'in a helper of a gated macro',
      withFeatures(
        'json = []',
        `${GATED}${exported('__h', '$crate::json()')}\n#[cfg(feature = "json")]\n${exported('m', '$crate::__h!()')}`,
      ),
    ],
    [
      'where the crate itself does not build',
      withFeatures('json = []', `${GATED}mod a { use crate::json; }\n${exported('m', '$crate::json()')}`),
    ],
    [
      'for items that take turns',
      `#[cfg(unix)] pub fn f() {}\n#[cfg(not(unix))] pub fn f() {}\n${exported('m', '$crate::f()')}`,
    ],
    ['for generated code', `include!(concat!(env!("OUT_DIR"), "/a.rs"));\n${exported('m', '$crate::f()')}`],
    [
      "for a procedural macro's output",
      withDependency(`dep::make!();\n${exported('m', '$crate::f()')}`, '#[proc_macro] pub fn make() {}', PROCEDURAL),
    ],
    ['for an absent dependency', withAbsent('dep', `pub use dep::*;\n${exported('m', '$crate::f($crate::g!())')}`)],
    ['for a glob of the standard library', `pub use core::mem::*;\n${exported('m', '$crate::swap')}`],
    [
      "for a module that the caller's tokens continue",
      `pub mod a {}\n${exported('m', '$crate::a $($t)*', '$($t:tt)*')}`,
    ],
    [
      "for a variant's field whose type has a private constructor",
      `pub struct Id<T>(T);\n${exported('m', '$(#$a)* enum E { V($crate::Id<u8>) }', '$(#$a:tt)*')}`,
    ],
    ['for a public constructor', `pub struct Id(pub u8);\n${exported('m', '$crate::Id(1)')}`],
    ['for the type of a private constructor', `pub struct Id(u8);\n${exported('m', '$crate::Id')}`],
    [
      'for a private function that a trait also has',
      `pub struct Id; impl Id { fn clone(&self) {} }\n${exported('m', '$crate::Id::clone(&x)')}`,
    ],
    [
      'for a private function of another type of that name',
      `pub struct Id; mod a { struct Id; impl Id { fn new() {} } }\n${exported('m', '$crate::Id::new()')}`,
    ],
  ])('%s', (_title, text) => checkRule(rule, text));
});

describe('a safe fix', () => {
  test.each([
    ['mod a { pub fn f() {} } pub use a::f;', '$crate::a::f()', '$crate::f()'],
    ['use std::collections::BTreeMap;', '$crate::BTreeMap::new()', '::std::collections::BTreeMap::new()'],
    ['', '$crate::cfg!(unix)', '::core::cfg!(unix)'],
    ['', '$crate::core::mem::drop(1)', '::core::mem::drop(1)'],
  ])('with "%s" turns %s into %s', (items, before, after) =>
    checkFix(rule, `${items}\n${exported('m', before)}`.trim(), `${items}\n${exported('m', after)}`.trim()),
  );

  test('takes a std macro out of the reach of local_inner_macros', () => {
    const crate = (call: string) => `#[macro_export(local_inner_macros)]\nmacro_rules! m { () => { ${call} }; }`;
    return checkFix(rule, crate('vec![]'), crate('::std::vec![]'));
  });
});

test('items of private modules are re-exported from one hidden module, under their own cfg', () => {
  const crate = (visibility: string, f: string, g: string, rest = '') => `mod a {
    pub fn f() {}
    #[cfg(unix)]
    ${visibility}mod b {
        pub fn g() {}
    }
}
${exported('m', `$crate::${f}()`)}
#[cfg(unix)]
${exported('n', `$crate::${g}()`)}
${rest}`;
  const support =
    '\n#[doc(hidden)]\npub mod __private {\n    pub use crate::a::f;\n\n    #[cfg(unix)]\n    pub use crate::a::b::g;\n}\n';
  return checkFix(rule, crate('', 'a::f', 'a::b::g'), crate('pub(crate) ', '__private::f', '__private::g', support), {
    unsafe: true,
  });
});

describe('#[nade]', () => {
  const function_ = '#[nade::nade(module_path = $crate)]';

  test('the root must re-export the helper', () =>
    checkRule(rule, withAbsent('nade', `${function_} ${MARK}\npub fn f() {}`)));

  test('the fix re-exports it', () =>
    checkFix(
      rule,
      withAbsent('nade', `${function_}\npub fn f() {}`),
      withAbsent('nade', `pub use nade::base::*;\n\n${function_}\npub fn f() {}`),
      { unsafe: true },
    ));

  test('#[nade_path] names another module', () =>
    checkRule(
      rule,
      withAbsent(
        'nade',
        `pub mod h { pub use nade::base::*; }\n${function_}\n#[nade_path(nade_helper = $crate::h)]\npub fn f() {}`,
      ),
    ));
});

test("a token on which the crate's own call fails is left to the scope rule", () =>
  checkRule(rule, `${exported('m', '$crate::gone!()')} //~ undefined-macro\nm!();`));
