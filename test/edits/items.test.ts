import { expect, test } from 'vitest';
import { addAttributes, removeAttribute, replaceAttribute } from '../../src/fixes/edits/attributes.js';
import { moveBefore, removeItem } from '../../src/fixes/edits/items.js';
import { givePath } from '../../src/fixes/kit/give-path.js';
import { writtenItem } from '../../src/resolve/written.js';
import { definitionOf, edited, walk } from './support.js';

const M = 'macro_rules! m { () => {} }';
const WRAP = 'macro_rules! wrap { ($($i:item)*) => { $(#[cfg(unix)] $i)* } }\n';

test.each([
  ['/// A.\n#[macro_use]\nmod a {}\n', '/// A.\nmod a {}\n'],
  ['#[macro_use] mod a {}\n', 'mod a {}\n'],
  ['#[cfg(unix)] #[macro_use]\nmod a {}\n', '#[cfg(unix)]\nmod a {}\n'],
  ['#[macro_use] // why\nmod a {}\n', '// why\nmod a {}\n'],
  ['#[cfg_attr(unix, macro_use)]\r\nmod a {}\r\n', 'mod a {}\r\n'],
  ['#[cfg_attr(unix, macro_use, allow(x))]\nmod a {}\n', '#[cfg_attr(unix, allow(x))]\nmod a {}\n'],
  ['#[cfg_attr(unix, allow(x), cfg_attr(test, macro_use))]\nmod a {}\n', '#[cfg_attr(unix, allow(x))]\nmod a {}\n'],
  ['mod a {\n    #![macro_use]\n\n    fn f() {}\n}\n', 'mod a {\n    fn f() {}\n}\n'],
  [`${WRAP}wrap! {\n    #[macro_use]\n    mod a {}\n}\n`, `${WRAP}wrap! {\n    mod a {}\n}\n`],
])('an attribute is removed from %j', async (before, after) => {
  expect(await edited(before, ({ macroUses: [use] }) => removeAttribute(use.attribute, use.context))).toBe(after);
});

test('an attribute is replaced inside its cfg_attr', async () => {
  const after = await edited(
    '#[cfg_attr(unix, macro_use(a, b), allow(x))] extern crate alloc;',
    ({ macroUses: [use] }) => replaceAttribute(use.attribute, use.context, 'macro_use'),
  );
  expect(after).toBe('#[cfg_attr(unix, macro_use, allow(x))] extern crate alloc;');
});

test('an attribute is added below the docs', async () => {
  const after = await edited(`mod a {\n    /// M.\n    ${M}\n}\n`, crate =>
    addAttributes(writtenItem(crate.definitions[0])!, ['#[macro_export]']),
  );
  expect(after).toBe(`mod a {\n    /// M.\n    #[macro_export]\n    ${M}\n}\n`);
});

test.each([
  [`${M} // why\n`, `${M} // why\npub(crate) use m;\n`],
  [`#[cfg(unix)]\n#[allow(x)]\n${M}\n`, `#[cfg(unix)]\n#[allow(x)]\n${M}\n#[cfg(unix)]\npub(crate) use m;\n`],
  [`mod a { ${M} }\n`, `mod a { ${M} pub(crate) use m; }\n`],
  ['macro_rules! r#try (() => {});\n', 'macro_rules! r#try (() => {});\npub(crate) use r#try;\n'],
  [`${WRAP}wrap! {\n    ${M}\n}\n`, `${WRAP}wrap! {\n    ${M}\n    pub(crate) use m;\n}\n`],
])('an import follows the definition in %j', async (before, after) => {
  expect(await edited(before, crate => givePath(crate.definitions.slice(-1), { visibility: 'pub(crate)' }))).toBe(
    after,
  );
});

test('what a transcriber wrote is not an item to edit', async () => {
  const crate = await walk(`macro_rules! make { () => { ${M} } }\nmake!();\n`);
  expect(writtenItem(definitionOf(crate, 'm'))).toBeUndefined();
});

test('an item moves with its comments, and its string literals keep their text', async () => {
  const after = await edited(
    'macro_rules! first { () => {} }\n\nmod a {\n    fn f() {}\n\n    // Why.\n    /// M.\n    macro_rules! m {\n        () => { "a\n    b" };\n    } // end\n}\n',
    crate => moveBefore(writtenItem(definitionOf(crate, 'm'))!, writtenItem(definitionOf(crate, 'first'))!),
  );
  expect(after).toBe(
    '// Why.\n/// M.\nmacro_rules! m {\n    () => { "a\n    b" };\n} // end\n\nmacro_rules! first { () => {} }\n\nmod a {\n    fn f() {}\n}\n',
  );
});

test('a removed item leaves one blank line', async () => {
  const after = await edited(`fn a() {}\n\n// Why.\n${M}\n\nfn b() {}\n`, crate =>
    removeItem(writtenItem(crate.definitions[0])!),
  );
  expect(after).toBe('fn a() {}\n\nfn b() {}\n');
});
