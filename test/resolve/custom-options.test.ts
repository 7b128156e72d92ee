/** Options that no flag of cargo's sets: which of them may excuse a call. */
import { test } from 'vitest';
import { checkCrate } from '../support/check.js';
import { createCrate } from '../support/crate.js';
import { CALL, M } from '../support/findings.js';

const check = (text: string) => checkCrate(createCrate(text));

/** One definition is in scope under `loom`; the other, under `gate`, is out of reach. */
const withStrayDefinition = (gate: string, mark = '') =>
  `#[cfg(loom)] ${M}\nmod ordinary { #[cfg(${gate})] ${M} }\n${CALL} ${mark}`;

test('a definition under an option does not excuse the ordinary one for being out of reach', () =>
  check(withStrayDefinition('not(loom)', '//~ macro-not-in-scope')));

test.each([
  ['another option', 'all(not(loom), shuttle)'],
  ['one platform', 'all(not(loom), windows)'],
])('a definition for %s is not the ordinary one', (_title, gate) => check(withStrayDefinition(gate)));

const FEATURE = '//- Cargo.toml\n[package]\nname = "demo"\nedition = "2021"\n[features]\nfast = []\n//- src/lib.rs\n';

test.each(['panic = "unwind"', 'target_feature = "sse2"', 'target_thread_local'])(
  'a build with no flags may have %s',
  option => check(`// flags: --no-default-features\n${FEATURE}#[cfg(${option})] ${M}\n${CALL}`),
);

test('a build with no flags has no other option', () =>
  check(`// flags: --no-default-features\n${FEATURE}#[cfg(loom)] ${M}\n${CALL} //~ cfg-gated-macro`));

test('a build script may set the options that it names, and no others', () =>
  check(`// flags: --no-default-features
${FEATURE}#[cfg(has_atomics)] ${M}
#[cfg(has)] macro_rules! n { () => { 2 }; }
${CALL}
pub const B: u32 = n!(); //~ cfg-gated-macro
//- build.rs
fn main() { println!("cargo:rustc-cfg=has_atomics"); }`));
