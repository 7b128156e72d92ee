import { expect, test } from 'vitest';
import rule from '../../rules/needless-export.js';
import { checkRule } from '../support/check.js';
import { checkRewrite, M, onlyFinding, withManifest } from '../support/findings.js';

test.each([
  [
    'an integration test',
    `//- src/lib.rs
//- tests/a.rs
#[macro_export] ${M} //~ needless-export
`,
  ],
  ['a cdylib', withManifest('[lib]\ncrate-type = ["cdylib"]', `#[macro_export] ${M} //~ needless-export`)],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  ['a library', `#[macro_export] ${M}`],
  [
    'a file that the library shares',
    `//- src/lib.rs
mod a;
//- src/main.rs
mod a;
fn main() {}
//- src/a.rs
#[macro_export] ${M}
`,
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('the finding is on the attribute', async () => {
  expect(
    await onlyFinding(
      rule,
      `//- src/main.rs
#[macro_export] ${M} //~ needless-export
fn main() {}
`,
    ),
  ).toMatchObject({
    at: '1:macro_export',
    message: '`m!` is exported from a crate that no other crate can depend on.',
  });
});

test.each([
  [
    'just drops the attribute for textual calls',
    `//- src/main.rs
«#[macro_export]
|»${M}
fn main() { m!(); }
`,
  ],
  [
    'keeps the name in the root',
    `//- src/main.rs
«|pub(crate) use crate::a::m;

»mod a {
«    #[macro_export]
|»    ${M}
«|    pub(crate) use m;
»}
fn main() { crate::m!(); }
`,
  ],
])('the safe fix %s', (_, text) => checkRewrite(rule, text));

test.each([
  [
    'drops the export of a macro that nothing calls',
    `//- src/main.rs
«#[macro_export]
|»${M}
fn main() {}
`,
  ],
])('the unsafe fix %s', (_, text) => checkRewrite(rule, text, { unsafe: true }));
