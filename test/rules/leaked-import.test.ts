import { test } from 'vitest';
import rule from '../../rules/leaked-import.js';
import { checkRule } from '../support/check.js';
import { exported } from '../support/hygiene.js';

const MARK = '//~ leaked-import';

test('a glob leaks', () => checkRule(rule, `${exported('m', 'use ::core::cmp::*;')} ${MARK}`));

test.each([
  'use ::core::fmt::Write as _;',
  'pub use ::core::fmt;',
  'use ::core::fmt as $n;',
  'use $n::*;',
  'mod $n { use ::core::fmt; }',
  'macro_rules! local { () => {} } use local;',
])('%s does not', transcriber => checkRule(rule, exported('m', transcriber, '$n:ident')));

test("a helper's import leaks only if a rule calls it at the top level", () =>
  checkRule(
    rule,
    `${exported('__enclosed', 'use ::core::fmt;')}
${exported('__open', 'use ::core::fmt;')} ${MARK}
${exported('m', 'const _: () = { $crate::__enclosed!(); }; $crate::__open!();')}`,
  ));
