import { expect, test } from 'vitest';
import { createCrate, manifest } from '../support/crate.js';
import { checkMigration, leftoversOf, migrate } from './support.js';

const WITH_UNITS = `
//- Cargo.toml
${manifest('demo')}[dependencies]
units = { path = "../units" }
//- ../units/Cargo.toml
${manifest('units')}
//- ../units/src/lib.rs
pub struct Size;
#[macro_export] macro_rules! kib { () => { 1024 } }
`;

test('imports go among the existing ones, and helpers get `$crate::`', () =>
  checkMigration(
    `
//- src/lib.rs
#[macro_use]
mod macros;
pub mod disk;
//- src/macros.rs
macro_rules! kib { ($n:expr) => { $n * 1024 }; }
macro_rules! mib { ($n:expr) => { kib!($n * 1024) }; () => { kib!(1024) }; } // binary
//- src/disk.rs
use std::fmt;

use crate::disk as this;

const SIZE: u32 = mib!(1);
`,
    `
//- src/lib.rs
pub mod disk;
mod macros;
//- src/macros.rs
macro_rules! kib { ($n:expr) => { $n * 1024 }; }
pub(crate) use kib;
macro_rules! mib { ($n:expr) => { $crate::macros::kib!($n * 1024) }; () => { $crate::macros::kib!(1024) }; } // binary
pub(crate) use mib;
//- src/disk.rs
use std::fmt;

use crate::disk as this;
use crate::macros::mib;

const SIZE: u32 = mib!(1);
`,
  ));

test('an `extern crate` goes with its attribute, unless a path leads through it', async () => {
  await checkMigration(
    `${WITH_UNITS}//- src/lib.rs\n#[macro_use]\nextern crate units;\n\nconst A: u32 = kib!();\n`,
    '//- src/lib.rs\nuse units::kib;\n\nconst A: u32 = kib!();\n',
  );
  const crate = createCrate(
    `${WITH_UNITS}//- src/lib.rs\n#[macro_use]\nextern crate units;\nconst A: (u32, crate::units::Size) = (kib!(), todo!());\n`,
  );
  await migrate(crate);
  expect(crate.read('src/lib.rs')).toMatch(/^extern crate units;\n\nuse units::kib;/);
});

test('a definition that a later one shadows is renamed', () =>
  checkMigration(
    `
macro_rules! size { () => { 1 } }
mod old { const A: u32 = size!(); }
macro_rules! size { () => { 2 } }
mod new { const A: u32 = size!(); }
`,
    `
macro_rules! size_2 { () => { 1 } }
pub(crate) use size_2;
mod old { const A: u32 = crate::size_2!(); }
macro_rules! size { () => { 2 } }
pub(crate) use size;
mod new { const A: u32 = crate::size!(); }
`,
  ));

test("a parent's macro with many calls leaves textual scope, so that a plain import is used", () => {
  const calls = `const A: [u32; 13] = [${'size!(), '.repeat(13)}];`;
  return checkMigration(
    `macro_rules! size { () => { 1 } }\nmod disk { ${calls} }\n`,
    `macro_rules! size_macro { () => { 1 } }\npub(crate) use size_macro as size;\nmod disk { use crate::size; ${calls} }\n`,
  );
});

test('a re-export leaves a wrapper that takes only one item', () =>
  checkMigration(
    `
#[macro_use]
mod macros {
    macro_rules! one { ($item:item) => { $item } }
    one! { macro_rules! size { () => { 1 } } }
}
const A: u32 = size!();
`,
    `
use crate::macros::size;

mod macros {
    macro_rules! one { ($item:item) => { $item } }
    one! { macro_rules! size { () => { 1 } } }
    pub(crate) use size;
}
const A: u32 = size!();
`,
  ));

test('a call that another macro takes apart stays bare, and is imported', async () => {
  const crate = createCrate(`
#[macro_use]
mod macros {
    macro_rules! size { () => { 1 } }
    macro_rules! apply { ($name:ident!()) => { $name!() } }
    macro_rules! twice { () => { 2 * apply!(size!()) } }
}
const A: u32 = twice!();
`);
  expect((await migrate(crate)).leftovers).toEqual([]);
  expect(crate.read('src/lib.rs')).toContain('use crate::macros::{size, twice};');
  expect(crate.read('src/lib.rs')).toContain('$crate::macros::apply!(size!())');
});

test('calls under an attribute macro that cannot be read get their imports', async () => {
  const crate = createCrate(`
//- Cargo.toml
${manifest('demo')}[dev-dependencies]
absent = "1"
//- src/lib.rs
#[macro_use]
mod macros { macro_rules! size { () => { 1 } } }
mod checks { #[absent::test] async fn fits() { size!(); } }
`);
  await migrate(crate);
  expect(crate.read('src/lib.rs')).toContain('#[cfg(test)] use crate::macros::size;');
});

test('a macro that `std` or `alloc` supplies is imported from one at a time', async () => {
  const crate = createCrate(`
//- Cargo.toml
${manifest('demo')}[features]
std = []
alloc = []
//- src/lib.rs
#![no_std]
#[cfg(any(feature = "std", test))] #[macro_use] extern crate std;
#[cfg(all(feature = "alloc", not(feature = "std")))] #[macro_use] extern crate alloc;
pub mod bits { pub fn clear() { vec![false; 8]; } }
`);
  expect(await migrate(crate)).toMatchObject({ leftovers: [], attributes: { after: 0 } });
});

test('an `allow` under `cfg_attr` does not spare an import its `cfg`', async () => {
  const crate = createCrate(`
#![cfg_attr(windows, allow(unused_imports))]
#[macro_use] mod macros { macro_rules! size { () => { 1 } } }
mod disk { #[cfg(test)] const A: u32 = size!(); }
`);
  await migrate(crate);
  expect(crate.read('src/lib.rs')).toContain('#[cfg(test)] use crate::macros::size;');
});

test('a byte-order mark and CRLF line endings are kept', async () => {
  const crate = createCrate('');
  crate.write('src/lib.rs', '\uFEFF#[macro_use]\r\nmod m {\r\n    macro_rules! a { () => {} }\r\n}\r\na!();\r\n');
  await migrate(crate);
  expect(crate.read('src/lib.rs')).toBe(
    '\uFEFFuse crate::m::a;\r\n\r\nmod m {\r\n    macro_rules! a { () => {} }\r\n    pub(crate) use a;\r\n}\r\na!();\r\n',
  );
});

test('`only` migrates one macro, and the attribute goes with the last', async () => {
  const crate = createCrate(`
#[macro_use]
mod macros {
    macro_rules! kib { () => { 1 } }
    macro_rules! mib { () => { 2 } }
}
mod disk { const A: u32 = kib!() + mib!(); }
`);
  expect(await migrate(crate, { to: 'path', only: ['kib'] })).toMatchObject({
    leftovers: [],
    attributes: { after: 1 },
  });
  expect(crate.read('src/lib.rs')).toContain('crate::macros::kib!() + mib!()');
  expect(await migrate(crate, { to: 'path', only: ['mib!'] })).toMatchObject({ attributes: { after: 0 } });
});

test('what has no path is left and listed, while the rest is migrated', async () => {
  const crate = createCrate(`
#[macro_use] mod macros { macro_rules! kib { () => { 1 } } }
fn size() -> u32 {
    #[macro_use] mod local { macro_rules! mib { () => { 2 } } }
    kib!() + mib!()
}
`);
  const { leftovers, macros } = await migrate(crate);
  expect(leftovers.map(({ line, subject, reason }) => [line, subject, reason])).toEqual([
    [3, '#[macro_use]', 'no-path'],
    [3, 'mib!', 'no-path'],
  ]);
  expect(macros).toEqual({ before: 2, after: 1 });
});

test.each([
  [
    'a dependency without source',
    `//- Cargo.toml\n${manifest('demo')}[dependencies]\nabsent = "1"\n//- src/lib.rs\n#[macro_use] extern crate absent;\n`,
    ['1 #[macro_use] missing-source'],
  ],
  [
    'a dependency whose generated code may define the macro',
    `${WITH_UNITS}include!(concat!(env!("OUT_DIR"), "/made.rs"));\n//- src/lib.rs\n#[macro_use] extern crate units;\nmib!();\n`,
    ['1 #[macro_use] unread-code'],
  ],
  [
    'included code that no file shows',
    '#[macro_use] mod macros { macro_rules! a { () => {} } }\ninclude!(concat!(env!("OUT_DIR"), "/made.rs"));\n',
    ['1 #[macro_use] unread-code'],
  ],
  [
    'a helper that is passed as a callback',
    `#[macro_export(local_inner_macros)] macro_rules! outer { () => { apply!(inner) } }
#[macro_export] macro_rules! apply { ($name:ident) => { $name!() } }
#[macro_export] macro_rules! inner { () => { 1 } }`,
    ['1 local_inner_macros call-as-argument'],
  ],
  [
    'a file outside the package',
    '//- src/lib.rs\n#[macro_use] #[path = "../../outside.rs"] mod macros;\na!();\n//- ../outside.rs\nmacro_rules! a { () => {} }\n',
    ['1 #[macro_use] not-editable', '1 a! not-editable'],
  ],
])('%s keeps its attribute', async (_name, text, expected) => {
  expect(await leftoversOf(text)).toEqual(expected);
});

test('an `allow` under `cfg_attr` further out does not undo the one on a re-export', () =>
  checkMigration(
    `
//- src/lib.rs
#![cfg_attr(test, allow(unused))]
#[macro_use]
mod macros;
#[cfg(any(unix, windows))]
mod disk;
//- src/macros.rs
macro_rules! kib { () => { 1024 } }
//- src/disk.rs
const SIZE: u32 = kib!();
`,
    `
//- src/lib.rs
#![cfg_attr(test, allow(unused))]
#[cfg(any(unix, windows))]
mod disk;
mod macros;
//- src/macros.rs
macro_rules! kib { () => { 1024 } }
#[allow(unused_imports)]
pub(crate) use kib;
//- src/disk.rs
use crate::macros::kib;

const SIZE: u32 = kib!();
`,
  ));

test('a macro that nothing calls yet gets the paths that the other bodies have', () =>
  checkMigration(
    `
//- src/lib.rs
#[macro_use]
mod macros;
const SIZE: u32 = mib!();
//- src/macros.rs
macro_rules! kib { () => { 1024 } }
macro_rules! mib { () => { kib!() * 1024 } }
#[allow(unused_macros)]
macro_rules! page { () => { kib!() * 4 } }
`,
    `
//- src/lib.rs
mod macros;

use crate::macros::mib;

const SIZE: u32 = mib!();
//- src/macros.rs
macro_rules! kib { () => { 1024 } }
pub(crate) use kib;
macro_rules! mib { () => { $crate::macros::kib!() * 1024 } }
pub(crate) use mib;
#[allow(unused_macros)]
macro_rules! page { () => { $crate::macros::kib!() * 4 } }
`,
  ));

test.each([
  ['goes if a path names the crate', 'pub use units::Size;\n', 'pub use units::Size;\n'],
  ['is still linked otherwise', '', '#[allow(unused_imports)]\nextern crate units as _;\n'],
])('under rust_2018_idioms, an `extern crate` whose macros nothing calls %s', (_, rest, after) =>
  checkMigration(
    `${WITH_UNITS}//- src/lib.rs\n#![warn(rust_2018_idioms)]\n#[allow(unused_imports)]\n#[macro_use]\nextern crate units;\n${rest}`,
    `//- src/lib.rs\n#![warn(rust_2018_idioms)]\n${after}`,
  ),
);

test('under rust_2018_idioms, an `extern crate std` that only tests need is allowed to be unused', () => {
  const root = '//- src/lib.rs\n#![no_std]\n#![warn(rust_2018_idioms)]\n';
  const tests = (imports: string) => `#[cfg(test)]\nmod tests {\n${imports}    fn f() { vec![1]; }\n}\n`;
  return checkMigration(
    `${root}#[macro_use]\nextern crate std;\n${tests('')}`,
    `${root}#[allow(unused_extern_crates)]\nextern crate std;\n${tests('    use std::vec;\n\n')}`,
  );
});

test('a macro that `std` offers only at times is imported from `alloc` alone', () => {
  const root = (attribute: string) =>
    `//- src/lib.rs\n#![no_std]\n${attribute}extern crate alloc;\n#[cfg(unix)]\n${attribute}extern crate std;\npub mod bits;\n`;
  const calls = 'pub fn clear() {\n    vec![0];\n    vec![1];\n}\n';
  return checkMigration(
    `${root('#[macro_use]\n')}//- src/bits.rs\n${calls}`,
    `${root('')}//- src/bits.rs\nuse alloc::vec;\n\n${calls}`,
  );
});

test('an import joins the only one of its module, where the file has lists', () =>
  checkMigration(
    `
//- src/lib.rs
#[macro_use]
mod units;
pub mod disk;
//- src/units.rs
pub struct Size;
macro_rules! kib { () => { 1024 } }
//- src/disk.rs
use crate::units::Size;
use std::{fmt, io};
const SIZE: u32 = kib!();
`,
    `
//- src/lib.rs
pub mod disk;
mod units;
//- src/units.rs
pub struct Size;
macro_rules! kib { () => { 1024 } }
pub(crate) use kib;
//- src/disk.rs
use crate::units::{kib, Size};
use std::{fmt, io};
const SIZE: u32 = kib!();
`,
  ));

test('a generated macro that shares its name with a trait is not imported beside that trait', async () => {
  const crate = createCrate(`
macro_rules! both { ($name:ident) => { pub trait $name {} macro_rules! $name { () => {} } } }
#[macro_use]
mod data {
    both!(Data);
}
mod user {
    use crate::data::Data;
    Data!();
}`);
  expect((await migrate(crate)).leftovers).toEqual([]);
  expect(crate.read('src/lib.rs')).toContain('    use crate::data::Data;\n    crate::data::Data_macro!();');
});

test('a call that finds now `std` and now `alloc` gets the path that both configurations have', async () => {
  const crate = createCrate(`
//- Cargo.toml
${manifest('demo')}[features]
bare = []
//- src/lib.rs
#![cfg_attr(feature = "bare", no_std)]
#[cfg_attr(feature = "bare", macro_use)]
extern crate alloc;
macro_rules! suite { ($name:ident) => { mod $name { fn f() { format!(""); } } } }
suite!(first);`);
  expect((await migrate(crate)).leftovers).toEqual([]);
  expect(crate.read('src/lib.rs')).toContain('alloc::format!("")');
});
