import { expect, test } from 'vitest';
import rule from '../../rules/duplicate-macro.js';
import { checkRule } from '../support/check.js';
import { checkRewrite, FEATURES, M, onlyFinding, withDep, withManifest } from '../support/findings.js';

test.each([
  [
    'exports from two modules',
    `mod a { #[macro_export] ${M} }
mod b { #[macro_export] ${M} } //~ duplicate-macro`,
  ],
  [
    'two imports',
    withDep(`use dep::m;
use dep::n as m; //~ duplicate-macro`),
  ],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  [
    'a private redefinition',
    `${M}
${M}`,
  ],
  [
    'exports under cfgs that exclude each other',
    `#[cfg(unix)] #[macro_export] ${M}
#[cfg(windows)] #[macro_export] ${M}`,
  ],
  [
    'features that a compile_error! keeps apart',
    withManifest(
      FEATURES,
      `#[cfg(all(feature = "a", feature = "b"))] compile_error!("pick one");
#[cfg(feature = "a")] #[macro_export] ${M}
#[cfg(feature = "b")] #[macro_export] ${M}`,
    ),
  ],
  [
    'an export and a function of one name',
    `mod a { pub fn m() {} }
pub use a::m;
#[macro_export] ${M}`,
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('a clash of two features names both, and has no fix', async () => {
  expect(
    await onlyFinding(
      rule,
      withManifest(
        FEATURES,
        `#[cfg(feature = "a")] #[macro_export] ${M}
#[cfg(feature = "b")] #[macro_export] ${M} //~ duplicate-macro`,
      ),
    ),
  ).toMatchObject({
    at: '2:m',
    message:
      'The macro `m` is exported twice in `crate`: here and at src/lib.rs:1. `cargo check -p demo --features a,b` shows it.',
    related: ['1:m first exported here'],
    fixes: [],
  });
});

test.each([
  [
    'removes an import of an export',
    `#[macro_export]
${M}
«pub use m;
|»`,
  ],
  [
    'keeps the more visible import',
    withDep(`«use dep::m;
|»pub use dep::m;`),
  ],
])('the safe fix %s', (_, text) => checkRewrite(rule, text));
