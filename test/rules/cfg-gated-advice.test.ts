/** The message names the `cfg`, its crate and the feature; the help names the edit. */
import { expect, test } from 'vitest';
import rule from '../../rules/cfg-gated-macro.js';
import { CALL, dependency, FEATURES, M, onlyFinding, withManifest } from '../support/findings.js';

const MARK = ' //~ cfg-gated-macro';
const DEP = '[dependencies]\ndep = { path = "../dep" }';
const EXPORT = `#[macro_export] ${M}`;
const GATED_DEP = dependency('dep', `#[cfg(feature = "macros")] ${EXPORT}`, '[features]\nmacros = []');
const SAME_CFG = 'Give this code the same `cfg`, or provide the macro in the other configurations too.';
const UNDER_A = 'Put this code under `#[cfg(feature = "a")]`, or provide the macro in the other configurations too.';

test.each([
  [
    "an import of this crate's, though the macro is a dependency's",
    withManifest(`${FEATURES}\n${DEP}`, `#[cfg(feature = "a")] use dep::m;\n${CALL}${MARK}`) +
      dependency('dep', EXPORT),
    '`m!` is imported only with the feature `a`, and this call is compiled without it too',
    UNDER_A,
  ],
  [
    'the operand that fails, and the feature that should imply it',
    withManifest(FEATURES, `#[cfg(all(feature = "b", feature = "a"))] ${M}\n#[cfg(feature = "b")] ${CALL}${MARK}`),
    '`m!` is defined only with the feature `a`, and this call is compiled without it too',
    'Put this code under `#[cfg(feature = "a")]`, or add `"a"` to the feature `b` in Cargo.toml.',
  ],
  [
    'each definition',
    `#[cfg(target_os = "linux")] ${M}\n#[cfg(windows)] ${M}\n${CALL}${MARK}`,
    '`m!` is defined only with `cfg(windows)` or `cfg(target_os = "linux")`, and this call is compiled without any of them too',
    SAME_CFG,
  ],
  [
    'a gate that a wrapper writes',
    withManifest(
      FEATURES,
      `macro_rules! when { ($p:meta; $i:item) => { #[cfg(all($p, not(any())))] $i } }\nwhen! { feature = "a"; ${M} }\n${CALL}${MARK}`,
    ),
    '`m!` is defined only with the feature `a`, and this call is compiled without it too',
    UNDER_A,
  ],
  [
    'the feature, where no attribute is the gate',
    withManifest(FEATURES, `cfg_select! { feature = "a" => { ${M} } _ => {} }\n${CALL}${MARK}`),
    '`m!` is there with the feature `a`, and this call is compiled without it too',
    UNDER_A,
  ],
  [
    "a dependency's feature that nothing switches on",
    withManifest(DEP, `pub const A: u32 = dep::m!();${MARK}`) + GATED_DEP,
    '`dep::m!` is defined in `dep` only with its feature `macros`, and this call is compiled without it',
    'Add `"macros"` to the features of the dependency `dep` in Cargo.toml.',
  ],
  [
    "a dependency's feature that another feature switches on",
    withManifest(
      `[features]\na = ["dep/macros"]\nb = []\n${DEP}`,
      `#[cfg(feature = "b")] pub const A: u32 = dep::m!();${MARK}`,
    ) + GATED_DEP,
    '`dep::m!` is defined in `dep` only with its feature `macros`, and this call is compiled without it too',
    'Add `"dep/macros"` to the feature `b` in Cargo.toml, or put this code under `#[cfg(feature = "a")]`.',
  ],
  [
    'the gate behind a facade, and the feature of the facade',
    withManifest('[dependencies]\nfacade = { path = "../facade" }', `pub const A: u32 = facade::m!();${MARK}`) +
      dependency('facade', 'pub use dep::*;', `[features]\nextras = ["dep/macros"]\n${DEP}`) +
      GATED_DEP,
    '`facade::m!` is defined in `dep` only with its feature `macros`, and this call is compiled without it',
    'Add `"extras"` to the features of the dependency `facade` in Cargo.toml.',
  ],
  [
    "the feature that stands for a dependency's optional dependency",
    withManifest('[dependencies]\nfacade = { path = "../facade" }', `pub const A: u32 = facade::m!();${MARK}`) +
      dependency(
        'facade',
        '#[cfg(feature = "dep")] pub use dep::m;',
        '[features]\nderive = ["dep"]\n[dependencies]\ndep = { path = "../dep", optional = true }',
      ) +
      dependency('dep', EXPORT),
    '`facade::m!` is imported in `facade` only with its feature `derive`, and this call is compiled without it',
    'Add `"derive"` to the features of the dependency `facade` in Cargo.toml.',
  ],
  ...[dependency('dep', EXPORT), ''].map(source => [
    `an optional dependency whose source is ${source ? 'there' : 'absent'}`,
    withManifest(
      `[features]\na = ["dep:dep"]\nall = ["a", "dep:dep"]\n[dependencies]\ndep = { ${source ? 'path = "../dep"' : 'version = "0.0.0"'}, optional = true }`,
      `pub const A: u32 = dep::m!();${MARK}`,
    ) + source,
    '`dep` is a dependency only with the feature `a`, and this call is compiled without it too',
    'Put this code under `#[cfg(feature = "a")]`, or make the dependency unconditional.',
  ]),
  [
    'an optional dependency, and not the gate within it',
    withManifest(
      '[features]\na = ["dep:dep"]\n[dependencies]\ndep = { path = "../dep", optional = true }',
      `pub const A: u32 = dep::m!();${MARK}`,
    ) + GATED_DEP,
    '`dep` is a dependency only with the feature `a`, and this call is compiled without it',
    'Give this code the same `cfg`, or make the dependency unconditional.',
  ],
  [
    'a dev-dependency',
    withManifest('[dev-dependencies]\ndep = { path = "../dep" }', `pub const A: u32 = dep::m!();${MARK}`) +
      dependency('dep', EXPORT),
    '`dep` is a dependency only with `cfg(test)`, and this call is compiled without it too',
    'Give this code the same `cfg`, or make the dependency unconditional.',
  ],
  [
    'the import, and not the no_std that `core` does without',
    withManifest(FEATURES, `#![no_std]\n#[cfg(feature = "a")] use core::pin::pin;\npub fn f() { pin!(1); }${MARK}`),
    '`pin!` is imported only with the feature `a`, and this call is compiled without it too',
    UNDER_A,
  ],
  [
    'the feature that keeps std',
    withManifest(FEATURES, `#![cfg_attr(not(feature = "a"), no_std)]\npub fn f() { println!(); }${MARK}`),
    '`println!` needs `std`, which is linked only with the feature `a`, and this call is compiled without it too',
    expect.stringContaining('Without `std`'),
  ],
])('names %s', async (_, text, sentence, help) => {
  const finding = await onlyFinding(rule, text);
  expect([finding.message.replace(/: `cargo check.*/, ''), finding.help]).toEqual([sentence, help]);
});
