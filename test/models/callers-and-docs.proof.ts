/** Holds the hygiene rules to what a caller and rustdoc make of the real `macro-v`, `macro-vis` and `nade`. */
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixProject } from '../../src/engine/fixing/fix.js';
import { ROOT } from '../support/cases.js';
import { checkCrate, openCrate } from '../support/check.js';
import { createCrate, manifest, type Crate } from '../support/crate.js';
import { cargoCheck } from '../support/tools.js';

/** Shared, so that the procedural macros are built once. */
const TARGET_DIRECTORY = join(ROOT, '.corpus', 'scoping-attributes');

const FAULTS: [title: string, library: string, call: string][] = [
  [
    'a macro_v macro recurses by its bare name',
    `pub mod a {
    #[macro_v::macro_v(pub)]
    macro_rules! m { () => { 0 }; (x) => { m!() }; } //~ missing-dollar-crate
}`,
    'demo::a::m!(x)',
  ],
  [
    'a macro_v helper is not at the crate root',
    `pub mod a {
    #[macro_v::macro_v(pub)]
    macro_rules! helper { () => { 0 }; }
    #[macro_v::macro_v(pub)]
    macro_rules! m { () => { $crate::helper!() }; } //~ unreachable-crate-path
}`,
    'demo::a::m!()',
  ],
  [
    'a macro_vis macro says crate::',
    `pub const N: u8 = 0;
#[macro_vis::macro_vis(pub)]
macro_rules! m { () => { crate::N }; } //~ missing-dollar-crate`,
    'demo::m!()',
  ],
  [
    'nade names its function bare',
    `pub use nade::base::*;
pub mod a {
    #[nade::nade]
    pub fn f(#[nade(1)] x: u8) -> u8 { x } //~ missing-dollar-crate
}`,
    'demo::a::f!()',
  ],
  [
    'nade pastes a default',
    `pub use nade::base::*;
pub fn one() -> u8 { 1 }
#[nade::nade(module_path = $crate)]
pub fn f(#[nade(one())] x: u8) -> u8 { x } //~ missing-dollar-crate`,
    'demo::f!()',
  ],
  [
    'a default is private',
    `pub use nade::base::*;
const ONE: u8 = 1;
#[nade::nade(module_path = $crate)]
pub fn f(#[nade($crate::ONE)] x: u8) -> u8 { x } //~ unreachable-crate-path`,
    'demo::f!()',
  ],
  [
    'module_path is private',
    `pub use nade::base::*;
mod a {
    #[nade::nade(module_path = $crate::a)] //~ unreachable-crate-path
    pub fn f(#[nade] x: u8) -> u8 { x }
}
#[doc(inline)]
pub use a::f;`,
    'demo::f!()',
  ],
  [
    'the root lacks nade_helper',
    `#[nade::nade(module_path = $crate)] //~ unreachable-crate-path
pub fn f(#[nade] x: u8) -> u8 { x }`,
    'demo::f!()',
  ],
];

const REEXPORTS = `
mod tools {
    #[macro_v::macro_v(pub)] macro_rules! plain { () => {}; }
    #[macro_v::macro_v(pub)] macro_rules! inlined { () => {}; }
    #[macro_v::macro_v(pub)] macro_rules! inlined_inside { () => {}; }
    #[macro_v::macro_v(pub)] macro_rules! inlined_outside { () => {}; }
    #[macro_vis::macro_vis(pub)] macro_rules! by_vis { () => {}; }
    #[nade::nade(module_path = $crate)] pub fn by_nade() {}
}
mod between {
    #[doc(inline)] pub use crate::tools::inlined_inside;
    pub use crate::tools::inlined_outside;
}
mod globbed {
    #[macro_v::macro_v(pub)] macro_rules! through_glob { () => {}; }
    pub use crate::__hidden as under_glob; //~ missing-doc-inline
}
#[doc(hidden)] #[macro_export] macro_rules! __hidden { () => {}; }
pub use nade::base::*;
pub use globbed::*;
pub use tools::plain; //~ missing-doc-inline
pub use tools::by_vis; //~ missing-doc-inline
pub use tools::by_nade; //~ missing-doc-inline
pub use between::inlined_inside; //~ missing-doc-inline
pub use __hidden as renamed; //~ missing-doc-inline
pub use dep::__foreign as foreign; //~ missing-doc-inline
#[doc(inline)] pub use tools::inlined;
#[doc(inline)] pub use between::inlined_outside;
`;
const REPORTED = ['under_glob', 'plain', 'by_vis', 'by_nade', 'inlined_inside', 'renamed', 'foreign'];
const UNREPORTED = ['inlined', 'inlined_outside', 'through_glob'];

test.each(FAULTS)('%s: a caller fails before the fix and builds after it', async (_title, library, call) => {
  const crate = fetched(library, `pub fn call() -> u8 { ${call} }`);
  const check = () => cargoCheck(crate.path('caller/'), ['--target-dir', TARGET_DIRECTORY]);
  await checkCrate(crate);
  expect(check().stderr).toContain('could not compile `caller`');
  fixProject(await openCrate(crate), { allowsUnsafe: true });
  const { passes, stderr } = check();
  expect(passes, stderr).toBe(true);
});

test('rustdoc lacks a page for each reported re-export and no other, and has them all after the fix', async () => {
  const crate = fetched(REEXPORTS, '');
  const missingPages = () => {
    const pages = join(TARGET_DIRECTORY, 'doc', 'demo');
    rmSync(pages, { recursive: true, force: true });
    cargo(crate.directory, 'doc', '--no-deps', '--target-dir', TARGET_DIRECTORY);
    return [...REPORTED, ...UNREPORTED].filter(name => !existsSync(join(pages, `macro.${name}.html`)));
  };
  await checkCrate(crate);
  expect(missingPages()).toEqual(REPORTED);
  fixProject(await openCrate(crate), { allowsUnsafe: false });
  expect(missingPages()).toEqual([]);
});

function fetched(library: string, caller: string): Crate {
  const crate = createCrate(`//- Cargo.toml
${manifest('demo')}[dependencies]
dep = { path = "../dep" }
macro-v = "0.1.4"
macro-vis = "0.1.1"
nade = "0.3.3"
//- ../dep/Cargo.toml
${manifest('dep')}//- ../dep/src/lib.rs
#[doc(hidden)] #[macro_export] macro_rules! __foreign { () => {}; }
//- src/lib.rs
${library}
//- caller/src/lib.rs
${caller}`);
  for (const directory of [crate.directory, crate.path('caller/')]) cargo(directory, 'fetch');
  return crate;
}

function cargo(cwd: string, ...args: string[]) {
  const { status, stderr } = spawnSync('cargo', [...args, '--quiet'], { cwd, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
}
