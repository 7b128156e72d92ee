import { expect, test } from 'vitest';
import rule from '../../rules/shadowed-macro.js';
import { checkRule } from '../support/check.js';
import { FEATURES, M, onlyFinding, withDep, withManifest } from '../support/findings.js';

test.each([
  [
    "a parent's macro",
    `${M}
mod a { ${M} } //~ shadowed-macro`,
  ],
  [
    'two features that can both be on',
    withManifest(
      FEATURES,
      `#[cfg(feature = "a")] ${M}
#[cfg(feature = "b")] ${M} //~ shadowed-macro`,
    ),
  ],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  [
    'twins',
    `#[cfg(unix)] ${M}
#[cfg(not(unix))] ${M}`,
  ],
  [
    'sibling modules',
    `mod a { ${M} }
mod b { ${M} }`,
  ],
  [
    'a name that a no_std crate lacks',
    `#![no_std]
macro_rules! println { () => {}; }`,
  ],
  ['its own export', `#[macro_export] ${M}`],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('the later definition is reported', async () => {
  expect(
    await onlyFinding(
      rule,
      `${M}
${M} //~ shadowed-macro`,
    ),
  ).toMatchObject({
    at: '2:m',
    message: 'This `m!` hides the one defined at src/lib.rs:1.',
    related: ['1:m hidden from there on'],
  });
});

test('the standard library is named', async () => {
  expect(await onlyFinding(rule, `macro_rules! vec { () => {}; } //~ shadowed-macro`)).toMatchObject({
    message: 'This `vec!` hides the one from the standard library.',
  });
});

test('a dependency is named', async () => {
  expect(
    await onlyFinding(
      rule,
      withDep(`#[macro_use] extern crate dep;
${M} //~ shadowed-macro`),
    ),
  ).toMatchObject({ message: 'This `m!` hides the one from `dep`.' });
});
