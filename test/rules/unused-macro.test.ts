import { expect, test } from 'vitest';
import rule from '../../rules/unused-macro.js';
import { checkRule } from '../support/check.js';
import { CALL, dependency, FEATURES, M, N, onlyFinding, withManifest } from '../support/findings.js';

test.each([
  ['a macro that only calls itself', `macro_rules! r { () => { r!() }; } //~ unused-macro`],
  [
    'a macro that is only imported',
    `${M} //~ unused-macro
pub(crate) use m;`,
  ],
  [
    'a definition that is hidden before any call',
    `${M} //~ unused-macro
${M}
${CALL}`,
  ],
  [
    'a warn inside an allow',
    `#![allow(unused)]
#[warn(unused_macros)] ${M} //~ unused-macro`,
  ],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  [
    'a call on a rare platform',
    `${M}
#[cfg(target_os = "haiku")] ${CALL}`,
  ],
  [
    'a call in a test',
    `${M}
#[test] fn t() { m!(); }`,
  ],
  [
    'a call that the flags leave out',
    `// flags: --no-default-features\n${withManifest(FEATURES, `${M}\n#[cfg(feature = "a")] ${CALL}`)}`,
  ],
  [
    'a file that only one of two targets uses',
    `//- src/lib.rs
//- tests/common/mod.rs
${M}
//- tests/a.rs
mod common;
//- tests/b.rs
#[macro_use] mod common;
${CALL}
`,
  ],
  ['an export', `#[macro_export] ${M}`],
  ['allow(unused_macros)', `#[allow(unused_macros)] ${M}`],
  ['allow(unused) on a module', `#[allow(unused)] mod a { ${M} }`],
  ['an allow in the manifest', withManifest('[lints.rust]\nunused_macros = "allow"', M)],
  ['a leading underscore', `macro_rules! _m { () => {}; }`],
  [
    'what generated code may call',
    `${M}
include!(concat!(env!("OUT_DIR"), "/a.rs"));`,
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('the finding is on the name', async () => {
  expect(await onlyFinding(rule, `${M} //~ unused-macro`)).toMatchObject({
    at: '1:m',
    message: '`m!` is never called, in any configuration of any target.',
  });
});

test.each([
  ['by its source', '{ path = "../loader" }'],
  ['by the folder that it is given, if its source is absent', '"999"'],
])('a macro that may load modules, going %s, may call anything above it', (_, source) =>
  checkRule(
    rule,
    withManifest(
      `[dependencies]\nloader = ${source}`,
      `${M}\nloader::all!("src/cases");\n${N} //~ unused-macro\n//- src/cases/one.rs\nm!();`,
    ) + dependency('loader', '#[proc_macro] pub fn all() { quote! { mod #name; } }', '[lib]\nproc-macro = true'),
  ),
);
