import { test } from 'vitest';
import rule from '../../rules/generated-name-collision.js';
import { checkRule } from '../support/check.js';
import { exported } from '../support/hygiene.js';

test('a fixed name that another macro declares is reported where it is written', () =>
  checkRule(
    rule,
    `${exported('define', 'struct $n;', '$n:ident')}\n${exported('m', '$crate::define!(Config);')} //~ generated-name-collision`,
  ));

test.each([
  'struct $n;',
  'mod __private {}',
  'fn main() {}',
  'mod $n { pub struct Config; }',
  'impl $n { fn new() {} }',
  'type Output = u8; fn get(&self) {}',
])('is silent on %s', transcriber => checkRule(rule, exported('m', transcriber, '$n:ident')));
