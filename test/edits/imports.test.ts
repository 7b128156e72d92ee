import { expect, test } from 'vitest';
import { changeImport } from '../../src/fixes/edits/import-leaves.js';
import { removeImport } from '../../src/fixes/edits/import-removal.js';
import { addImports, type NewImport } from '../../src/fixes/edits/imports.js';
import { setDeclaredVisibility } from '../../src/fixes/edits/visibility.js';
import { bodyOf } from '../../src/resolve/written.js';
import { edited } from './support.js';

const imported = (text: string, ...imports: (string | NewImport)[]) =>
  edited(text, crate =>
    addImports(
      bodyOf(crate.modules.at(-1)!)!,
      imports.map(each => (typeof each === 'string' ? { path: each } : each)),
      crate.target.edition,
    ),
  );

test.each([
  [
    'after inner docs and attributes',
    '//! Docs.\n#![no_std]\n\n/// F.\nfn f() {}\n',
    '//! Docs.\n#![no_std]\n\nuse crate::m;\n\n/// F.\nfn f() {}\n',
  ],
  ['above the comment of the first item', '// Why.\nfn f() {}\n', 'use crate::m;\n\n// Why.\nfn f() {}\n'],
  ['below a licence', '// Copyright X\nfn f() {}\n', '// Copyright X\n\nuse crate::m;\n\nfn f() {}\n'],
  ['after extern crates', 'extern crate alloc;\n\nfn f() {}\n', 'extern crate alloc;\n\nuse crate::m;\n\nfn f() {}\n'],
  ['in order', 'use crate::a;\nuse crate::z;\n', 'use crate::a;\nuse crate::m;\nuse crate::z;\n'],
  ['before types', 'use crate::A;\n', 'use crate::m;\nuse crate::A;\n'],
  [
    'in the paragraph of its kind',
    'use std::fmt;\n\nuse crate::a; // a\n',
    'use std::fmt;\n\nuse crate::a; // a\nuse crate::m;\n',
  ],
  ['in a new paragraph', 'use std::fmt;\n\nfn f() {}\n', 'use std::fmt;\n\nuse crate::m;\n\nfn f() {}\n'],
  ['into a list', 'use crate::{a, z};\n', 'use crate::{a, m, z};\n'],
  ['at the end of a list', 'use crate::{a, b};\n', 'use crate::{a, b, m};\n'],
  [
    'into a list with a name on each line',
    'use crate::{\n    a,\n    // z\n    z,\n};\n',
    'use crate::{\n    a,\n    m,\n    // z\n    z,\n};\n',
  ],
  [
    'not into a list under a cfg',
    '#[cfg(unix)]\nuse crate::{a, z};\n',
    'use crate::m;\n#[cfg(unix)]\nuse crate::{a, z};\n',
  ],
  ['not into a public list', 'pub use crate::{a, z};\n', 'use crate::m;\n\npub use crate::{a, z};\n'],
  [
    'with the line endings and tabs of the file',
    'mod a {\r\n\tfn f() {}\r\n}\r\n',
    'mod a {\r\n\tuse crate::m;\r\n\r\n\tfn f() {}\r\n}\r\n',
  ],
  ['on the line of a one-line module', 'mod a { fn f() {} }\n', 'mod a { use crate::m; fn f() {} }\n'],
  ['into an empty module', 'mod a {}\n', 'mod a {\n    use crate::m;\n}\n'],
  ['after a last line with no ending', 'use crate::a;', 'use crate::a;\nuse crate::m;'],
])('an import goes %s', async (_, before, after) => {
  expect(await imported(before, 'crate::m')).toBe(after);
});

test('edition 2024 sorts capitals first and numbers by value', async () => {
  expect(await imported('// edition: 2024\nuse crate::{A, m2, m16};\n', 'crate::m8')).toContain('{A, m2, m8, m16}');
});

test('imports with one prefix share an item unless their attributes differ', async () => {
  expect(
    await imported('fn f() {}\n', 'crate::b', { path: 'crate::t', attributes: ['#[cfg(test)]'] }, 'crate::a'),
  ).toBe('#[cfg(test)]\nuse crate::t;\nuse crate::{a, b};\n\nfn f() {}\n');
});

test('a list that would pass the line width is wrapped', async () => {
  const names = ['a', 'b', 'c'].map(letter => letter.repeat(40));
  expect(await imported('use crate::{y, z};\n', ...names.map(name => `crate::${name}`))).toBe(
    `use crate::{\n    ${names[0]}, ${names[1]},\n    ${names[2]}, y, z,\n};\n`,
  );
});

test("a module in a wrapper's input takes an import, and one in its transcriber does not", async () => {
  const wrapper = 'macro_rules! wrap { ($($i:item)*) => { mod own {} $(#[cfg(unix)] $i)* } }\n';
  const text = `${wrapper}wrap! {\n    mod a {\n        //! Docs.\n\n        fn f() {}\n    }\n}\n`;
  expect(await imported(text, 'crate::m')).toBe(text.replace('        fn', '        use crate::m;\n\n        fn'));
  expect(
    await edited(text, crate =>
      bodyOf(crate.modules[1]) ? addImports(bodyOf(crate.root)!, [{ path: 'a' }], 2021) : [],
    ),
  ).toBeUndefined();
});

test.each([
  ['use a::{b, c, d};\n', 'use a::{b, d};\n'],
  ['use a::{b, c};\n', 'use a::b;\n'],
  ['use a::{self, c};\n', 'use a::{self};\n'],
  ['use a::{b, x::{c}};\n', 'use a::b;\n'],
  ['use a::{\n    b, // b\n    c,\n};\n', 'use a::{\n    b, // b\n};\n'],
  ['use a::b;\n#[cfg(unix)]\nuse a::c;\n', 'use a::b;\n'],
])('the second name is removed from %j', async (before, after) => {
  expect(await edited(before, crate => removeImport(crate.imports[1]))).toBe(after);
});

test('a changed import keeps its rename and its attributes', async () => {
  expect(
    await edited('#[cfg(unix)]\nuse a::{b as c, d};\n', crate => changeImport(crate.imports[0], { path: 'x::b' })),
  ).toBe('#[cfg(unix)]\nuse a::d;\n#[cfg(unix)]\nuse x::b as c;\n');
});

test('a wider visibility covers only the name that needs it', async () => {
  const widen = (text: string) => edited(text, crate => setDeclaredVisibility(crate.imports[0], 'pub(crate)'));
  expect(await widen('pub(super) use a::b;\n')).toBe('pub(crate) use a::b;\n');
  expect(await widen('use a::{b, c, d};\n')).toBe('use a::{c, d};\npub(crate) use a::b;\n');
});
