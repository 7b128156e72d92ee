import { test } from 'vitest';
import rule from '../../rules/generated-item-unused.js';
import { checkFix, checkRule } from '../support/check.js';
import { exported } from '../support/hygiene.js';

test.each([
  'pub const N: u8 = 0;',
  '$v const N: u8 = 0;',
  'const N: u8 = 0; pub fn f() -> u8 { N }',
  '#[allow(dead_code)] fn f() {}',
  '#[test] fn works() {}',
  '#[unsafe(no_mangle)] extern "C" fn start() {}',
  'const _: () = ();',
])('is silent on %s', transcriber => checkRule(rule, exported('m', transcriber, '$v:vis,')));

test('an item that a helper uses is used', () =>
  checkRule(
    rule,
    `${exported('__h', 'pub fn f() -> u8 { N }')}\n${exported('m', 'const N: u8 = 0; $crate::__h!();')}`,
  ));

test('the fix allows it', () =>
  checkFix(rule, exported('m', 'const N: u8 = 0;'), exported('m', '#[allow(unused)] const N: u8 = 0;')));
