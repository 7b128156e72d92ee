import { describe, test } from 'vitest';
import rule from '../../rules/shadowable-result.js';
import { checkFix, checkRule } from '../support/check.js';
import { exported } from '../support/hygiene.js';

const MARK = '//~ shadowable-result';
const typed = (type: string) => exported('m', `{ let _: ${type} = todo!(); }`);

test.each([
  [
    'in the input of another macro',
    `${exported('m', '$crate::id!(Result<u8, u8>)')} ${MARK}\n${exported('id', '$t', '$t:ty')}`,
  ],
  [
    'beside an alias of the crate',
    `pub type Result<T> = core::result::Result<T, ()>;\n${typed('Result<u8, u8>')} ${MARK}`,
  ],
])('reports one %s', (_title, text) => checkRule(rule, text));

test.each([
  ['a private macro', 'macro_rules! m { () => { Result<u8, u8> }; }'],
  ['a Result that the expansion imports', exported('m', '{ use ::core::result::Result; let _: Result<u8, u8>; }')],
  ['other names of the prelude', typed('Option<Vec<u8>>')],
])('is silent on %s', (_title, text) => checkRule(rule, text));

describe('the fix', () => {
  const fixes = (prefix: string, unsafe: boolean) =>
    checkFix(rule, prefix + typed('Result<u8, u8>'), prefix + typed('::core::result::Result<u8, u8>'), { unsafe });

  test('is safe where the crate has no other Result', () => fixes('', false));
  test('is safe beside an alias that takes one argument', () =>
    fixes('pub mod io { pub type Result<T> = core::result::Result<T, ()>; }\n', false));
  test('is unsafe where users may have imported another', () =>
    fixes('pub mod io { pub type Result<T, E> = core::result::Result<T, Box<E>>; }\n', true));
});
