import { expect, test } from 'vitest';
import rule from '../../rules/unused-macro-use.js';
import { checkRule } from '../support/check.js';
import { CALL, checkRewrite, M, onlyFinding, withDep, withManifest } from '../support/findings.js';

test.each([
  [
    'a crate whose macros are all imported by name',
    withDep(`#[macro_use] extern crate dep; //~ unused-macro-use
use dep::m;
${CALL}`),
  ],
  [
    'the outer of two levels',
    `#[macro_use] mod a { //~ unused-macro-use
    #[macro_use] mod b { ${M} }
    ${CALL}
}`,
  ],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  [
    'a call on another platform',
    withDep(`#[macro_use] extern crate dep;
#[cfg(windows)] ${CALL}`),
  ],
  [
    'an import through it',
    `#[macro_use] mod a { ${M} }
pub(crate) use m;`,
  ],
  [
    'a module that only one of two targets needs it for',
    `//- src/lib.rs
//- tests/common/mod.rs
#![macro_use]
${M}
//- tests/a.rs
mod common;
//- tests/b.rs
mod common;
${CALL}
`,
  ],
  ['an allow', withDep(`#[allow(unused_imports)] #[macro_use] extern crate dep;`)],
  [
    'a crate whose source is absent',
    withManifest('[dependencies]\nabsent-crate = "1"', '#[macro_use] extern crate absent_crate;'),
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('the message names the module', async () => {
  expect(await onlyFinding(rule, `#[macro_use] mod a { ${M} ${CALL} } //~ unused-macro-use`)).toMatchObject({
    at: '1:macro_use',
    message: 'Nothing outside `a` calls a macro through this `#[macro_use]`, in any configuration.',
  });
});

test('there is no fix where rustc would object to what is left', async () => {
  expect(
    await onlyFinding(
      rule,
      withDep(`#![deny(rust_2018_idioms)]
#[macro_use] extern crate dep; //~ unused-macro-use`),
    ),
  ).toMatchObject({ fixes: [] });
});

test.each([
  [
    'keeps the extern crate',
    withDep(`«#[macro_use]
|»extern crate dep;`),
  ],
  ['keeps the rest of a cfg_attr', `#[cfg_attr(unix, «macro_use, |»allow(dead_code))] mod a {}`],
])('the safe fix %s', (_, text) => checkRewrite(rule, text));
