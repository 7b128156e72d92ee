import { expect, test } from 'vitest';
import rule from '../../rules/expanded-export-by-path.js';
import { checkRule } from '../support/check.js';
import { CALL, checkRewrite, M, onlyFinding, WRAP } from '../support/findings.js';

test.each([
  [
    'a tool attribute',
    `#[rustfmt::skip] #[macro_export] ${M}
const A: u32 = self::m!(); //~ expanded-export-by-path`,
  ],
  [
    'an import',
    `${WRAP}
wrap! { #[macro_export] ${M} }
mod a { use crate::m; } //~ expanded-export-by-path`,
  ],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  [
    'the bare name',
    `${WRAP}
wrap! { #[macro_export] ${M} }
${CALL}`,
  ],
  [
    "rustc's allow",
    `#![allow(macro_expanded_macro_exports_accessed_by_absolute_paths)]
${WRAP}
wrap! { #[macro_export] ${M} }
const A: u32 = crate::m!();`,
  ],
  [
    'a path from another target',
    `//- src/lib.rs
${WRAP}
wrap! { #[macro_export] ${M} }
//- tests/a.rs
const A: u32 = demo::m!();
`,
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('the related place is the definition', async () => {
  expect(
    await onlyFinding(
      rule,
      `${WRAP}
wrap! { #[macro_export] ${M} }
const A: u32 = crate::m!(); //~ expanded-export-by-path`,
    ),
  ).toMatchObject({
    at: '3:m',
    message: '`m!` is exported by an expansion, so its own crate cannot reach it by a path to the root.',
    related: [expect.stringContaining('2:m defined here')],
  });
});

test.each([
  [
    'writes the bare name',
    `${WRAP}
wrap! { #[macro_export] ${M} }
const A: u32 = «crate::|»m!();`,
  ],
  [
    'gives a path through the module',
    `${WRAP}
mod a { wrap! { #[macro_export] ${M} }«| pub(crate) use m;» }
mod b { const A: u32 = crate::«|a::»m!(); }`,
  ],
])('the safe fix %s', (_, text) => checkRewrite(rule, text));

test.each([
  [
    "re-exports for an exported macro's body",
    `${WRAP}
wrap! { #[macro_export] ${M} }
«|#[doc(hidden)]
pub use m as __m;
»#[macro_export] macro_rules! outer { () => { $crate::«|__»m!() }; }
const A: u32 = outer!();`,
  ],
])('the unsafe fix %s', (_, text) => checkRewrite(rule, text, { unsafe: true }));

test('an `allow` under `cfg_attr` leaves the other configurations failing', () =>
  checkRule(
    rule,
    `#![cfg_attr(test, allow(macro_expanded_macro_exports_accessed_by_absolute_paths))]
#[rustfmt::skip] #[macro_export] macro_rules! m { () => {} }
crate::m!(); //~ expanded-export-by-path
#[cfg(test)] crate::m!();`,
  ));
