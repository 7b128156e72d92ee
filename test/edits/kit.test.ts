import { describe, expect, test } from 'vitest';
import { exportInModule, exportMacro } from '../../src/fixes/kit/export.js';
import { givePath, outerItem } from '../../src/fixes/kit/give-path.js';
import { openPath, widen } from '../../src/fixes/kit/widen.js';
import type { Crate } from '../../src/resolve/crate.js';
import { intern } from '../../src/syntax/names.js';
import { definitionOf, edited, moduleOf } from './support.js';

const M = 'macro_rules! m { () => {} }';
const declared = (crate: Crate, name: string) => crate.root.declared(intern(name))[0];

describe('widen', () => {
  test.each([
    ['an item', 'fn f() {}', '#[doc(hidden)]\npub fn f() {}'],
    ['a restricted item', '/// Docs\npub(crate) fn f() {}', '/// Docs\n#[doc(hidden)]\npub fn f() {}'],
    ['an item that is hidden already', '#[doc(hidden)] fn f() {}', '#[doc(hidden)] pub fn f() {}'],
    [
      'one name of a list',
      'use core::mem::{drop as f, swap};\n',
      'use core::mem::swap;\n#[doc(hidden)]\npub use core::mem::drop as f;\n',
    ],
  ])('widens and hides %s', async (_, before, after) => {
    const text = await edited(before, crate => widen(declared(crate, 'f'), 'pub', { isHidden: true }));
    expect(text.trim()).toBe(after.trim());
  });

  test('opens only the modules that keep a viewer out', async () => {
    const before = 'mod a { mod b { pub mod c {} } mod d {} }';
    const open = (viewer?: string) =>
      edited(before, crate => openPath(moduleOf(crate, 'crate::a::b::c'), [moduleOf(crate, viewer ?? '')]));
    expect(await open('crate::a::d')).toBeUndefined();
    expect(await open('crate')).toContain('mod a { pub(crate) mod b { pub mod c {} } mod d {} }');
    expect(await open()).toContain('pub mod a { pub mod b { pub mod c {} } mod d {} }');
  });
});

describe('exportMacro', () => {
  const exported = (text: string) => edited(text, crate => exportMacro(crate.definitions, { isHidden: true }));

  test("takes the place of the root's import", async () => {
    expect(await exported(`mod a { ${M} pub(crate) use m; }\nuse a::m;\n`)).toBe(
      `mod a { #[doc(hidden)] #[macro_export] ${M} pub(crate) use m; }\n`,
    );
  });

  test('exports the variants that are not exported yet', async () => {
    const text = await exported(`#[cfg(unix)] #[macro_export] ${M}\n#[cfg(not(unix))] ${M}`);
    expect(text).toContain(`#[cfg(unix)] #[macro_export] ${M}\n#[cfg(not(unix))] #[doc(hidden)] #[macro_export] ${M}`);
  });

  test('takes along the variants that were not named', async () => {
    const text = await edited(`#[cfg(not(test))] ${M}\n#[cfg(test)] ${M}`, crate =>
      exportMacro([crate.definitions[0]]),
    );
    expect(text).toContain(`#[cfg(not(test))] #[macro_export] ${M}\n#[cfg(test)] #[macro_export] ${M}`);
  });

  test.each([
    ['two macros of one name that are compiled together', `mod a { ${M} } mod b { ${M} }`],
    ['a name that another export has', `mod a { ${M} } mod b { #[macro_export] ${M} }`],
    ["nightly's `macro`", 'macro m() {}'],
  ])('refuses %s', async (_, text) => expect(await exported(text)).toBeUndefined());

  test('shows an export under a hidden name in its module', async () => {
    const text = await edited(`pub mod a {\n    ${M}\n}`, crate =>
      exportInModule(definitionOf(crate, 'm'), intern('__m'), intern('m')),
    );
    expect(text).toContain(
      '#[macro_export]\n    macro_rules! __m { () => {} }\n    #[doc(inline)]\n    pub use __m as m;\n',
    );
  });
});

describe('givePath', () => {
  const given = (text: string, name?: string) =>
    edited(text, crate =>
      givePath(crate.definitions, { visibility: 'pub(crate)', name: name ? intern(name) : undefined }),
    );

  test('allows the import of a deprecated macro', async () => {
    expect(await given(`#[deprecated]\n${M}\n`)).toContain('#[allow(deprecated)]\npub(crate) use m;');
  });

  test('refuses a `use` that rustc would reject', async () => {
    expect(await given('macro_rules! warn { () => {} }', 'w')).toBeUndefined();
    expect(await given(`fn m() {}\n${M}`)).toBeUndefined();
    expect(await given(`fn m() {}\n${M}`, 'other')).toContain('use m as other;');
    expect(await given(`#[cfg(unix)] fn m() {}\n#[cfg(windows)] ${M}`)).toContain('use m;');
  });

  test('follows the call that makes the definition', async () => {
    const text = await edited(
      'macro_rules! make { ($n:ident) => { macro_rules! $n { () => {} } } }\nmake!(m);\n',
      crate => {
        const definition = definitionOf(crate, 'm');
        return givePath([definition], { visibility: 'pub(crate)', after: outerItem(definition) });
      },
    );
    expect(text).toContain('make!(m);\npub(crate) use m;\n');
  });
});
