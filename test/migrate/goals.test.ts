import { describe, expect, test } from 'vitest';
import { lint } from '../../src/index.js';
import { withDependency } from '../../src/migrate/goals/manifest.js';
import { createCrate, manifest } from '../support/crate.js';
import { cargoCheck, lacks } from '../support/tools.js';
import { checkMigration, leftoversOf, migrate, migrated } from './support.js';

const LEGACY = `
//- src/lib.rs
#[macro_use]
mod macros;
pub mod disk;
//- src/macros.rs
macro_rules! kib { () => { 1024 } }
#[macro_export]
macro_rules! dozen { () => { 12 } }
//- src/disk.rs
pub const SIZE: u32 = kib!() * dozen!();
`;

function expectQuietBuild(directory: string) {
  expect(cargoCheck(directory)).toMatchObject({ passes: true, stderr: '' });
}

describe('--to pub', () => {
  test('writes what the path model accepts, and says that no compiler does', async () => {
    const crate = createCrate(LEGACY);
    expect((await migrate(crate, { to: 'pub' })).notices).toEqual([expect.stringContaining('no compiler')]);
    expect(crate.read('src/macros.rs')).toBe(
      'pub(crate) macro_rules! kib { () => { 1024 } }\npub macro_rules! dozen { () => { 12 } }\n',
    );
    expect((await lint({ cwd: crate.directory, model: 'path' })).results.flatMap(({ messages }) => messages)).toEqual(
      [],
    );
    expect((await migrate(crate, { to: 'pub' })).changes).toEqual([]);
  });

  test('followed by --to path gives what --to path gives', async () => {
    const [direct, roundabout] = [createCrate(LEGACY), createCrate(LEGACY)];
    await migrate(direct);
    await migrate(roundabout, { to: 'pub' });
    await migrate(roundabout);
    for (const name of direct.files.keys()) expect(roundabout.read(name)).toBe(direct.read(name));
  });

  test.each([
    ['{x, y}', '', ''],
    ['{x, y, _z as z}', ' _z as z;', '_z'],
    ['{_z as z, x, y}', ' _z as z;', '_z'],
    ['{_z as z, x, std::fmt, y}', ' {_z as z, std::fmt};', '_z'],
    ['{_z as z, std::fmt, {x, y}}', ' {_z as z, std::fmt};', '_z'],
  ])('takes several names out of `use %s`', (list, rest, helper) => {
    const module = (visibility: string, use: string) =>
      `mod m {\n${['x', 'y'].map(name => `    ${visibility}macro_rules! ${name} { () => {} }\n`).join('')}` +
      `${helper && `    macro_rules! ${helper} { () => {} }\n`}${use && `    pub(crate) use${use}\n`}}\nm::x!();\nm::y!();\n${helper && 'm::z!();\n'}`;
    return checkMigration(module('', ` ${list};`), module('pub(crate) ', rest), { to: 'pub' });
  });

  test('leaves an export whose `pub use` would publish a function too', async () => {
    const library = 'pub mod text {\n    pub fn pad() {}\n    #[macro_export] macro_rules! pad { () => {} }\n}\n';
    expect(await leftoversOf(library, { to: 'pub' })).toEqual(['3 pad! unproved']);
  });

  test.each([
    ['goes if no other crate can reach it', '', false],
    ['stays if a glob passes it on', 'pub mod prelude { pub use crate::units::*; }', true],
  ])('on the way back, the `pub use` in a private module %s', async (_, rest, stays) => {
    const crate = createCrate(`
mod units {
    pub macro_rules! kib { () => { 1024 } }
    mod tests { use super::*; const _: u32 = kib!(); }
}
pub use crate::units::kib;
${rest}`);
    await migrate(crate);
    expect(crate.read('src/lib.rs').includes('pub use kib;')).toBe(stays);
  });

  test('on the way back, the `use` of a deprecated macro draws no warning', () =>
    checkMigration(
      'pub mod units {\n    #[deprecated]\n    pub(crate) macro_rules! kib { () => {} }\n}\nunits::kib!();\n',
      'pub mod units {\n    #[deprecated]\n    macro_rules! kib { () => {} }\n    #[allow(deprecated)]\n    pub(crate) use kib;\n}\nunits::kib!();\n',
    ));

  test('a private module that shares its name with a public macro gets no `pub use`', () =>
    checkMigration(
      'mod ensure { pub macro_rules! ensure { () => {} } }\npub use crate::ensure::ensure;\n',
      'mod ensure { #[macro_export] macro_rules! ensure { () => {} } }\n',
    ));

  test.skipIf(lacks('cargo'))('--to path makes unordered, private and public definitions build', async () => {
    const crate = createCrate(`
//- src/lib.rs
pub const EARLY: u32 = late!() + units::warn!();
macro_rules! late { () => { 1 } }
pub(crate) macro_rules! shared { () => { 2 } }
pub mod units {
    use crate::shared;
    pub const TWO: u32 = shared!();
    pub macro_rules! kib { () => { 1024 } }
    pub(super) macro_rules! warn { () => { 3 } }
}
//- caller/src/lib.rs
const _: () = assert!(demo::units::kib!() == 1024);
`);
    expect((await migrate(crate)).leftovers).toEqual([]);
    expectQuietBuild(crate.path('caller/'));
  });
});

describe('--to macro-v', () => {
  test('puts the visibility in the attribute, and adds the dependency', () =>
    checkMigration(
      LEGACY,
      `
//- Cargo.toml
${manifest('demo')}
[dependencies]
macro-v = "0.1"
//- src/lib.rs
pub mod disk;
mod macros;
//- src/macros.rs
use macro_v::macro_v;

#[macro_v(pub(crate))]
macro_rules! kib { () => { 1024 } }
#[macro_export]
macro_rules! dozen { () => { 12 } }
//- src/disk.rs
use crate::dozen;
use crate::macros::kib;

pub const SIZE: u32 = kib!() * dozen!();
`,
      { to: 'macro-v' },
    ));

  test('a macro that only tests call keeps its gated `use`', async () => {
    const crate = createCrate('#[macro_use] mod m { macro_rules! a { () => {} } }\n#[cfg(test)] mod tests { a!(); }\n');
    await migrate(crate, { to: 'macro-v' });
    expect(crate.read('src/lib.rs')).toContain('#[cfg(test)] pub(crate) use a;');
    expect(crate.read('Cargo.toml')).not.toContain('macro-v');
  });

  test.each([
    [
      '[dependencies]\nlog = "1"\n# why\nserde = "1"\n',
      '[dependencies]\nlog = "1"\nmacro-v = "0.1"\n# why\nserde = "1"\n',
    ],
    ['[dependencies]\r\nlog = "1"\r\n\r\n[lib]\r\n', '[dependencies]\r\nlog = "1"\r\nmacro-v = "0.1"\r\n\r\n[lib]\r\n'],
    [
      '[dependencies.log]\nversion = "1"\n',
      '[dependencies.log]\nversion = "1"\n\n[dependencies.macro-v]\nversion = "0.1"\n',
    ],
    ['dependencies = { log = "1" }\n', undefined],
  ])('the dependency joins %j', (before, after) => {
    expect(withDependency(before, 'dependencies', 'macro-v', '0.1')).toBe(after);
  });
});

describe('--export', () => {
  test("hides the export, and shows it at its module's path", () =>
    checkMigration(
      'pub mod units {\n    /// Bytes.\n    macro_rules! kib { () => { 1024 } }\n    pub(crate) use kib;\n}\nconst A: u32 = units::kib!();\n',
      `
pub mod units {
    /// Bytes.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! __kib { () => { 1024 } }
    #[doc(inline)]
    pub use __kib as kib;
}
const A: u32 = units::kib!();
`,
      { export: ['kib'] },
    ));

  test.skipIf(lacks('cargo')).each([false, true])(
    'a caller can use the macro, its helpers and its items (migrated first: %s)',
    async isMigrated => {
      const crate = createCrate(`
//- src/lib.rs
#[macro_use]
mod units;
mod scale { pub(crate) const fn double(n: u32) -> u32 { n * 2 } }
pub mod disk { pub const SIZE: u32 = mib!(1, 2); }
//- src/units.rs
macro_rules! kib { ($n:expr) => { crate::scale::double($n) * 512 }; }
macro_rules! mib {
    ($n:expr) => { kib!($n) * 1024 };
    ($n:expr, $($more:expr),+) => { mib!($n) + mib!($($more),+) };
}
//- caller/src/lib.rs
const _: () = assert!(demo::units::mib!(1, 2) == demo::disk::SIZE);
`);
      if (isMigrated) await migrate(crate);
      const { leftovers, notices } = await migrate(crate, { export: ['units::mib'] });
      expect({ leftovers, notices }).toEqual({
        leftovers: [],
        notices: [expect.stringContaining('`crate::units` is public now')],
      });
      expectQuietBuild(crate.path('caller/'));
    },
  );

  test('a name that two modules define needs its path', async () => {
    const crate = createCrate('pub mod a { macro_rules! m { () => {} } }\npub mod b { macro_rules! m { () => {} } }\n');
    await expect(migrate(crate, { export: ['m'] })).rejects.toThrow('name one of crate::a::m, crate::b::m');
    expect((await migrate(crate, { export: ['a::m', 'b::m'] })).leftovers).toEqual([]);
    expect(crate.read('src/lib.rs')).toMatch(/pub use __m as m;[^]*pub use __m_2 as m;/);
  });

  test('a macro inside a function has no module to be public in', async () => {
    expect(await leftoversOf('fn f() { macro_rules! m { () => {} } }', { export: ['m'] })).toEqual(['1 m! no-path']);
  });
});

describe('--export and what it brings', () => {
  const crate = (item: string, imports: string, code: string) => `#[macro_use]
mod macros { macro_rules! unit { () => { Size(1) } } }
pub mod size { pub struct Size(pub u8); ${item} }
pub mod work {
    use crate::size::${imports};
    pub fn one() -> u8 { unit!().0 }
    ${code}
}`;
  const TRAIT = 'pub trait Twice { fn twice(&self) {} } impl Twice for u8 {}';

  test.each([
    ['goes with its last use', crate('', 'Size', ''), 'pub mod work {\n    pub fn one'],
    ['goes if it is a glob', crate(TRAIT, '*', ''), 'pub mod work {\n    pub fn one'],
    ['stays if the module names it', crate('', 'Size', 'pub fn f(_: Size) {}'), '{\n    use crate::size::Size;'],
    [
      'stays for a child',
      crate('', 'Size', 'pub mod a { pub fn f(_: super::Size) {} }'),
      '{\n    use crate::size::Size;',
    ],
    [
      'may be unused if only tests name it',
      crate('', 'Size', '#[cfg(test)] mod a { use super::*; fn f(_: Size) {} }'),
      '#[allow(unused_imports)]\n    use crate::size::Size;',
    ],
    [
      'may be unused if a trait may need it',
      crate(TRAIT, '*', 'pub fn f() { 1u8.twice() }'),
      '#[allow(unused_imports)]\n    use crate::size::*;',
    ],
  ])('an import that the body used %s', async (_, before, text) => {
    expect((await migrated(before, { export: ['unit'] }))['src/lib.rs']).toContain(text);
  });

  test('a hygiene finding that it does not repair is named', async () => {
    const { notices } = await migrate(
      createCrate(`//- Cargo.toml\n${manifest('demo')}[features]\nx = []\n//- src/lib.rs
macro_rules! m { () => { cfg!(feature = "x") } }
pub const X: bool = m!();`),
      { export: ['m'] },
    );
    expect(notices).toEqual([expect.stringContaining('a finding of caller-cfg at src/lib.rs:2')]);
  });
});

test.each([
  [2018, '($p:pat | $e:expr) => {}', '_ | 1', false],
  [2018, '($p:pat) => {}', '_', true],
  [2024, '($e:expr) => {}', 'const { 1 }', false],
  [2024, '($e:expr) => {}', '1', true],
])('in edition %i, macro-v and %s called with %s', async (edition, rule, input, takesAttribute) => {
  const text = `// edition: ${edition}\n#[macro_use] mod a { macro_rules! m { ${rule} } }\nm!(${input});`;
  const { 'src/lib.rs': after } = await migrated(text, { to: 'macro-v' });
  expect(after).toContain(takesAttribute ? '#[macro_v(pub(crate))]' : 'pub(crate) use m;');
});
