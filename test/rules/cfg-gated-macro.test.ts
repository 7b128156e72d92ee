import { expect, test } from 'vitest';
import rule from '../../rules/cfg-gated-macro.js';
import { checkRule } from '../support/check.js';
import { CALL, checkRewrite, dependency, FEATURES, M, onlyFinding, withManifest } from '../support/findings.js';

test.each([
  [
    'a cfg on the module',
    withManifest(
      FEATURES,
      `#[cfg(feature = "a")] #[macro_use] mod a { ${M} }
${CALL} //~ cfg-gated-macro`,
    ),
  ],
  [
    'an inner cfg',
    withManifest(
      FEATURES,
      `#[macro_use] mod a { #![cfg(feature = "a")] ${M} }
${CALL} //~ cfg-gated-macro`,
    ),
  ],
  [
    'cfg_attr on macro_use',
    withManifest(
      FEATURES,
      `#[cfg_attr(feature = "a", macro_use)] mod a { ${M} }
${CALL} //~ cfg-gated-macro`,
    ),
  ],
  [
    'cfg_attr on macro_export',
    withManifest(
      FEATURES,
      `mod a { #[cfg_attr(feature = "a", macro_export)] ${M} }
${CALL} //~ cfg-gated-macro`,
    ),
  ],
  [
    'cfg_attr on path',
    withManifest(
      FEATURES,
      `#[cfg_attr(feature = "a", path = "other.rs")] #[macro_use] mod a;
${CALL} //~ cfg-gated-macro
//- src/a.rs
${M}
//- src/other.rs`,
    ),
  ],
  [
    'cfg_attr on no_std',
    withManifest(
      FEATURES,
      `#![cfg_attr(feature = "a", no_std)]
fn f() { println!(); } //~ cfg-gated-macro`,
    ),
  ],
  [
    'an arm of cfg_select!',
    withManifest(
      FEATURES,
      `cfg_select! { feature = "a" => { ${M} } _ => {} }
${CALL} //~ cfg-gated-macro`,
    ),
  ],
  [
    'a cfg that a wrapper adds',
    withManifest(
      FEATURES,
      `macro_rules! gated { ($item:item) => { #[cfg(feature = "a")] $item }; }
gated! { ${M} }
${CALL} //~ cfg-gated-macro`,
    ),
  ],
  [
    'a statement after a gated one',
    withManifest(
      FEATURES,
      `#[cfg(feature = "a")] ${M}
fn f() {
    #[cfg(feature = "a")] m!();
    m!(); //~ cfg-gated-macro
}`,
    ),
  ],
  [
    'a field under another feature',
    withManifest(
      FEATURES,
      `#[cfg(feature = "a")] ${M}
struct S { #[cfg(feature = "b")] x: [u8; m!()] } //~ cfg-gated-macro`,
    ),
  ],
  [
    'an import',
    withManifest(
      FEATURES,
      `#[cfg(feature = "a")] ${M}
pub(crate) use m; //~ cfg-gated-macro`,
    ),
  ],
  [
    'a test-only macro in other code',
    `#[cfg(test)] ${M}
${CALL} //~ cfg-gated-macro`,
  ],
  [
    'a weak feature, which does not enable its dependency',
    withManifest(
      '[dependencies]\ndep = { path = "../dep", optional = true }\n[features]\na = ["dep?/x"]',
      `#[cfg(feature = "a")] pub const A: u32 = dep::m!(); //~ cfg-gated-macro`,
    ) + dependency('dep', `#[macro_export] ${M}`, '[features]\nx = []'),
  ],
  [
    'a dev-dependency in the library',
    withManifest('[dev-dependencies]\ndep = { path = "../dep" }', 'pub const A: u32 = dep::m!(); //~ cfg-gated-macro') +
      dependency('dep', `#[macro_export] ${M}`),
  ],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  [
    'a gated field, arm and statement',
    withManifest(
      FEATURES,
      `#[cfg(feature = "a")] ${M}
struct S { #[cfg(feature = "a")] x: [u8; m!()] }
fn f(x: u8) -> u8 {
    #[cfg(feature = "a")] let x = m!();
    match x { #[cfg(feature = "a")] 0 => m!(), _ => 0 }
}`,
    ),
  ],
  [
    'a feature that implies the right one',
    withManifest(
      '[features]\na = []\nb = ["a"]',
      `#[cfg(feature = "a")] ${M}
#[cfg(feature = "b")] ${CALL}`,
    ),
  ],
  [
    'a dependency that `dep:dep` enables',
    withManifest(
      '[dependencies]\ndep = { path = "../dep", optional = true }\n[features]\na = ["dep:dep"]',
      `#[cfg(feature = "a")] pub const A: u32 = dep::m!();`,
    ) + dependency('dep', `#[macro_export] ${M}`, '[features]\nx = []'),
  ],
  [
    'a dependency that `dep/x` enables',
    withManifest(
      '[dependencies]\ndep = { path = "../dep", optional = true }\n[features]\na = ["dep/x"]',
      `#[cfg(feature = "a")] pub const A: u32 = dep::m!();`,
    ) + dependency('dep', `#[macro_export] ${M}`, '[features]\nx = []'),
  ],
  [
    "a dependency's feature that the manifest switches on",
    withManifest('[dependencies]\ndep = { path = "../dep", features = ["a"] }', 'pub const A: u32 = dep::m!();') +
      dependency('dep', `#[cfg(feature = "a")] #[macro_export] ${M}`, FEATURES),
  ],
  [
    'a dependency for the same platform',
    withManifest(
      '[target."cfg(unix)".dependencies]\ndep = { path = "../dep" }',
      '#[cfg(target_os = "linux")] pub const A: u32 = dep::m!();',
    ) + dependency('dep', `#[macro_export] ${M}`),
  ],
  [
    'required-features',
    withManifest(
      `${FEATURES}\n[[bin]]\nname = "tool"\nrequired-features = ["a"]`,
      `#[cfg(feature = "a")] #[macro_export] ${M}
//- src/bin/tool.rs
fn main() { demo::m!(); }`,
    ),
  ],
  [
    'a #[test] function',
    `#[cfg(test)] ${M}
#[test] fn t() { m!(); }`,
  ],
  [
    'what a compile_error! rules out',
    withManifest(
      FEATURES,
      `#[cfg(not(feature = "a"))] compile_error!("needs a");
#[cfg(feature = "a")] ${M}
${CALL}`,
    ),
  ],
  [
    'a gap outside the configured platforms',
    `#[cfg(unix)] ${M}
#[cfg(windows)] ${M}
${CALL}`,
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('the related place is the cfg that removes the macro', async () => {
  expect(
    await onlyFinding(
      rule,
      withManifest(
        FEATURES,
        `#[cfg(feature = "a")] ${M}
${CALL} //~ cfg-gated-macro`,
      ),
    ),
  ).toMatchObject({
    at: '2:m',
    message:
      '`m!` is defined only with the feature `a`, and this call is compiled without it too: `cargo check -p demo` fails here.',
    related: ['1:#[cfg(feature = "a")] this removes the macro'],
  });
});

test('no fix hides an item that other code needs', async () => {
  expect(
    await onlyFinding(
      rule,
      withManifest(
        FEATURES,
        `#[cfg(feature = "a")] #[macro_use] mod a { ${M} }
${CALL} //~ cfg-gated-macro
pub const B: u32 = A;`,
      ),
    ),
  ).toMatchObject({ fixes: [] });
});

test.each([
  [
    'imports vec! from alloc where std is off',
    withManifest(
      FEATURES,
      `#![cfg_attr(not(feature = "a"), no_std)]
extern crate alloc;

«|#[cfg(not(feature = "a"))]
use alloc::vec;

»pub fn f() -> usize { vec![1].len() }`,
    ),
  ],
])('the safe fix %s', (_, text) => checkRewrite(rule, text));

test.each([
  [
    'gates a statement',
    withManifest(
      FEATURES,
      `#[cfg(feature = "a")] ${M}
pub fn f() {
«|    #[cfg(feature = "a")]
»    m!();
}`,
    ),
  ],
  [
    'gates an import',
    withManifest(
      FEATURES,
      `#[cfg(feature = "a")] ${M}
«|#[cfg(feature = "a")]
»pub(crate) use m;`,
    ),
  ],
  [
    'gates an item, given the cfg that it has',
    withManifest(
      FEATURES,
      `#[cfg(feature = "a")] ${M}
#[cfg(feature = "b")]
«|#[cfg(feature = "a")]
»${CALL}`,
    ),
  ],
  [
    'widens the definition for an item that is needed',
    withManifest(
      FEATURES,
      `#[cfg(«feature = "a"|any(feature = "a", feature = "b")»)]
${M}
#[cfg(feature = "b")] ${CALL}
#[cfg(feature = "b")] pub const B: u32 = A;`,
    ),
  ],
  [
    'frees a test-only definition',
    `«#[cfg(test)]
|»${M}
${CALL}`,
  ],
  [
    'applies macro_use always',
    withManifest(
      FEATURES,
      `#[«cfg_attr(feature = "a", macro_use)|macro_use»]
mod a { ${M} }
${CALL}
pub const B: u32 = A;`,
    ),
  ],
  [
    'moves a twin that comes too late',
    withManifest(
      FEATURES,
      `#[cfg(feature = "a")] ${M}
«|#[cfg(not(feature = "a"))] ${M}
»${CALL}«
#[cfg(not(feature = "a"))] ${M}|»`,
    ),
  ],
])('the unsafe fix %s', (_, text) => checkRewrite(rule, text, { unsafe: true }));

const DEFAULTS = '[features]\ndefault = ["std"]\nstd = ["alloc"]\nalloc = []\nextra = []';

test.each([
  ['feature = "std"', 'feature = "alloc"', ' --no-default-features --features alloc'],
  ['feature = "alloc"', 'all()', ' --no-default-features'],
  ['not(feature = "extra")', 'all()', ' --features extra'],
  ['unix', 'all()', ' --target x86_64-pc-windows-msvc'],
  ['not(test)', 'all()', ' --lib --profile test'],
  ['debug_assertions', 'all()', ' --release'],
])('defined under %s and called under %s, the smallest command has "%s"', async (defined, called, flags) => {
  const { message } = await onlyFinding(
    rule,
    withManifest(DEFAULTS, `#[cfg(${defined})] ${M}\n#[cfg(${called})] ${CALL} //~ cfg-gated-macro`),
  );
  expect(message).toContain(`\`cargo check -p demo${flags}\``);
});

test.each([
  ['feature = "extra"', '--features extra', false],
  ['feature = "extra"', '--all-features', false],
  ['feature = "extra"', '--features alloc', true],
  ['feature = "std"', '--features extra', false],
  ['feature = "std"', '--no-default-features', true],
  ['unix', '--target aarch64-apple-darwin', false],
  ['any(unix, windows)', '--target wasm32-unknown-unknown', true],
  ['loom', '--cfg loom', false],
  ['not(loom)', '--cfg loom', true],
])('a macro under %s, checked with %s, is reported: %s', async (defined, flags, isReported) => {
  const source = `#[cfg(${defined})] ${M}\n${CALL}${isReported ? ' //~ cfg-gated-macro' : ''}`;
  const findings = await checkRule(rule, `// flags: ${flags}\n${withManifest(DEFAULTS, source)}`);
  expect(findings).toHaveLength(isReported ? 1 : 0);
});

test('an import is gated with its callers, and not widened again', () =>
  checkRewrite(
    rule,
    withManifest(
      FEATURES,
      `#[cfg(feature = "a")] #[macro_export] ${M}
mod a {
«|    #[cfg(feature = "a")]
»    use crate::m as one;
    fn f() {
«|        #[cfg(feature = "a")]
»        one!();
    }
}`,
    ),
    { unsafe: true },
  ));

test('an import of a gated macro is not offered a wider cfg', async () => {
  const source = `#[cfg(unix)] #[macro_export] ${M}\nmod a {\n#[cfg(unix)] use crate::m as one;\nconst A: u32 = one!(); //~ cfg-gated-macro\n}`;
  expect((await onlyFinding(rule, source)).fixes).toEqual(['unsafe: Put the item under `#[cfg(unix)]`']);
});

test('an optional dependency named `alloc` stands in for the `extern crate`', () =>
  checkRule(
    rule,
    withManifest(
      '[dependencies]\nalloc = { version = "999", package = "stand-in", optional = true }',
      `#![no_std]\n#[cfg(not(feature = "alloc"))] extern crate alloc;\nfn f() { alloc::vec![1]; }`,
    ),
  ));
