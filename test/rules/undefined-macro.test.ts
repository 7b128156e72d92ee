import { expect, test } from 'vitest';
import rule from '../../rules/undefined-macro.js';
import { checkRule } from '../support/check.js';
import { CALL, checkRewrite, onlyFinding, withManifest, withProceduralMacros } from '../support/findings.js';

test.each([
  ['a call for a rare platform', `#[cfg(target_os = "haiku")] ${CALL} //~ undefined-macro`],
  ["a call in a std macro's arguments", `fn f() { assert!(m!()); } //~ undefined-macro`],
  ['a call in an attribute', `#[doc = m!()] struct S; //~ undefined-macro`],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  [
    'what generated code may define',
    `include!(concat!(env!("OUT_DIR"), "/a.rs"));
${CALL}`,
  ],
  [
    'what a procedural macro may define',
    withProceduralMacros(`codegen::generate!();
${CALL}`),
  ],
  [
    'what an absent dependency may export',
    withManifest('[dependencies]\nabsent-crate = "1"', `#[macro_use] extern crate absent_crate;\n${CALL}`),
  ],
  ['the input of stringify!', `const A: &str = stringify!(m!());`],
  [
    'a rule that no call selects',
    `macro_rules! r { () => {}; (1) => { m!(); }; }
r!();`,
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('a failed import is reported, and not its calls', async () => {
  expect(
    await onlyFinding(
      rule,
      `mod a {}
use a::m; //~ undefined-macro
${CALL}`,
    ),
  ).toMatchObject({
    at: '2:m',
    message: 'There is no macro named `m` in this crate, its dependencies or the standard library.',
  });
});

test('a derive is not taken for a missing name', async () => {
  expect(await onlyFinding(rule, `fn f() { Debug!(); } //~ undefined-macro`)).toMatchObject({
    message: 'There is no function-like macro named `Debug`, only a derive macro.',
    help: 'That one is written `#[derive(Debug)]`.',
  });
});

test('a missing crate is the cause, not the macro', async () => {
  expect(await onlyFinding(rule, `fn f() { tracing::info!(); } //~ undefined-macro`)).toMatchObject({
    at: '1:tracing',
    message: '`tracing::info!` names no macro: there is no crate or module `tracing` here.',
    help: 'Correct the path, or add `tracing` to the dependencies in Cargo.toml.',
  });
});

test('a name that is far from all others has no fix', async () => {
  expect(await onlyFinding(rule, `fn f() { frobnicate!(); } //~ undefined-macro`)).toMatchObject({ fixes: [] });
});

test.each([
  ['writes the nearest name', `fn f() { «eprintlm|eprintln»!("a"); }`],
  ['corrects the last segment of a path', `fn f() { core::«asert_eq|assert_eq»!(1, 1); }`],
])('the unsafe fix %s', (_, text) => checkRewrite(rule, text, { unsafe: true }));

test('a call that a plain build leaves out comes with the command that compiles it', async () => {
  const [{ message }] = await checkRule(
    rule,
    withManifest('[features]\nextra = []', '#[cfg(feature = "extra")] missing!(); //~ undefined-macro'),
  );
  expect(message).toContain('`cargo check -p demo --features extra` shows it.');
});
