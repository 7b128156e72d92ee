import { expect, test } from 'vitest';
import rule from '../../rules/ambiguous-macro.js';
import { checkRule } from '../support/check.js';
import { CALL, checkRewrite, FEATURES, M, onlyFinding, withDep, withManifest, WRAP } from '../support/findings.js';

test.each([
  [
    'a glob against the prelude',
    `mod a { ${M} pub(crate) use m as line; }
use a::*;
const A: u32 = line!(); //~ ambiguous-macro`,
  ],
  [
    "textual scope against a child's import",
    withDep(`${M}
mod a {
    use dep::m;
    ${CALL} //~ ambiguous-macro
}`),
  ],
  [
    "a glob of the crate's own macro before a dependency's",
    withDep(`mod a { ${M} pub(crate) use m; }
mod b {
    use crate::a::*;
    use dep::*;
    ${CALL} //~ ambiguous-macro
}`),
  ],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  [
    "a dependency's glob before another, of which rustc only warns",
    withDep(`mod a { ${M} pub(crate) use m; }
mod b { use dep::*; use crate::a::*; ${CALL} }`),
  ],
  [
    'globs whose name is not used',
    `mod a { ${M} pub(crate) use m; }
mod b { ${M} pub(crate) use m; }
use a::*;
use b::*;`,
  ],
  [
    'globs that a named import overrides',
    `mod a { ${M} pub(crate) use m; }
mod b { ${M} pub(crate) use m; }
use a::*;
use b::{m, *};
${CALL}`,
  ],
  [
    'two routes to one macro',
    `mod a { ${M} pub(crate) use m; }
mod b { pub(crate) use crate::a::m; }
use a::*;
use b::*;
${CALL}`,
  ],
  [
    'globs under cfgs that exclude each other',
    `mod a { ${M} pub(crate) use m; }
mod b { ${M} pub(crate) use m; }
#[cfg(unix)] use a::*;
#[cfg(not(unix))] use b::*;
${CALL}`,
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('both meanings are shown, and offered', async () => {
  expect(
    await onlyFinding(
      rule,
      withManifest(
        FEATURES,
        `mod a { ${M} pub(crate) use m; }
mod b { ${M} pub(crate) use m; }
use a::*;
#[cfg(feature = "a")] use b::*;
${CALL} //~ ambiguous-macro`,
      ),
    ),
  ).toMatchObject({
    at: '5:m',
    message:
      '`m!` is ambiguous: two glob imports supply different macros. `cargo check -p demo --features a` shows it.',
    related: ['3:a::* it could mean the macro imported here', '4:b::* or it could mean the macro imported here'],
    fixes: ['unsafe: Write `crate::a::m!`', 'unsafe: Write `crate::b::m!`'],
  });
});

test.each([
  [
    'qualifies the call',
    `mod a { ${M} pub(crate) use m; }
mod b { ${M} pub(crate) use m; }
use a::*;
use b::*;
const A: u32 = «|crate::a::»m!();`,
  ],
  [
    'renames an expanded definition with its calls',
    `${WRAP}
${M}
const A: u32 = m!();
wrap! { macro_rules! m«|_macro» { () => { 2 }; } }
const B: u32 = m«|_macro»!();`,
  ],
  [
    'renames a macro that is named like an attribute',
    `macro_rules! warn«|_macro» { () => {}; }
pub(crate) use «|warn_macro as »warn;`,
  ],
])('the unsafe fix %s', (_, text) => checkRewrite(rule, text, { unsafe: true }));

test('of two exports of one name, the written one is what a path expands', () =>
  checkRule(
    rule,
    `macro_rules! z { () => { #[macro_export] macro_rules! y { () => {} } } }
self::y!{}
z!{} //~ ambiguous-macro
const _: () = { #[macro_export] macro_rules! y { () => { macro_rules! z { () => {} } } } }; //~ duplicate-macro`,
  ));
