import { expect, test } from 'vitest';
import rule from '../../rules/use-before-definition.js';
import { checkRule } from '../support/check.js';
import { CALL, checkRewrite, M, N, onlyFinding, withProceduralMacros, WRAP } from '../support/findings.js';

test.each([
  [
    'a helper that comes after the outer call',
    `macro_rules! outer { () => { m!() }; } //~ use-before-definition
const A: u32 = outer!();
${M}`,
  ],
  [
    'a call after a derive that may hide anything',
    withProceduralMacros(`#[derive(codegen::Shape)] struct S;
${CALL} //~ use-before-definition
${M}`),
  ],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  [
    'a helper that comes after the outer definition only',
    `macro_rules! outer { () => { m!() }; }
${M}
const A: u32 = outer!();`,
  ],
  [
    'an export called in the root',
    `${CALL}
#[macro_export] ${M}`,
  ],
  [
    'a call through a later import',
    `${CALL}
${M}
use m;`,
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('the related places are the definition and its macro_use', async () => {
  expect(
    await onlyFinding(
      rule,
      `mod a { ${CALL} } //~ use-before-definition
#[macro_use]
mod b { ${M} }`,
    ),
  ).toMatchObject({
    at: '1:m',
    message: '`m!` is not in scope yet: it is defined later, at src/lib.rs:3.',
    help: expect.stringContaining('Move `mod b` above the `mod` that holds this call'),
    related: ['3:m defined here', '2:macro_use in scope from here on'],
    fixes: ['unsafe: Move `mod b` above the first use', 'safe: Give `m!` the path `crate::b::m`'],
  });
});

test.each([
  [
    'moves an import down',
    `«// Why.
pub(crate) use m;
|»${M}
«|// Why.
pub(crate) use m;
»`,
  ],
  [
    'imports an export',
    `mod a {
«|    use crate::m;

»    ${CALL}
}
#[macro_export] ${M}`,
  ],
  [
    'gives a path where the module cannot move',
    `mod a { «|use crate::b::m; »${CALL} }
${N}
#[macro_use] mod b { const B: u32 = n!(); ${M}«| pub(crate) use m;» }`,
  ],
])('the safe fix %s', (_, text) => checkRewrite(rule, text));

test.each([
  [
    'moves a definition with its comments',
    `«|// Why.
/// One.
${M}

»/// A.
${CALL}
«
// Why.
/// One.
${M}
|»`,
  ],
  [
    'moves a module',
    `//- src/lib.rs
«|#[macro_use]
mod b;
»mod a;
«#[macro_use]
mod b;
|»//- src/a.rs
${CALL}
//- src/b.rs
${M}
`,
  ],
  [
    'stays below the local variables',
    `fn f() -> u32 {
    let a = 1;
«|    ${M}
»    let b = m!();
«    ${M}
|»    a + b
}`,
  ],
  [
    'moves the wrapper that holds the definition',
    `${WRAP}
«|wrap! { ${M} }
»${CALL}
«wrap! { ${M} }
|»`,
  ],
])('the unsafe fix %s', (_, text) => checkRewrite(rule, text, { unsafe: true }));
