import { test } from 'vitest';
import rule from '../../rules/unqualified-std-path.js';
import { checkFix, checkRule } from '../support/check.js';
import { exported } from '../support/hygiene.js';

test.each([
  '{ use ::core::option::Option::Some; Some(1u8) }',
  '#[derive(Clone)] struct _S<Box>(Box, u8);',
  '$e.drop()',
])('is silent on %s', transcriber => checkRule(rule, exported('m', transcriber, '$e:expr')));

test("follows a name into another macro's input", () =>
  checkRule(
    rule,
    `${exported('code', '$e', '$e:expr')}\n${exported('m', '$crate::code!(None)')} //~ unqualified-std-path`,
  ));

test('a crate gets its colons safely', () =>
  checkFix(rule, exported('m', 'let x:core::cell::Cell<u8>;'), exported('m', 'let x: ::core::cell::Cell<u8>;')));

test.each([
  ['2021', '::core::result::Result::Ok(::std::vec![::core::panic!()])'],
  ['2018', '::core::result::Result::Ok(::std::vec![::std::panic!()])'],
  ['2015', '::std::result::Result::Ok(::std::vec![::std::panic!()])'],
])('prelude names get the paths that edition %s has', (edition, after) => {
  const crate = (transcriber: string) => `// edition: ${edition}\n//- src/lib.rs\n${exported('m', transcriber)}`;
  return checkFix(rule, crate('Ok(vec![panic!()])'), crate(after), { unsafe: true });
});
