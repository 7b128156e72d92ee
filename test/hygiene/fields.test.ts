import { test } from 'vitest';
import leakedDependency from '../../rules/leaked-dependency.js';
import rule from '../../rules/unreachable-crate-path.js';
import { checkFix, checkRule } from '../support/check.js';
import { exported } from '../support/hygiene.js';

const MARK = '//~ unreachable-crate-path';
const STRUCTS = `pub struct Ticket { pub row: Map<u8, u8>, pub(crate) serial: u32 }
#[non_exhaustive] pub struct Seat { pub row: u8 }
pub struct Pass { pub row: u8, #[cfg(unix)] serial: u32 }
`;

test.each([
  '$crate::Ticket { row, serial }',
  '$crate::Ticket { row: 1, ..base }',
  '{ let $crate::Ticket { ref serial, .. } = ticket; }',
  '{ use $crate::Ticket; Ticket { serial: 1, $($rest)* } }',
  '$crate::Seat { row: 1 }',
])('another crate cannot write `%s`', body =>
  checkRule(rule, `${STRUCTS}${exported('m', body, '$($rest:tt)*')} ${MARK}`),
);

test.each([
  '{ let $crate::Ticket { row, .. } = ticket; }',
  '{ let $crate::Seat { row, .. } = seat; }',
  '{ let $crate::Ticket { row, $($rest)* } = ticket; }',
  '$crate::Pass { row: 1 }',
  'impl Trait for $crate::Ticket { }',
  'fn ticket() -> $crate::Ticket { serial }',
])('another crate can write `%s`', body => checkRule(rule, STRUCTS + exported('m', body, '$($rest:tt)*')));

test('the fix publishes the field', () => {
  const crate = (field: string) =>
    `pub struct Ticket {\n    ${field}: u32,\n}\n${exported('m', '$crate::Ticket { serial: 0 }')}`;
  return checkFix(rule, crate('pub(crate) serial'), crate('#[doc(hidden)]\n    pub serial'), { unsafe: true });
});

test("a path through a crate that does not exist is mended, where the rest is this crate's", () => {
  const crate = (path: string) => `pub struct Bulb;\n${exported('m', path)}`;
  return checkFix(leakedDependency, crate('::lamp::Bulb'), crate('$crate::Bulb'), { unsafe: true });
});
