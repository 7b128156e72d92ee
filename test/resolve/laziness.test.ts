import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { rules } from '../../rules/index.js';
import { createAnalyser } from '../../src/engine/project.js';
import { NAME_RULES } from '../../src/engine/rules/name-nodes.js';
import { runRules } from '../../src/engine/rules/run-rules.js';
import { openCrate } from '../support/check.js';
import { createCrate, manifest } from '../support/crate.js';

const KIT = `//- ../kit/Cargo.toml
${manifest('kit')}//- ../kit/src/lib.rs
pub mod engine;
pub mod exports;
mod hidden;
pub use hidden::Gear;
//- ../kit/src/hidden.rs
pub struct Gear;
//- ../kit/src/engine.rs
pub struct Engine;
//- ../kit/src/exports.rs
#[macro_export]
macro_rules! twice { ($value:expr) => { $crate::sum!($value, $value) }; }
#[macro_export]
macro_rules! sum { ($left:expr, $right:expr) => { $left + $right }; }
`;

async function lint(source: string, enabled = rules) {
  const dependency = '[dependencies]\nkit = { path = "../kit" }\n';
  const project = await openCrate(
    createCrate(`//- Cargo.toml\n${manifest('demo')}${dependency}//- src/lib.rs\n${source}\n${KIT}`),
  );
  const analysis = createAnalyser(project)(project.members[0]);
  runRules(analysis, enabled, () => undefined);
  return {
    read: [...analysis.session.libraryFiles.keys()].map(({ file }) => basename(file.path)).sort(),
    expansions: analysis.crates[0].expansions.filter(Boolean).length,
  };
}

const USES_ENGINE = 'use kit::engine::Engine;\npub fn greet(_: Engine) { println!(); }';

test('with the name rules off, a dependency that supplies no macro is not read', async () => {
  const macroRules = rules.filter(rule => !NAME_RULES.includes(rule.name));
  expect((await lint(USES_ENGINE, macroRules)).read).toEqual([]);
});

test('the name rules read only the files on the way to an item', async () => {
  expect((await lint(USES_ENGINE)).read).toEqual(['engine.rs', 'lib.rs']);
});

test('they do not follow a re-export to judge an import of it, or a call of its function', async () => {
  expect((await lint('use kit::Gear;\npub fn f() { Gear::new(); kit::Gear::new(); }')).read).toEqual(['lib.rs']);
});

test('of a dependency that supplies a macro, only the files on the way to it are read', async () => {
  expect((await lint('pub const FOUR: u8 = kit::twice!(2);')).read).toEqual(['exports.rs', 'lib.rs']);
});

test('a call that can affect no scope is not expanded, until its input holds a call', async () => {
  expect((await lint('pub const FOUR: u8 = kit::twice!(2);')).expansions).toBe(0);
  expect((await lint('pub const LINES: u32 = kit::twice!(line!());')).expansions).toBe(2);
});
