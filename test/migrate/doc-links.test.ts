import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { linksIn } from '../../src/migrate/survey/markdown.js';
import { createCrate, manifest } from '../support/crate.js';
import { lacks } from '../support/tools.js';
import { migrate } from './support.js';

test.each([
  ['[`kib!`], [kib], [kib!()] and [macro@a::kib]', ['kib', 'kib', 'kib', 'a::kib']],
  ['[text](kib!), [text][kib] and [kib][]', ['kib', 'kib', 'kib']],
  ['[`kib!`] and [text][kib!]\n\n[`kib!`]: https://example.com\n[kib!]: dep::mib', ['dep::mib']],
  ['[text](https://example.com/kib) ![kib] `v[kib]` \\[kib] [two words]', []],
  ['```\nv[kib];\n```\n~~~~\n~~~\n[kib]\n~~~~\n[mib]', ['mib']],
  ['Code:\n\n    v[kib];\n\n- A list\n\n    [mib]', ['mib']],
])('the links of %j', (markdown, paths) => {
  expect(linksIn(markdown).map(({ segments }) => segments.join('::'))).toEqual(paths);
});

const CRATE = `//- Cargo.toml
${manifest('demo')}[dependencies]
dep = { path = "../dep" }
//- ../dep/Cargo.toml
${manifest('dep')}//- ../dep/src/lib.rs
#[macro_export] macro_rules! one { () => { 1 } }
#[macro_export] macro_rules! two { () => { 2 } }
pub mod two {}
//- README.md
Counts with [\`one!\`].
//- src/lib.rs
//! [\`one!\`], [one], [text](one!), [two] and [text][one!].
//!
//! [label]: two!
//!
//! \`\`\`
//! let one = 0; [1][one];
//! \`\`\`
#![deny(warnings)]
#![allow(rustdoc::private_intra_doc_links)]
#[macro_use]
extern crate dep;
#[macro_use]
mod macros {
    macro_rules! kib { () => { 1024 } }
    macro_rules! mib { () => { 1 } }
    pub const SIZE: u32 = mib!();
    /// Inherits [\`mib!\`].
    pub mod child {}
}
pub use macros::{child, SIZE};
pub mod calls {
    /// Served: [\`kib!\`] and [\`one!\`]. Shared: [two].
    pub const SIZE: u32 = kib!() + one!() + two!();
}
pub mod links {
    macro_rules! item { ($name:ident) => { /** Made for [\`one!\`]. */ pub struct $name; } }
    item!(Made);
    #[doc = "Only linked: [\`mib!\`]."]
    pub struct Linked;
}
pub mod readme {
    #[doc = include_str!("../README.md")]
    pub struct Readme;
}
`;

describe.each(['imports', 'path'] as const)('--to %s', to => {
  test('gives a link a target where no import serves it', async () => {
    const crate = createCrate(CRATE);
    expect((await migrate(crate, { to })).leftovers).toEqual([]);
    for (const text of [
      '//! [`one!`](dep::one), [one](dep::one!), [text](dep::one!), [two](dep::two!) and [text](dep::one).',
      '//! [label]: dep::two!',
      '[1][one];',
      'Inherits [`mib!`].',
      'Served: [`kib!`] and [`one!`]. Shared: [two](dep::two!).',
      'Made for [`one!`](dep::one).',
      'Only linked: [`mib!`](crate::macros::mib).',
      '#[cfg(doc)]\n    pub(crate) use mib;',
      'pub mod readme {\n    #[cfg(doc)]\n    use dep::one;',
    ])
      expect(crate.read('src/lib.rs')).toContain(text);
    expect((await migrate(crate, { to })).changes).toEqual([]);
  });
});

test.skipIf(lacks('cargo'))(
  'rustdoc and rustc have no warning for those targets',
  async () => {
    const crate = createCrate(CRATE);
    await migrate(crate, {});
    for (const words of [['check'], ['doc', '--no-deps', '--document-private-items']]) {
      const run = spawnSync('cargo', [...words, '--offline', '--quiet'], { cwd: crate.directory, encoding: 'utf8' });
      expect(run.stderr).toBe('');
    }
  },
  120_000,
);

test('a link follows its macro through a rename and an export', async () => {
  const shadowed = createCrate(
    'macro_rules! m { () => {} }\nmod a { m!(); /** [`m!`] */ struct A; }\nmacro_rules! m { () => {} }\nmod b { m!(); }',
  );
  await migrate(shadowed);
  expect(shadowed.read('src/lib.rs')).toContain('[`m!`](m_2)');

  const exported = createCrate(
    'pub mod a { macro_rules! m { () => {} } m!(); pub mod b { /** [`m!`] */ pub struct B; } }',
  );
  expect((await migrate(exported, { export: ['m'] })).leftovers).toEqual([]);
  expect(exported.read('src/lib.rs')).toContain('#[macro_export] macro_rules! m {');
});

test("a link to one of `alloc`'s macros is served by the import, or gets a target", async () => {
  const crate = createCrate(`#![no_std]
#[macro_use]
extern crate alloc;
/// [\`format!\`], [format]
pub mod a {
    /// [format]
    pub fn f() { format!(""); }
}`);
  expect((await migrate(crate, {})).leftovers).toEqual([]);
  expect(crate.read('src/lib.rs')).toContain('    use alloc::format;');
  expect(crate.read('src/lib.rs')).toMatch(/\[`format!`\]\(alloc::format!?\), \[format\]\(alloc::format!\)/);
});
