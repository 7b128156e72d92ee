/** What fixtures/cases/focused leaves out. */
import { expect, test } from 'vitest';
import { findingsIn, runCli } from '../support/cli.js';
import { createCrate, manifest } from '../support/crate.js';

const focused = (text: string, ...flags: string[]) =>
  findingsIn(createCrate(text).directory, ['--preset=focused', ...flags]);

const withFeatures = (features: string, lib: string) =>
  `//- Cargo.toml\n${manifest('demo')}[features]\n${features}\n//- src/lib.rs\n${lib}\n`;

const NEEDS_LOG = '#[cfg(feature = "log")] macro_rules! m { () => {} }\n#[cfg(feature = "_tls")] m!();';
const FAULTY = '#[macro_export] macro_rules! m { () => { crate::f() } }\npub fn f() {}\n';
const REPORTED = expect.stringContaining('error missing-dollar-crate');

test('a `_` feature counts only where a feature that users know implies it', async () => {
  const error = ['src/lib.rs:2 error cfg-gated-macro'];
  expect(await focused(withFeatures('log = []\n_tls = []\ntls = ["_tls", "log"]', NEEDS_LOG))).toEqual([]);
  expect(await focused(withFeatures('log = []\n_tls = []\n_all = ["_tls"]', NEEDS_LOG))).toEqual([]);
  expect(await focused(withFeatures('log = []\n_tls = []\n_all = ["_tls"]\ntls = ["_all"]', NEEDS_LOG))).toEqual(error);
  expect(await focused(withFeatures('log = []\n_tls = []', NEEDS_LOG), '--features=_tls')).toEqual(error);
});

test('a message names the feature that users know', async () => {
  const { directory } = createCrate(withFeatures('log = []\n_tls = []\ntls = ["_tls"]', NEEDS_LOG));
  expect((await runCli(directory, ['--preset=focused'])).stdout).toContain(
    '`cargo check -p demo --features tls` fails',
  );
});

test('all features at once are left out where a constraint forbids them', async () => {
  const tests = `#[cfg(test)] mod tests {
    #[cfg(not(all(feature = "a", feature = "b")))] macro_rules! m { () => {} }
    m!();
}`;
  const crate = withFeatures('a = []\nb = []\nc = []', tests);
  expect(await focused(crate)).toHaveLength(1);
  expect(await focused(`${crate}//- macroscope.toml\n[features]\nnever = ["c"]\n`)).toEqual([]);
});

test.each([
  ['`#[doc = ..]`', `#[doc = concat!("A", "b")] ${FAULTY}`, true],
  ['a comment on a re-export', `${FAULTY}pub mod a {\n/// Docs.\npub use crate::m as n; }`, true],
  ['an inlined re-export', `/// Docs.\n#[doc(hidden)] ${FAULTY}pub mod a { #[doc(inline)] pub use crate::m; }`, true],
  [
    'a callback of a documented macro',
    `${FAULTY}/// Docs.\n#[macro_export] macro_rules! a { ($c:ident) => { $c!($crate::m) } }`,
    true,
  ],
  ['a hidden definition', `/// Docs.\n#[doc(hidden)] ${FAULTY}`, false],
  ['a re-export in a hidden module', `${FAULTY}#[doc(hidden)] pub mod a {\n/// Docs.\npub use crate::m; }`, false],
  ['a private re-export', `${FAULTY}mod a {\n/// Docs.\npub(crate) use crate::m; }`, false],
  ['a documented caller that is private', `${FAULTY}/// Docs.\nmacro_rules! _a { () => { m!() } }`, false],
])('a macro with %s', async (_name, lib, isChecked) => {
  expect(await focused(lib, '--rule=missing-doc-inline=off')).toEqual(isChecked ? [REPORTED] : []);
});

test.each([
  ['publish = []', false],
  ['publish = ["private"]', true],
  ['publish.workspace = true\n[workspace.package]\npublish = false', false],
])('a documented macro under `%s`', async (key, isChecked) => {
  const text = `//- Cargo.toml\n${manifest('demo')}${key}\n//- src/lib.rs\n/// Docs.\n${FAULTY}`;
  expect(await focused(text)).toEqual(isChecked ? [REPORTED] : []);
});

test('a macro is checked if a documented one in another package of the workspace calls it, also under -p', async () => {
  const workspace = (docs: string) => `//- Cargo.toml
${manifest('demo')}[workspace]
[dependencies]
inner = { path = "inner" }
//- src/lib.rs
pub use inner;
mod macros;
//- src/macros.rs
${docs}#[macro_export] macro_rules! outer { () => { $crate::inner::m!() } }
//- inner/Cargo.toml
${manifest('inner')}//- inner/src/lib.rs
${FAULTY}`;
  expect(await focused(workspace('/// Docs.\n'), '-p', 'inner')).toEqual([REPORTED]);
  expect(await focused(workspace(''))).toEqual([]);
});

test('the summary counts what was held back, and a comment on that is not stale', async () => {
  const silenced =
    '// macroscope-disable-next-line missing-dollar-crate\n#[macro_export] macro_rules! n { () => { crate::f() } }';
  expect(await runCli(createCrate(FAULTY + silenced).directory, ['--preset=focused'])).toEqual({
    status: 0,
    stdout: 'No findings in 1 file.\nThe focused preset held back 1 finding; `--preset recommended` shows it.\n',
    stderr: '',
  });
});

test('`migrate --export` repairs a macro that the preset would hold back', async () => {
  const crate = createCrate(
    '//- src/lib.rs\npub fn f() {}\nmacro_rules! m { () => { crate::f() } }\n//- macroscope.toml\npreset = "focused"\n',
  );
  expect((await runCli(crate.directory, ['migrate', '--export', 'm'])).stdout).toContain('$crate::f()');
});

test("a `_` feature that only the package's own tests switch on does not count for its library", async () => {
  const features = 'log = []\n_tls = []\n[dev-dependencies]\ndemo = { path = ".", features = ["_tls", "log"] }';
  expect(await focused(withFeatures(features, NEEDS_LOG))).toEqual([]);
});
