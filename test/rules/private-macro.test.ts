import { expect, test } from 'vitest';
import rule from '../../rules/private-macro.js';
import { checkRule } from '../support/check.js';
import { checkRewrite, FEATURES, M, onlyFinding, withManifest, withProceduralMacros } from '../support/findings.js';

test.each([
  [
    'a pub(super) import seen from further up',
    `mod a { pub mod b { ${M} pub(super) use m; } }
const A: u32 = a::b::m!(); //~ private-macro`,
  ],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  [
    "a parent's private import",
    `${M}
use m;
mod a { const A: u32 = super::m!(); }`,
  ],
  [
    'a pub use that also names a public function',
    `mod a { ${M} pub(crate) use m; pub fn m() {} }
pub use a::m;`,
  ],
  [
    'a private import only where the call is not compiled',
    withManifest(
      FEATURES,
      `mod a { ${M} #[cfg(feature = "a")] pub(crate) use m; #[cfg(not(feature = "a"))] use m; }
#[cfg(feature = "a")] const A: u32 = a::m!();`,
    ),
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('the finding is on the private segment', async () => {
  expect(
    await onlyFinding(
      rule,
      `mod a {
    mod b { ${M} pub(crate) use m; }
}
const A: u32 = a::b::m!(); //~ private-macro`,
    ),
  ).toMatchObject({
    at: '4:b',
    message: '`a::b::m!` goes through the module `b`, which is visible only within `crate::a`.',
    related: ['2:b declared here'],
  });
});

test('a macro that is private only sometimes names the command', async () => {
  expect(
    await onlyFinding(
      rule,
      withManifest(
        FEATURES,
        `mod a { ${M} #[cfg(feature = "a")] use m; #[cfg(not(feature = "a"))] pub(crate) use m; }
const A: u32 = a::m!(); //~ private-macro`,
      ),
    ),
  ).toMatchObject({
    message:
      'The macro `m` is private: it is visible only within `crate::a`. `cargo check -p demo --features a` shows it.',
  });
});

test.each([
  [
    'widens an import',
    `mod a { ${M} «|pub(crate) »use m; }
const A: u32 = a::m!();`,
  ],
  [
    'takes a visible path',
    `mod a { mod b { ${M} pub(crate) use m; } pub(crate) use b::m; }
const A: u32 = «a::b|crate::a»::m!();`,
  ],
  [
    'narrows a pub use in a binary',
    `//- src/main.rs
${M}
pub«|(crate)» use m;
fn main() {}
`,
  ],
])('the safe fix %s', (_, text) => checkRewrite(rule, text));

test.each([
  [
    'exports for a pub use',
    `pub mod a {
«|    #[macro_export]
»    ${M}
    pub use m;
}`,
  ],
  [
    'replaces a pub use in the root',
    `«|#[macro_export]
»${M}
«pub use m;
|»`,
  ],
])('the unsafe fix %s', (_, text) => checkRewrite(rule, text, { unsafe: true }));

test('an export replaces the import in the root that a pub use goes through', () =>
  checkRewrite(rule, `pub use crate::m as x;\n«|#[macro_export]\n»${M}\n«pub(crate) use m;\n|»`, { unsafe: true }));

test.each([
  ['its input', 'mod a { codegen::generate! { macro m(); } }\na::m!();'],
  ['its item', `mod a { #[codegen::traced] mod b { ${M} pub(crate) use m; } }\na::b::m!();`],
])('a procedural macro may widen what is private in %s', (_, source) => checkRule(rule, withProceduralMacros(source)));
