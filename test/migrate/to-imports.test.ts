import { describe, expect, test } from 'vitest';
import { createCrate, manifest } from '../support/crate.js';
import { leftoversOf, migrate, migrated } from './support.js';

const KIB = 'macro_rules! kib { () => { 1024 } }';
const ROOT = `//- src/lib.rs\n#[macro_use]\nmod macros;\n\npub mod disk;\n//- src/macros.rs\n${KIB}\n`;
const CALL = '\nconst SIZE: u32 = kib!();\n';
const dependency = (source: string) =>
  `//- Cargo.toml\n${manifest('demo')}[dependencies]\ndep = { path = "../dep" }\n//- ../dep/Cargo.toml\n${manifest('dep')}//- ../dep/src/lib.rs\n${source}\n`;

describe('an import', () => {
  test.each([
    ['a nested list', 'use crate::{a::b, z::y};', 'use crate::{a::b, macros::kib, z::y};'],
    [
      'the inner list of its module',
      'use crate::{a::b, macros::z};',
      'use crate::{\n    a::b,\n    macros::{kib, z},\n};',
    ],
    [
      'a crate that has one `use` for each crate',
      'use crate::a::b;\nuse std::{fmt, io::Read};',
      'use crate::{a::b, macros::kib};\nuse std::{fmt, io::Read};',
    ],
    [
      'a crate that has one `use` for each item',
      'use crate::macros::a;\nuse crate::macros::z;',
      'use crate::macros::a;\nuse crate::macros::kib;\nuse crate::macros::z;',
    ],
    ['a module that says `super`', 'use super::macros::{a, z};', 'use super::macros::{a, kib, z};'],
  ])('fits %s', async (_, before, after) => {
    const files = await migrated(`${ROOT}pub fn a() {}\npub fn z() {}\n//- src/disk.rs\n${before}\n${CALL}`);
    expect(files['src/disk.rs']).toBe(`${after}\n${CALL}`);
  });

  test('joins a list that has the `cfg` it needs', async () => {
    const gated = (names: string) => `#[cfg(unix)]\nuse crate::macros::{${names}};\n\n#[cfg(unix)]${CALL}`;
    const files = await migrated(`${ROOT}pub fn a() {}\npub fn z() {}\n//- src/disk.rs\n${gated('a, z')}`);
    expect(files['src/disk.rs']).toBe(gated('a, kib, z'));
  });

  test('has no `cfg` for a build that its calls break anyway', async () => {
    const files = await migrated(`//- Cargo.toml
${manifest('demo')}[features]
std = []
//- src/lib.rs
#![no_std]
#[cfg(feature = "std")]
#[macro_use]
extern crate std;
#[cfg(test)]
mod tests;
//- src/tests.rs
fn f() { println!(); }
`);
    expect(files['src/tests.rs']).toBe('use std::println;\n\nfn f() { println!(); }\n');
  });

  test("goes beside a wrapper's own imports, and needs no `cfg` there", async () => {
    const disk = (line: string) =>
      `macro_rules! on_unix { ($($i:item)*) => { $(#[cfg(unix)] $i)* } }\non_unix! {\n${line}    use crate::z;\n\n    const SIZE: u32 = kib!();\n}\n`;
    const files = await migrated(`${ROOT.replace('pub mod', 'fn z() {}\npub mod')}//- src/disk.rs\n${disk('')}`);
    expect(files['src/disk.rs']).toBe(disk('    use crate::macros::kib;\n'));
  });

  test('is the first in a wrapper if that spares a long `cfg`', async () => {
    const cfg = '#[cfg(any(unix, windows, target_os = "wasi", target_os = "hermit"))]';
    const files = await migrated(`${cfg}
#[macro_use]
mod macros { ${KIB} }
macro_rules! hosted { ($($i:item)*) => { $(${cfg} $i)* } }
hosted! {
    const SIZE: u32 = kib!();
}
`);
    expect(files['src/lib.rs']).toContain('hosted! {\n    use crate::macros::kib;\n\n    const SIZE');
  });

  test('takes the place of another path to the same item', async () => {
    const files =
      await migrated(`${dependency(`pub mod units { pub struct kib; pub struct Z; }\npub use units::kib;\n#[macro_export] ${KIB}`)}//- src/lib.rs
#[macro_use]
extern crate dep;
pub mod disk;
//- src/disk.rs
use dep::units::{kib, Z};
${CALL}`);
    expect(files['src/disk.rs']).toBe(`use dep::kib;\nuse dep::units::Z;\n${CALL}`);
  });

  test("gives way to a path where a dependency's feature could make it clash", async () => {
    const files = await migrated(`//- Cargo.toml
${manifest('demo')}[dependencies]
dep = { path = "../dep" }
front = { path = "../front" }
//- ../dep/Cargo.toml
${manifest('dep')}//- ../dep/src/lib.rs
#[macro_export] ${KIB}
//- ../front/Cargo.toml
${manifest('front')}[features]
macros = []
[dependencies]
dep = { path = "../dep" }
//- ../front/src/lib.rs
pub fn kib() {}
#[cfg(feature = "macros")]
pub use dep::kib;
//- src/lib.rs
#[macro_use]
extern crate dep;
use front::kib;
${CALL}`);
    expect(files['src/lib.rs']).toContain('= dep::kib!();');
  });
});

describe('a helper in a body', () => {
  const crate = (callers: string[]) => `#[macro_use]
mod macros {
    ${KIB}
    macro_rules! mib { () => { kib!() * 1024 } }
}
${callers.map(name => `mod ${name} { const SIZE: u32 = mib!(); }`).join('\n')}`;

  test('keeps its spelling if one import does as well', async () => {
    const { 'src/lib.rs': text } = await migrated(crate(['a']));
    expect(text).toContain('{ kib!() * 1024 }');
    expect(text).toContain('use crate::macros::{kib, mib};');
  });

  test('gets a path if that spares more imports', async () => {
    const { 'src/lib.rs': text } = await migrated(crate(['a', 'b']));
    expect(text).toContain('{ $crate::macros::kib!() * 1024 }');
    expect(text).toContain('mod b { use crate::macros::mib; const');
  });
});

describe('a name that a `use` cannot take', () => {
  test.each([
    ['warn', '', 'is ambiguous with the built-in attribute'],
    ['size', 'pub fn size() {}\n', 'would import the other `size` too'],
  ])('%s is renamed, with the reason', async (name, other, reason) => {
    const files = await migrated(
      `${ROOT.replace(KIB, other + KIB).replaceAll('kib', name)}//- src/disk.rs${CALL.replace('kib', name)}`,
    );
    expect(files['src/macros.rs']).toContain(
      `// Renamed, as \`use ${name};\` ${reason}.\npub(crate) use ${name}_macro as ${name};`,
    );
    expect(files['src/disk.rs']).toContain(`= ${name}!();`);
  });

  test('the reason does not comment out the rest of its line', async () => {
    const files = await migrated('#[macro_use] mod a { macro_rules! warn { () => {} } } warn!();');
    expect(files['src/lib.rs']).toMatch(/\/\* Renamed.*\*\/ pub\(crate\) use warn_macro as warn; \}/);
  });

  test('generated macros that share their names with traits get a module', async () => {
    const { 'src/lib.rs': text } =
      await migrated(`macro_rules! both { ($n:ident) => { pub trait $n {} macro_rules! $n { () => {} } } }
#[macro_use]
mod data {
    both!(Data);
    both!(Count);
}
mod user {
    use crate::data::Data;
    Data!();
    Count!();
}`);
    expect(text).toContain('    pub(crate) mod macro_paths {\n        pub(crate) use {Count, Data};\n    }\n');
    expect(text).toContain(
      '    use crate::data::macro_paths::{Count, Data};\n    use crate::data::Data;\n    Data!();',
    );
  });
});

test('an attribute that must stay gets no imports beside it', async () => {
  const crate = createCrate(`${dependency(`#[macro_export] ${KIB}`)}//- src/lib.rs
#[macro_use]
extern crate dep;
include!(concat!(env!("OUT_DIR"), "/table.rs"));
mod disk { const SIZE: u32 = kib!(); }`);
  const { changes, leftovers } = await migrate(crate, {});
  expect({ changes, reasons: leftovers.map(({ reason }) => reason) }).toEqual({
    changes: [],
    reasons: ['unread-code'],
  });
});

test('--only waits for the other macros of a module', async () => {
  const text = `#[macro_use] mod a { ${KIB} macro_rules! mib { () => { 1 } } }\nconst SIZE: u32 = kib!() + mib!();`;
  expect(await leftoversOf(text, { only: ['kib'] })).toEqual(['1 kib! waiting']);
});

describe('rust-version', () => {
  const under = (version: string, edition: number, source: string) =>
    `//- Cargo.toml\n[package]\nname = "demo"\nversion = "0.1.0"\nedition = "${edition}"\nrust-version = "${version}"\n//- src/lib.rs\n${source}`;
  const PRIVATE = `#[macro_use] mod a { ${KIB} }${CALL}`;
  const EXPORTED = `#[macro_use] mod a { #[macro_export] ${KIB} }\nmod b {${CALL}}\n#[macro_export(local_inner_macros)] macro_rules! mib { () => { kib!() } }`;

  test.each([
    ['1.31', 2018, PRIVATE, {}, true],
    ['1.32.0', 2018, PRIVATE, {}, false],
    ['1.31', 2018, PRIVATE, { export: ['kib'] }, true],
    ['1.29', 2015, EXPORTED, {}, true],
    ['1.30', 2015, EXPORTED, {}, false],
  ])('%s on edition %i', async (version, edition, source, goal, isTooOld) => {
    const { changes, leftovers } = await migrate(createCrate(under(version, edition, source)), goal);
    expect(changes.length).toBe(isTooOld ? 0 : 1);
    expect(new Set(leftovers.map(({ reason }) => reason))).toEqual(new Set(isTooOld ? ['rust-version'] : []));
  });

  test('keeps macro-v out', async () => {
    const files = await migrated(under('1.50', 2018, PRIVATE), { to: 'macro-v' });
    expect(Object.keys(files)).toEqual(['src/lib.rs']);
    expect(files['src/lib.rs']).toContain('pub(crate) use kib;');
  });
});

describe('formatting', () => {
  const root = async (text: string, more = '') =>
    (await migrated(`${more}//- src/lib.rs\n${text}//- src/a.rs\n//- src/b.rs\n//- src/m.rs\n//- src/z.rs\n`))[
      'src/lib.rs'
    ];

  test.each([
    ['sorts a module into its run', '#[macro_use]\nmod m;\nmod a; // a\nmod z;\n', 'mod a; // a\nmod m;\nmod z;\n'],
    ['keeps a comment with its module', '// Macros.\n#[macro_use]\nmod m;\nmod a;\n', '// Macros.\nmod m;\n\nmod a;\n'],
    ['leaves a file that was not sorted', '#[macro_use]\nmod m;\nmod b;\nmod a;\n', 'mod m;\nmod b;\nmod a;\n'],
    ['keeps line endings', '#[macro_use]\r\nmod m;\r\nmod a;\r\n', 'mod a;\r\nmod m;\r\n'],
  ])('%s', async (_, before, after) => expect(await root(before)).toBe(after));

  test('heeds rustfmt.toml, and survives a broken one', async () => {
    const text = '#[macro_use]\nmod m;\nmod a;\n';
    expect(await root(text, '//- rustfmt.toml\nreorder_modules = false\n')).toBe('mod m;\nmod a;\n');
    expect(await root(text, '//- rustfmt.toml\nmax_width = \n')).toBe('mod a;\nmod m;\n');
  });

  test('wraps a long `cfg`', async () => {
    const features = ['a', 'b', 'c'].map(letter => `feature = "${letter.repeat(15)}"`);
    const files = await migrated(`//- Cargo.toml
${manifest('demo')}[features]
${features.map(each => `${each.split('"')[1]} = []`).join('\n')}
${ROOT}//- src/disk.rs
${features.map(each => `#[cfg(${each})]\nconst _: u32 = kib!();`).join('\n')}
`);
    expect(files['src/disk.rs']).toContain(`#[cfg(any(\n    ${features.join(',\n    ')}\n))]\nuse crate::macros::kib;`);
  });

  test('names a line that a path makes too wide', async () => {
    const line = `        kib!() + ${'1 + '.repeat(20)}1`;
    const crate = createCrate(
      `#[macro_export]\n${KIB}\n#[macro_export(local_inner_macros)]\nmacro_rules! mib {\n    () => {\n${line}\n    };\n}\n`,
    );
    expect((await migrate(crate, {})).notices).toEqual([expect.stringMatching(/cargo fmt.*src\/lib\.rs:6$/)]);
  });
});
