import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import type { Hover, Location, MarkupContent } from 'vscode-languageserver';
import { runCli } from '../support/cli.js';
import { manifest } from '../support/crate.js';
import { uriOf } from '../support/editor.js';
import { editCrate } from './support.js';

const TWO_MODULES = `
//- src/lib.rs
mod units;
pub fn size() -> u32 { kib!(4) }
//- src/units.rs
macro_rules! kib { ($n:expr) => { $n * 1024 }; }
`;

describe('quick fixes', () => {
  test.each(['\n', '\r\n'])('reach across files, and do what --fix does, with %j', async ending => {
    const { editor, crate, lib, settled } = await editCrate(TWO_MODULES);
    const names = ['src/lib.rs', 'src/units.rs'];
    editor.close(lib);
    for (const name of names) crate.write(name, crate.read(name).replaceAll('\n', ending));
    editor.type(lib);
    await settled();
    const [best] = await editor.actionsAt(lib, 'kib!');
    expect(best).toMatchObject({ kind: 'quickfix', isPreferred: true, diagnostics: [{ code: 'macro-not-in-scope' }] });
    expect(Object.keys(best.edit!.changes!)).toHaveLength(2);
    editor.apply(best.edit);
    expect(await settled()).toEqual([]);
    await runCli(crate.directory, ['--fix']);
    for (const name of names) expect(editor.textOf(crate.path(name))).toBe(crate.read(name));
  });

  test('edit Cargo.toml, and its unsaved text counts', async () => {
    const { editor, crate, settled } = await editCrate(`
//- Cargo.toml
${manifest('demo')}[features]\nred = []
//- src/lib.rs
#[cfg(feature = "red")]
#[macro_export]
macro_rules! red { () => {}; }
//- examples/show.rs
fn main() { demo::red!(); }
`);
    const example = crate.path('examples/show.rs');
    editor.type(example);
    expect(await settled()).toEqual(['examples/show.rs:1 cfg-gated-macro']);
    editor.apply((await editor.actionsAt(example, 'red'))[0].edit);
    expect(editor.textOf(crate.path('Cargo.toml'))).toContain('required-features = ["red"]');
    expect(await settled()).toEqual([]);
  });

  test('carry versions where the client checks them, and are not offered for text that has changed', async () => {
    const capabilities = { workspace: { workspaceEdit: { documentChanges: true } } };
    const { editor, crate, lib } = await editCrate(TWO_MODULES, { capabilities });
    const [best] = await editor.actionsAt(lib, 'kib!');
    const versions = best.edit!.documentChanges!.map(change => 'textDocument' in change && change.textDocument);
    expect(versions).toContainEqual({ uri: uriOf(lib), version: 1 });
    expect(versions).toContainEqual({ uri: uriOf(crate.path('src/units.rs')), version: null });
    crate.write('src/units.rs', `// moved\n${crate.read('src/units.rs')}`);
    expect(await editor.actionsAt(lib, 'kib!')).not.toContainEqual(best);
  });

  test('can silence a finding, but not from inside a string', async () => {
    const { editor, lib, settled } = await editCrate('fn f() {\n    absent!();\n    ("a\nb", other!());\n}\n');
    expect(await editor.actionsAt(lib, 'other!')).toEqual([]);
    expect(await editor.actionsAt(lib, 'fn f')).toEqual([]);
    editor.apply((await editor.actionsAt(lib, 'absent!')).at(-1)!.edit);
    expect(editor.textOf(lib)).toContain('\n    // macroscope-disable-next-line undefined-macro\n    absent!();');
    expect(await settled()).toEqual(['src/lib.rs:5 undefined-macro']);
  });

  test('are applied all at once as source.fixAll', async () => {
    const { editor, crate, lib, settled } = await editCrate(
      '#[macro_export]\nmacro_rules! both {\n    () => {\n        crate::a();\n\n        crate::b();\n    };\n}\npub fn a() {}\npub fn b() {}\n',
    );
    const actions = await editor.actionsAt(lib, 'pub', ['source.fixAll']);
    expect(actions).toMatchObject([{ kind: 'source.fixAll.macroscope' }]);
    editor.apply(actions[0].edit);
    expect(await settled()).toEqual([]);
    expect(await editor.actionsAt(lib, 'pub', ['source'])).toEqual([]);
    await runCli(crate.directory, ['--fix']);
    expect(editor.textOf(lib)).toBe(crate.read('src/lib.rs'));
  });
});

const GATED = `
//- Cargo.toml
${manifest('demo')}[features]\nnet = []\n[dependencies]\ndep = { path = "../dep" }
//- src/lib.rs
#[cfg(unix)]
macro_rules! open { () => {}; }
#[cfg(not(unix))]
macro_rules! open { () => {}; }
macro_rules! cfg_net { ($($item:item)*) => { $(#[cfg(feature = "net")] $item)* }; }
cfg_net! {
    mod net;
    fn dial() { open!(); }
}
fn plain() { dep::shout!(); println!(); late!(); }
macro_rules! late { () => {}; }
#[cfg(all(unix, windows))]
fn never() {}
fn user() { dial(); plain(); }
//- src/net.rs
fn listen() {
    #[cfg(windows)]
    let socket = 1;
}
//- tests/it.rs
//- ../dep/Cargo.toml
${manifest('dep')}
//- ../dep/src/lib.rs
#[macro_export]
macro_rules! shout { () => {}; }
`;

test('hover says what explain does of a name, and under which cfg any other word is compiled', async () => {
  const { editor, crate, lib } = await editCrate(GATED);
  const hover = async (snippet: string, path = lib) =>
    ((await editor.askAt<Hover | null>('hover', path, snippet))?.contents as MarkupContent | undefined)?.value;
  for (const [snippet, place] of [
    ['open!', '8:17'],
    ['open {', '2:14'],
  ]) {
    const { stdout } = await runCli(crate.directory, ['explain', `src/lib.rs:${place}`]);
    expect(await hover(snippet)).toContain(stdout.split('\nUnder each model')[0]);
  }
  expect(await hover('open!')).toContain('compiled under cfg(feature = "net")');
  expect(await hover('dial')).toBe('Compiled under `cfg(feature = "net")`.');
  expect(await hover('dial();')).toContain('The name exists under cfg(feature = "net")');
  expect(await hover('plain();')).toBeUndefined();
  expect(await hover('never')).toBe('Compiled under no configuration.');
  expect(await hover('plain')).toBeUndefined();

  const net = crate.path('src/net.rs');
  editor.type(net);
  expect(await hover('socket', net)).toMatch(/^Compiled under `cfg\(all\((?=.*windows)(?=.*"net")/);
  editor.type(lib, 'mod net;\n');
  expect(await hover('socket', net)).toBe('Compiled under `cfg(windows)`.');
});

test("a call leads to its definitions in every configuration, a dependency's too", async () => {
  const { editor, crate, lib } = await editCrate(GATED);
  const definitions = async (snippet: string) =>
    (await editor.askAt<Location[]>('definition', lib, snippet))
      .map(({ uri, range }) => `${relative(crate.directory, fileURLToPath(uri))}:${range.start.line + 1}`)
      .map(place => place.replaceAll('\\', '/'))
      .sort();
  expect(await definitions('open!')).toEqual(['src/lib.rs:2', 'src/lib.rs:4']);
  expect(await definitions('shout!')).toEqual(['../dep/src/lib.rs:2']);
  expect(await definitions('late!')).toEqual(['src/lib.rs:11']);
  expect(await definitions('println!')).toEqual([]);
  expect(await definitions('plain')).toEqual([]);
});
