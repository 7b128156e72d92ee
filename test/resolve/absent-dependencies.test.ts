import { expect, test } from 'vitest';
import { lintProject } from '../../src/engine/lint.js';
import { checkCrate, openCrate } from '../support/check.js';
import { createCrate, manifest } from '../support/crate.js';

/** A crate that depends on `not-on-this-machine`. */
function withAbsent(files: string, entry = '"1"') {
  return createCrate(`//- Cargo.toml\n${manifest('demo')}[dependencies]\nnot-on-this-machine = ${entry}\n${files}`);
}

test('a call into an absent dependency is unknown, and the dependency is named once', async () => {
  const crate = withAbsent(`//- src/lib.rs
use not_on_this_machine::first;
first!();
not_on_this_machine::second!();
pub fn greet() { println!(); }
`);
  const result = lintProject(await openCrate(crate), { countsCalls: true });
  expect(result.findings).toEqual([]);
  expect(result.calls).toEqual({ resolved: 1, unresolved: 0, unknown: 2 });
  expect(result.missingDependencies).toEqual(['not-on-this-machine']);
});

test('an absent dependency that no lookup reaches is not missed', async () => {
  const project = await openCrate(
    withAbsent('//- src/lib.rs\npub use not_on_this_machine::Thing;\npub fn greet() { println!(); }\n'),
  );
  const ofMacros = project.rules.filter(({ name }) => name.endsWith('-macro'));
  expect(lintProject({ ...project, rules: ofMacros }).missingDependencies).toEqual([]);
  // The name rules look up every import.
  expect(lintProject(project).missingDependencies).toHaveLength(1);
});

test('an absent dependency does not excuse a name that it could not supply', () =>
  checkCrate(
    withAbsent(`//- src/lib.rs
use not_on_this_machine::first;
pub const EARLY: u8 = one!(); //~ use-before-definition
macro_rules! one { () => { 1 }; }
`),
  ));

test('an absent wrapper may let out the macros of a module that its input declares', () =>
  checkCrate(
    withAbsent(`//- src/lib.rs
not_on_this_machine::choose! {
    if #[cfg(unix)] { #[macro_use] mod units; }
}
pub mod page { pub const SIZE: usize = kib!(); }
//- src/units.rs
macro_rules! kib { () => { 1024 }; }
`),
  ));

test('a name that comes from an absent dependency by two routes is unknown under the condition of each', () =>
  checkCrate(
    withAbsent(`//- src/lib.rs
pub mod source { pub use not_on_this_machine::Save; pub trait Other {} }
pub mod on_unix { #[cfg(unix)] pub use crate::source::*; }
pub mod model {
    use crate::on_unix::*;
    use crate::source::*;
    #[derive(Save)]
    pub struct Settings;
}
`),
  ));

test('an optional dependency that is absent is still off without its feature', () =>
  checkCrate(
    withAbsent(
      '//- src/lib.rs\nnot_on_this_machine::first!(); //~ cfg-gated-macro\n',
      '{ version = "1", optional = true }',
    ),
  ));

test('an import from an absent dependency hides a crate of its name', () =>
  checkCrate(
    withAbsent(
      `//- src/lib.rs
use not_on_this_machine::dice;
dice::roll!();
pub use dice::Seed;
pub mod inner { use super::*; pub fn roll() { dice::roll!(); } }
//- ../dice/Cargo.toml\n${manifest('dice')}//- ../dice/src/lib.rs\n`,
      '"1"\ndice = { path = "../dice" }',
    ),
  ));
