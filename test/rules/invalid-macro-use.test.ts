import { expect, test } from 'vitest';
import rule from '../../rules/invalid-macro-use.js';
import { checkRule } from '../support/check.js';
import { CALL, checkRewrite, onlyFinding, withDep, withManifest } from '../support/findings.js';

test.each([
  ['macro_use on a function', `#[macro_use] fn f() {} //~ invalid-macro-use`],
  ['macro_export on a module', `#[macro_export] mod a {} //~ invalid-macro-use`],
  ['macro_use on self', `#[macro_use] extern crate self as demo; //~ invalid-macro-use`],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  ['an extern crate below the root without the attribute', `mod a { extern crate alloc; }`],
  ['an inner attribute of a module', `mod a { #![macro_use] }`],
  [
    'a list for a crate whose source is absent',
    withManifest('[dependencies]\nabsent-crate = "1"', '#[macro_use(m)] extern crate absent_crate;'),
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('a listed name that is not exported is the place of the finding', async () => {
  expect(
    await onlyFinding(rule, withDep(`#[macro_use(m, gone)] extern crate dep; //~ invalid-macro-use`)),
  ).toMatchObject({ at: '1:gone', message: '`#[macro_use]` lists `gone`, which `dep` does not export.' });
});

test.each([
  ['removes a misplaced attribute', `«#[macro_use] |»use std::pin::pin;`],
  ['removes a name from the list', withDep(`#[macro_use(«gone, |»m)] extern crate dep;`)],
  [
    'removes the attribute with its last name',
    withDep(`«#[macro_use(gone)]
|»extern crate dep;`),
  ],
])('the safe fix %s', (_, text) => checkRewrite(rule, text));

test.each([
  [
    'moves the item to the root under the cfg of its module',
    withDep(`«|#[cfg(unix)]
#[macro_use]
extern crate dep;

»#[cfg(unix)]
mod a {
«    #[macro_use]
    extern crate dep;

|»    ${CALL}
}`),
  ],
  [
    'moves only the attribute in edition 2015',
    withDep(
      `«|#[macro_use]
»extern crate dep;
mod a { «#[macro_use] |»extern crate dep; }`,
      '2015',
    ),
  ],
])('the unsafe fix %s', (_, text) => checkRewrite(rule, text, { unsafe: true }));
