import { expect, test } from 'vitest';
import rule from '../../rules/prefer-path-scope.js';
import { checkRule } from '../support/check.js';
import { CALL, M, onlyFinding, withDep } from '../support/findings.js';

test.each([
  [
    'macro_use on an extern crate',
    withDep(`#[macro_use] extern crate dep; //~ prefer-path-scope
${CALL}`),
  ],
  ['local_inner_macros', `#[macro_export(local_inner_macros)] ${M} //~ prefer-path-scope`],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  [
    'a call in the defining module',
    `${M}
fn f() { m!(); }`,
  ],
  [
    'an inherited macro that is also imported',
    `${M}
pub(crate) use m;
mod a { use super::m; ${CALL} }`,
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('an inherited macro names its module', async () => {
  expect(
    await onlyFinding(
      rule,
      `${M}
mod a { ${CALL} } //~ prefer-path-scope`,
    ),
  ).toMatchObject({
    at: '2:m',
    message: '`m!` is found only through the textual scope of `crate`.',
    help: 'Run `macroscope migrate --to path`.',
    related: ['1:m defined here'],
  });
});
