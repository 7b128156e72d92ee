/** Files as editors, Windows and version control leave them. */
import { mkdirSync, renameSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LIMITS } from '../../src/base/limits.js';
import { relativePath } from '../../src/base/relative-path.js';
import { lintProject } from '../../src/engine/lint.js';
import { lint } from '../../src/index.js';
import { openCrate } from '../support/check.js';
import { createCrate, manifest, type Crate } from '../support/crate.js';

const FAULTY =
  '#[macro_use] mod early; first!();\nmod user;\n/// Late.\nmacro_rules! late { () => {} }\nfn f() { late!(); last!() }\n';
const CRATE = `//- src/lib.rs\n${FAULTY}//- src/early.rs\nmacro_rules! early { () => {} }\n//- src/user.rs\n  early!(); late!();\n`;
const CLEAN = [
  'src/lib.rs:1:25-30 undefined-macro',
  'src/lib.rs:5:19-23 undefined-macro',
  'src/user.rs:1:13-17 use-before-definition',
];
/** Making a symbolic link takes a privilege there. */
const isWindows = process.platform === 'win32';

async function messagesIn(cwd: string) {
  const { results } = await lint({ cwd });
  return results.flatMap(({ filePath, messages }) =>
    messages.map(message => ({ ...message, path: relativePath(cwd, filePath) })),
  );
}

async function placesIn(cwd: string): Promise<string[]> {
  return (await messagesIn(cwd)).map(
    ({ path, line, column, endColumn, ruleId }) => `${path}:${line}:${column}-${endColumn} ${ruleId}`,
  );
}

function rewritten(change: (text: string) => string): Crate {
  const crate = createCrate(CRATE);
  for (const name of ['Cargo.toml', ...crate.files.keys()]) crate.write(name, change(crate.read(name)));
  return crate;
}

test.each<[string, (text: string) => string]>([
  ['nothing', text => text],
  ['a byte-order mark', text => `\uFEFF${text}`],
  ['CRLF', text => text.replaceAll('\n', '\r\n')],
  ['tabs', text => text.replaceAll(' ', '\t')],
  ['a missing final newline', text => text.trimEnd()],
  ['all of them', text => `\uFEFF${text.trimEnd().replaceAll('\n', '\r\n').replaceAll(' ', '\t')}`],
])('%s changes no finding and no column', async (_, change) => {
  expect(await placesIn(rewritten(change).directory)).toEqual(CLEAN);
});

test.each(['', '\uFEFF'])('a shebang is no code, whatever is in it (%#)', async start => {
  const { directory } = createCrate(`${start}#!/usr/bin/env -S run "a!( \r\nmissing!();`);
  expect(await placesIn(directory)).toEqual(['src/lib.rs:2:1-8 undefined-macro']);
});

test('names may be any identifier in any normal form, and columns count UTF-16 units', async () => {
  const { directory } = createCrate('macro_rules! caf\u00e9 { () => {} }\n/* 🦀 */ cafe\u0301!(); 名前!();');
  expect(await placesIn(directory)).toEqual(['src/lib.rs:2:20-22 undefined-macro']);
});

test.each(['with space', 'größe 名前', 'a[b] (c) {d} #e %20'])('a package may lie in the folder `%s`', async name => {
  const crate = createCrate(CRATE);
  const moved = join(crate.directory, '..', name);
  renameSync(crate.directory, moved);
  expect(await placesIn(moved)).toEqual(CLEAN);
});

test('#[path] may name a file with spaces and any letters', async () => {
  const crate = createCrate('#[path = "mein ordner/größe.rs"] mod size;');
  crate.write('src/mein ordner/größe.rs', 'missing!();');
  expect(await placesIn(crate.directory)).toEqual(['src/mein ordner/größe.rs:1:1-8 undefined-macro']);
});

test.skipIf(isWindows).each(['src/user.rs', 'src', 'Cargo.toml', '.'])('%s may be a symbolic link', async name => {
  const crate = createCrate(CRATE);
  const elsewhere = join(crate.directory, '..', 'elsewhere');
  renameSync(crate.path(name), elsewhere);
  symlinkSync(elsewhere, crate.path(name));
  const withoutPath = (place: string) => place.slice(place.indexOf('.rs'));
  expect((await placesIn(crate.directory)).map(withoutPath)).toEqual(CLEAN.map(withoutPath));
});

test.skipIf(isWindows)('cycles of symbolic links end with a finding on the module', async () => {
  const crate = createCrate('//- src/lib.rs\nmod a;\nmod knot;\n//- src/a/mod.rs\nmod a;\n');
  symlinkSync('.', crate.path('src/a/a'));
  symlinkSync('knot.rs', crate.path('src/knot.rs'));
  symlinkSync('..', crate.path('src/up'));
  mkdirSync(crate.path('tests'));
  symlinkSync('.', crate.path('tests/again'));
  expect(await placesIn(crate.directory)).toEqual([
    'src/a/mod.rs:1:5-6 unresolved-module',
    'src/lib.rs:2:5-9 unresolved-module',
  ]);
});

test.each([
  [
    'dotted keys',
    'package.name = "demo"\npackage.edition = "2021"\nfeatures.default = []\nfeatures.a = ["b"]\nfeatures.b = []',
  ],
  ['inline tables', "package = { name = 'demo', edition = '2021' }\nfeatures = { a = ['b'], b = [] }"],
  [
    'quoted keys and comments',
    `# c\n[ "package" ] # c\n'name' = """demo"""\n"edition"="2021"\n[features]\n"a" = [\n  "\\u0062", # c\n]\nb=[]`,
  ],
  ['an inline table over several lines', `features = {\n  a = ["b"],\n  b = [],\n}\n${manifest('demo')}`],
])('Cargo.toml may be written with %s', async (_, text) => {
  const crate = createCrate('#[cfg(feature = "b")] macro_rules! m { () => {} }\n#[cfg(feature = "a")] m!();\nm!();');
  crate.write('Cargo.toml', text);
  expect(await placesIn(crate.directory)).toEqual(['src/lib.rs:3:1-2 cfg-gated-macro']);
});

const MACROS = '// größe\nmacro_rules! m { () => {} }\n';
const USER = '//- src/lib.rs\n#[macro_use] mod macros;\nm!();\n//- src/macros.rs\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-16', utf16(`\uFEFF${MACROS}`), /encoded as UTF-16/],
  ['big-endian UTF-16', utf16(`\uFEFF${MACROS}`).swap16(), /encoded as UTF-16/],
  ['UTF-16 with no byte-order mark', utf16(MACROS), /encoded as UTF-16/],
  ['Latin-1', Buffer.from(`\n${MACROS}`, 'latin1'), /not valid UTF-8 \(first on line 2\)/],
  ['conflict markers', `<<<<<<< HEAD\n${MACROS}=======\nfn f() { other!(\n>>>>>>> topic\n`, /merge-conflict markers/],
  [
    'conflict markers in a body',
    `fn f() {\r\n<<<<<<< HEAD\r\n a!() }\r\n||||||| base\r\n=======\r\n b!() }\r\n>>>>>>> it's\r\n${MACROS}`,
    /merge-conflict markers/,
  ],
])('a file with %s gets one finding, and the calls that need it none', async (_, content, message) => {
  const crate = createCrate(USER);
  crate.write('src/macros.rs', content);
  expect(await messagesIn(crate.directory)).toMatchObject([
    { path: 'src/macros.rs', ruleId: 'syntax-error', message: expect.stringMatching(message) as string },
  ]);
});

test('a file past the limit on size gets one finding', async () => {
  const crate = createCrate(USER);
  truncateSync(crate.path('src/macros.rs'), LIMITS.fileBytes + 1);
  expect((await messagesIn(crate.directory)).map(each => each.message)).toEqual([
    expect.stringContaining('limit of 64 MiB'),
  ]);
});

test('an unreadable file gets one finding', async () => {
  const crate = createCrate(USER);
  const project = await openCrate(crate);
  // Permissions would not stop a test that runs as root.
  const read = (path: string) => {
    if (path === crate.path('src/macros.rs')) throw Object.assign(new Error('denied'), { code: 'EACCES' });
    return project.fileSystem.read(path);
  };
  const { findings } = lintProject({ ...project, fileSystem: { ...project.fileSystem, read } });
  expect(findings.map(each => each.message)).toEqual([expect.stringContaining('cannot be read (EACCES)')]);
});

test.each([
  ['UTF-16', utf16(`\uFEFF${manifest('demo')}`), /Cargo\.toml.*UTF-16/],
  ['Latin-1', Buffer.from(`# größe\n${manifest('demo')}`, 'latin1'), /Cargo\.toml.*UTF-8/],
  ['conflict markers', `<<<<<<< HEAD\n${manifest('demo')}=======\n>>>>>>> topic\n`, /Cargo\.toml/],
])('a manifest with %s is refused by name', async (_, content, message) => {
  const crate = createCrate('');
  crate.write('Cargo.toml', content);
  await expect(lint({ cwd: crate.directory })).rejects.toThrow(message);
});
