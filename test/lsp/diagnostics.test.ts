import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pathOf, uriOf as uriOfPath } from '../../src/lsp/uris.js';
import { runCli } from '../support/cli.js';
import { createCrate, manifest, temporaryDirectory } from '../support/crate.js';
import { uriOf } from '../support/editor.js';
import { commandMessages, diagnosticsAsMessages, editCrate, shownIn, startEditor } from './support.js';

const MISSING = 'fn f() { absent!(); }\n';
const DEFINITION = 'macro_rules! absent { () => {}; }\n';

test('unsaved text is checked, in every file that it bears on, until it is discarded', async () => {
  const { editor, lib, crate, settled } = await editCrate(
    `//- src/lib.rs\n${DEFINITION}mod a;\n//- src/a.rs\n${MISSING}`,
  );
  expect(await settled()).toEqual([]);
  editor.type(lib, 'mod a;\nmod b;\n');
  expect(await settled()).toEqual(['src/a.rs:1 undefined-macro', 'src/lib.rs:2 unresolved-module']);
  editor.type(crate.path('src/b.rs'), '// never saved\n');
  expect(await settled()).toEqual(['src/a.rs:1 undefined-macro']);
  editor.close(lib);
  expect(await settled()).toEqual([]);
});

test('places count UTF-16 units, in files with CRLF and a byte-order mark, as the command does', async () => {
  const { editor, crate, lib, settled } = await editCrate('');
  const text = `/* 🦀é */ ${MISSING}/* 🦀 */ ${DEFINITION}`.replaceAll('\n', '\r\n');
  crate.write('src/lib.rs', `\uFEFF${text}`);
  editor.type(lib, text);
  await settled();
  expect(diagnosticsAsMessages(editor)).toEqual(await commandMessages(crate.directory));
  expect(diagnosticsAsMessages(editor)[0]).toMatchObject({ column: 20, related: [{ line: 2, column: 23 }] });

  editor.type(lib, `\uFEFF${text}`);
  await settled();
  expect(diagnosticsAsMessages(editor)[0]).toMatchObject({ column: 21, related: [{ line: 2, column: 23 }] });
});

test('an edit may be a range', async () => {
  const { editor, lib, settled } = await editCrate(`/* 🦀 */ ${MISSING}`);
  const range = { start: { line: 0, character: 18 }, end: { line: 0, character: 24 } };
  const textDocument = { uri: uriOf(lib), version: 2 };
  editor.notify('textDocument/didChange', { textDocument, contentChanges: [{ range, text: 'println' }] });
  expect(await settled()).toEqual([]);
});

test('flags and the baseline apply as they do to the command, and a new baseline is followed', async () => {
  const crate = createCrate(`${MISSING}fn g() { other!(); }\n`);
  const update = () => runCli(crate.directory, ['--baseline=known.json', '--update-baseline']);
  await update();
  const args = ['--baseline=known.json', '--rule=undefined-macro=warn'];
  const editor = await startEditor({ folders: [crate.directory], args });
  crate.write('src/lib.rs', `${crate.read('src/lib.rs')}fn h() { third!(); }\n`);
  await editor.settle();
  expect(diagnosticsAsMessages(editor)).toMatchObject([{ line: 3, severity: 1 }]);
  await update();
  await editor.settle();
  expect(diagnosticsAsMessages(editor)).toEqual([]);
});

test('the config may name a baseline and the focused preset', async () => {
  const gated = '#[cfg(unix)]\nmacro_rules! m { () => {}; }\n#[test]\nfn t() { m!(); }\n';
  const { editor, crate, lib, settled } = await editCrate(MISSING + gated);
  expect(await settled()).toEqual(['src/lib.rs:1 undefined-macro', 'src/lib.rs:5 cfg-gated-macro']);
  crate.write('macroscope.toml', 'preset = "focused"\nbaseline = "known.json"\n');
  await runCli(crate.directory, ['--update-baseline']);
  editor.type(lib, `fn g() { other!(); }\n${MISSING}${gated}`);
  expect(await settled()).toEqual(['src/lib.rs:1 undefined-macro']);
});

test('a flag that has no meaning for the server is refused', async () => {
  const { status, stderr } = await runCli(temporaryDirectory(), ['--lsp', '--fix']);
  expect([status, stderr]).toEqual([2, 'error: --lsp cannot be combined with --fix\n']);
});

describe('changes on disk', () => {
  test('are noticed for a client that cannot watch files', async () => {
    const { editor, crate, shown } = await editCrate(MISSING);
    crate.write('macroscope.toml', '[rules]\nundefined-macro = "off"\n');
    await editor.until(() => shown().length === 0);
    crate.write('nested/Cargo.toml', manifest('nested'));
    crate.write('nested/src/lib.rs', 'mod gone;\n');
    await editor.until(() => shown().includes('nested/src/lib.rs:1 unresolved-module'));
    expect(editor.received).toEqual([]);
    crate.write('macroscope.toml', 'ignore = ["**"]\n');
    await editor.until(() => shown().length === 0);
  });

  test('are asked for from a client that can', async () => {
    const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
    const { editor, crate, shown } = await editCrate(`//- src/lib.rs\nmod a;\n//- src/a.rs\n${MISSING}`, {
      capabilities,
    });
    expect(JSON.stringify(editor.received)).toContain('**/Cargo.lock');
    rmSync(crate.path('src/a.rs'));
    editor.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: uriOf(crate.path('src/a.rs')), type: 3 }] });
    await editor.until(() => shown().join() === 'src/lib.rs:1 unresolved-module');
  });
});

test.each([
  ['Cargo.toml', `${manifest('demo')}[dependencies\n`, 'Cargo.toml:5 refused'],
  ['macroscope.toml', '\n[rules]\nundefined-macr = "off"\n', 'macroscope.toml:3 refused'],
])('a broken %s gets a diagnostic, and checking goes on', async (name, text, refusal) => {
  const { editor, crate, lib, settled } = await editCrate('');
  editor.type(crate.path(name), text);
  expect(await settled()).toEqual([refusal]);
  editor.type(lib, MISSING);
  expect(await settled()).toEqual([refusal, 'src/lib.rs:1 undefined-macro']);
  editor.close(crate.path(name));
  expect(await settled()).toEqual(['src/lib.rs:1 undefined-macro']);
});

test('a manifest that cannot be read from the start is said once, and may be mended', async () => {
  const crate = createCrate(MISSING);
  crate.write('Cargo.toml', Buffer.from(`\uFEFF${manifest('demo')}`, 'utf16le'));
  const editor = await startEditor({ folders: [crate.directory] });
  for (const text of ['fn f( {', MISSING]) {
    editor.type(crate.path('src/lib.rs'), text);
    await editor.settle();
  }
  expect(editor.received.filter(([method]) => method === 'window/showMessage')).toEqual([
    ['window/showMessage', { type: 2, message: expect.stringMatching(/Cargo.toml: .*UTF-16/) }],
  ]);
  crate.write('Cargo.toml', manifest('demo'));
  await editor.settle();
  expect(shownIn(editor, crate.directory)).toEqual(['src/lib.rs:1 undefined-macro']);
});

test('workspace folders come and go, and may nest or hold no Rust', async () => {
  const [first, second] = [createCrate(MISSING), createCrate(`//\n${MISSING}`)];
  const folders = [first.directory, first.path('src'), temporaryDirectory()];
  const editor = await startEditor({ folders, capabilities: { workspace: { workspaceFolders: true } } });
  await editor.settle();
  expect(shownIn(editor, first.directory)).toEqual(['src/lib.rs:1 undefined-macro']);
  const named = (name: string) => ({ name, uri: uriOf(name) });
  const event = { added: [named(second.directory)], removed: folders.map(named) };
  editor.notify('workspace/didChangeWorkspaceFolders', { event });
  await editor.settle();
  expect(shownIn(editor, second.directory)).toEqual(['src/lib.rs:2 undefined-macro']);
  expect(editor.received.map(([method]) => method)).not.toContain('window/showMessage');
});

test("a file outside the folders brings in its package, unless it has none or is a dependency's", async () => {
  const crate = createCrate(`//- src/lib.rs\n${MISSING}//- ../loose.rs\n${MISSING}`);
  const download = '../registry/src/index/dep-1.0.0';
  crate.write(`${download}/Cargo.toml`, manifest('dep'));
  crate.write(`${download}/src/lib.rs`, MISSING);
  const editor = await startEditor({});
  for (const name of ['src/lib.rs', '../loose.rs', `${download}/src/lib.rs`]) editor.type(crate.path(name));
  const textDocument = { uri: 'untitled:Untitled-1', languageId: 'rust', version: 1, text: MISSING };
  editor.notify('textDocument/didOpen', { textDocument });
  await editor.settle();
  expect(shownIn(editor, crate.directory)).toEqual(['src/lib.rs:1 undefined-macro']);
  editor.close(crate.path('src/lib.rs'));
  await editor.settle();
  expect(shownIn(editor, crate.directory)).toEqual([]);
});

test.skipIf(process.platform === 'win32')('a file may be opened under another name than its folder', async () => {
  const crate = createCrate('');
  const link = join(temporaryDirectory(), 'link');
  symlinkSync(crate.directory, link);
  for (const [folder, home] of [
    [link, crate.directory],
    [crate.directory, link],
  ]) {
    const editor = await startEditor({ folders: [folder] });
    editor.type(join(home, 'src/lib.rs'), MISSING);
    await editor.settle();
    expect(shownIn(editor, home)).toEqual(['src/lib.rs:1 undefined-macro']);
    expect(await editor.askAt('hover', join(home, 'src/lib.rs'), 'absent')).not.toBeNull();
  }
});

test("Windows URIs, in each editor's spelling", () => {
  for (const uri of ['file:///c%3A/my%20crate/src/lib.rs', 'file:///C:/my%20crate/src/lib.rs'])
    expect(pathOf(uri, true)).toBe('C:\\my crate\\src\\lib.rs');
  expect(pathOf('file:///c%3A/demo/', true)).toBe('C:\\demo');
  expect(pathOf('file://server/share/lib.rs', true)).toBe('\\\\server\\share\\lib.rs');
  expect(uriOfPath('C:\\my crate\\#1\\lib.rs', true)).toBe('file:///C:/my%20crate/%231/lib.rs');
  expect(pathOf('git:/c%3A/demo/src/lib.rs?ref', true)).toBeUndefined();
});

test('an open file is reported on under the spelling that the editor gave it', async () => {
  const crate = createCrate(MISSING);
  const editor = await startEditor({ folders: [crate.directory] });
  await editor.settle();
  const uri = uriOf(crate.path('src/lib.rs')).replace(/lib.rs$/, '%6Cib.rs');
  editor.notify('textDocument/didOpen', { textDocument: { uri, languageId: 'rust', version: 7, text: MISSING } });
  await editor.settle();
  expect(editor.published.at(-1)).toMatchObject({ uri, version: 7, diagnostics: [{ code: 'undefined-macro' }] });
});
