/** What the server does for an edit, and what it spares itself. */
import { expect, test } from 'vitest';
import { manifest } from '../support/crate.js';
import { uriOf } from '../support/editor.js';
import { editCrate } from './support.js';

const EXPORT = '#[macro_export]\nmacro_rules! one { () => {}; }\n';

test('only the packages that have read a file are checked again, and none when its text is the same', async () => {
  const { editor, crate, lib, settled } = await editCrate(`
//- src/lib.rs
${EXPORT}
//- user/Cargo.toml
${manifest('user')}[dependencies]\ndemo = { path = ".." }
//- user/src/lib.rs
fn f() { demo::one!(); }
//- other/Cargo.toml
${manifest('other')}
//- other/src/lib.rs
`);
  const checked = async () => (await editor.settle()).packagesChecked;
  expect(await checked()).toBe(3);
  editor.type(crate.path('user/src/lib.rs'));
  crate.write('src/lib.rs', crate.read('src/lib.rs'));
  expect(await checked()).toBe(3);
  editor.type(crate.path('other/src/lib.rs'), 'fn f() {}');
  expect(await checked()).toBe(4);
  editor.type(lib, '');
  expect(await checked()).toBe(6);
  expect(await settled()).toEqual(['user/src/lib.rs:1 undefined-macro']);
});

test('a burst of edits is not checked one by one', async () => {
  const { editor, lib, settled } = await editCrate('');
  const calls = 'const _: u32 = line!();\n'.repeat(1000);
  for (let line = 1; line <= 100; line++) editor.type(lib, `${'\n'.repeat(line)}absent!();\n${calls}`);
  expect(await settled()).toEqual(['src/lib.rs:101 undefined-macro']);
  expect((await editor.settle()).packagesChecked).toBeLessThan(50);
  for (const { version, diagnostics } of editor.published.filter(each => each.diagnostics.length > 0))
    expect(diagnostics[0].range.start.line).toBe(version! - 1);
});

test('the edited file is answered first, and the other targets follow', async () => {
  const { editor, crate, lib, settled } = await editCrate(
    `//- src/lib.rs\n${EXPORT}//- tests/it.rs\nfn f() { demo::one!(); }\n`,
  );
  editor.published.length = 0;
  editor.type(lib, 'fn f() { absent!(); }');
  await editor.until(() => editor.published.length === 2);
  expect(editor.published.map(({ uri }) => uri)).toEqual([uriOf(lib), uriOf(crate.path('tests/it.rs'))]);
  expect(await settled()).toEqual(['src/lib.rs:1 undefined-macro', 'tests/it.rs:1 undefined-macro']);
  expect(editor.published).toHaveLength(2);
});

test('a finding that only another target shows does not come and go with each edit', async () => {
  const outer = '#[macro_export]\nmacro_rules! outer { () => { gated!(); }; }\n';
  const test = '#[cfg(unix)]\nmacro_rules! gated { () => {}; }\nfn f() { demo::outer!(); }\n';
  const { editor, lib, settled } = await editCrate(`//- src/lib.rs\n${outer}//- tests/it.rs\n${test}`);
  const found = await settled();
  expect(found).toContain('src/lib.rs:2 cfg-gated-macro');
  editor.type(lib, `${outer}\n`);
  expect(await settled()).toEqual(found);
  editor.published.length = 0;
  editor.type(lib, `${outer}\n\n`);
  expect(await settled()).toEqual(found);
  expect(editor.published).toHaveLength(1);
});

test('a worker that has grown is replaced, and the new one carries on from the unsaved text', async () => {
  const { editor, lib, settled } = await editCrate('//- src/lib.rs\nmod a;\n//- src/a.rs\nabsent!();\n', {
    initializationOptions: { maxMemoryGrowth: 4 },
  });
  editor.type(lib, '\nmod a;\n');
  expect((await editor.settle()).generation).toBe(1);
  editor.published.length = 0;
  editor.type(lib, `mod a;\nconst _: &str = "${'x'.repeat(4_000_000)}";\nother!();\n`);
  expect((await editor.settle()).generation).toBe(2);
  expect(await settled()).toEqual(['src/a.rs:1 undefined-macro', 'src/lib.rs:3 undefined-macro']);
  expect(editor.published).toHaveLength(1);
  editor.type(lib, '');
  expect(await settled()).toEqual([]);
});
