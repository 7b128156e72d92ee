import { test } from 'vitest';
import rule from '../../rules/unhidden-helper.js';
import { checkFix, checkRule } from '../support/check.js';
import { exported } from '../support/hygiene.js';

test.each([
  ['in a hidden module', `#[doc(hidden)] pub mod a { pub fn __f() {} }\n${exported('m', '$crate::a::__f()')}`],
  [
    'hidden from inside its file',
    `//- src/lib.rs\npub mod __a;\n${exported('m', '$crate::__a::f()')}\n//- src/__a.rs\n#![doc(hidden)]\npub fn f() {}`,
  ],
  ['that other code uses', `pub fn __f() {}\npub fn g() { __f() }\n${exported('m', '$crate::__f()')}`],
  ['that no macro uses', 'pub fn __f() {}'],
])('is silent on a helper %s', (_title, text) => checkRule(rule, text));

test('hides a macro, and a module as a whole', () => {
  const crate = (hidden: string) =>
    `${hidden}pub mod __rt { pub fn __f() {} }\n${exported('__h', '').replace('\n', `\n${hidden}`)}\n${exported('m', '$crate::__rt::__f($crate::__h!())')}`;
  return checkFix(rule, crate(''), crate('#[doc(hidden)]\n'));
});
