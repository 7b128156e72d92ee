/** The engine, driven by a rule whose fixes each test scripts. */
import { chmodSync, lstatSync, renameSync, statSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { Edit, Fix } from '../../src/base/edit.js';
import { SourceFile, textOf, type Span } from '../../src/base/source-file.js';
import { applyEdits } from '../../src/engine/fixing/apply-edits.js';
import { fixProject, type FixOptions } from '../../src/engine/fixing/fix.js';
import { writeChanges } from '../../src/engine/fixing/write-files.js';
import { lintProject } from '../../src/engine/lint.js';
import { createRule, report } from '../../src/engine/rules/create-rule.js';
import { openCrate } from '../support/check.js';
import { createCrate, manifest, type Crate } from '../support/crate.js';

type Script = Record<string, (span: Span, files: readonly SourceFile[]) => Edit[]>;

const isWindows = process.platform === 'win32';
const to = (text: string) => (span: Span) => [{ span, text }];
const atStart = (file: SourceFile, text: string): Edit => ({ span: { file, start: 0, end: 0 }, text });

async function fix(crate: Crate, script: Script, options: Partial<FixOptions> & Partial<Pick<Fix, 'safety'>> = {}) {
  const rule = createRule({
    name: 'scripted',
    meta: {
      type: 'problem',
      docs: { description: 'Reports the calls that the script names', level: 'warn' },
      messages: { found: 'Found.' },
    },
    create: context => ({
      MacroCall({ span, analysis }) {
        const edits = script[textOf(span)]?.(span, analysis.files);
        if (edits)
          report(context, {
            span,
            messageId: 'found',
            fixes: () => [{ title: 'Edit', safety: options.safety ?? 'safe', edits }],
          });
      },
    }),
  });
  const project = await openCrate(crate, [rule]);
  // The built-in rules still guard, but bring no fixes of their own.
  const lint = (subject: typeof project) => lintProject({ ...subject, rules: [rule] });
  return fixProject(project, { allowsUnsafe: false, lint, ...options });
}

test('fixes repeat until none is left', async () => {
  const crate = createCrate('fn f() { todo!(); }');
  const outcome = await fix(crate, { todo: to('unimplemented'), unimplemented: to('panic') });
  expect(crate.read('src/lib.rs')).toBe('fn f() { panic!(); }');
  expect(outcome).toMatchObject({ fixedCount: 2, after: { findings: [] } });
});

test('fixes that undo each other end, and leave the file as it was', async () => {
  const crate = createCrate('fn f() { todo!(); }');
  expect((await fix(crate, { todo: to('panic'), panic: to('todo') })).changes).toEqual([]);
});

test('an unsafe fix needs leave', async () => {
  const crate = createCrate('fn f() { todo!(); }');
  expect((await fix(crate, { todo: to('panic') }, { safety: 'unsafe' })).changes).toEqual([]);
  expect((await fix(crate, { todo: to('panic') }, { safety: 'unsafe', allowsUnsafe: true })).changes).toHaveLength(1);
});

test('a fix that would cause an error is withheld, and the others are applied', async () => {
  const crate = createCrate('fn f() { todo!(); unreachable!(); todo!(); }');
  const { withheld } = await fix(crate, { todo: to('panic'), unreachable: to('absent') });
  expect(crate.read('src/lib.rs')).toBe('fn f() { panic!(); unreachable!(); panic!(); }');
  expect(withheld.map(finding => textOf(finding.span))).toEqual(['unreachable']);
});

test.each([
  ['its rule is off', '// flags: --rule undefined-macro=off\n//- src/lib.rs\nfn f() { todo!(); }'],
  ['a comment hides it', '// macroscope-disable-file undefined-macro\nfn f() { todo!(); }'],
  [
    'it is in another configuration',
    '// flags: --target x86_64-unknown-linux-gnu\n//- src/lib.rs\n#[cfg(unix)] macro_rules! m { () => {} }\nfn f() { todo!(); }',
  ],
])('the error that a fix would cause counts even when %s', async (_why, text) => {
  expect((await fix(createCrate(text), { todo: to('m') })).changes).toEqual([]);
});

test('a fix that unbalances a file is withheld', async () => {
  expect((await fix(createCrate('fn f() { todo!(); }'), { todo: to('{ panic') })).changes).toEqual([]);
});

test('different lines may be inserted at one place in one pass, but the same line only once', async () => {
  const crate = createCrate('\n\nfn f() {\n todo!();\n unreachable!();\n todo!();\n}');
  const importing = (line: string) => (span: Span) => [
    { span, text: 'panic' },
    ...(span.file.text.includes(line) ? [] : [atStart(span.file, line)]),
  ];
  await fix(crate, { todo: importing('use std::fmt;\n'), unreachable: importing('use std::io;\n') });
  expect(crate.read('src/lib.rs')).toBe(
    'use std::fmt;\nuse std::io;\n\nfn f() {\n panic!();\n panic!();\n panic!();\n}',
  );
});

test.skipIf(isWindows)('a byte-order mark, line endings, the mode and a symbolic link are kept', async () => {
  const crate = createCrate('');
  crate.write('src/lib.rs', '\uFEFF// é\r\nfn f() { todo!(); }');
  renameSync(crate.path('src/lib.rs'), crate.path('real.rs'));
  symlinkSync('../real.rs', crate.path('src/lib.rs'));
  chmodSync(crate.path('real.rs'), 0o775);
  await fix(crate, { todo: to('// why\npanic') });
  expect(crate.read('real.rs')).toBe('\uFEFF// é\r\nfn f() { // why\r\npanic!(); }');
  expect(statSync(crate.path('real.rs')).mode & 0o777).toBe(0o775);
  expect(lstatSync(crate.path('src/lib.rs')).isSymbolicLink()).toBe(true);
});

test('a line inserted between a carriage return and its line feed leaves both lines whole', () => {
  const file = new SourceFile('a.rs', 'a\r\nb\r\n');
  expect(applyEdits([{ span: { file, start: 2, end: 2 }, text: '\nnew' }])[0].after).toBe('a\r\nnew\r\nb\r\n');
});

const TWO_FILES = '//- src/lib.rs\nmod other;\nfn f() { todo!(); unreachable!(); }\n//- src/other.rs\n';
const ACROSS: Script = {
  todo: (span, files) => [
    { span, text: 'panic' },
    atStart(
      files.find(file => file.path.endsWith('other.rs'))!,
      '// edited\n',
    ),
  ],
  unreachable: to('panic'),
};

test('one fix may edit several files', async () => {
  const crate = createCrate(TWO_FILES);
  await fix(crate, ACROSS);
  expect([crate.read('src/lib.rs'), crate.read('src/other.rs')]).toEqual([
    'mod other;\nfn f() { panic!(); panic!(); }\n',
    '// edited\n',
  ]);
});

test('a file that changed meanwhile is skipped, along with the rest of each fix that needs it', async () => {
  const crate = createCrate(TWO_FILES);
  const { skipped } = await fix(crate, {
    ...ACROSS,
    panic() {
      crate.write('src/other.rs', '// typed by the user\n');
      return [];
    },
  });
  expect([...skipped]).toEqual([[crate.path('src/other.rs'), 'it changed while macroscope was running']]);
  expect([crate.read('src/lib.rs'), crate.read('src/other.rs')]).toEqual([
    'mod other;\nfn f() { todo!(); panic!(); }\n',
    '// typed by the user\n',
  ]);
});

test('a read-only file and an ignored file are left alone', async () => {
  const readOnly = createCrate(TWO_FILES);
  chmodSync(readOnly.path('src/other.rs'), 0o444);
  const ignored = createCrate(`${TWO_FILES}//- macroscope.toml\nignore = ["src/other.rs"]\n`);
  for (const crate of [readOnly, ignored]) {
    await fix(crate, ACROSS);
    expect([crate.read('src/lib.rs'), crate.read('src/other.rs')]).toEqual([
      'mod other;\nfn f() { todo!(); panic!(); }\n',
      '',
    ]);
  }
});

test("a dependency's source is never edited", async () => {
  const crate = createCrate(`
//- Cargo.toml
${manifest('demo')}[dependencies]
dep = { path = "../dep" }
//- src/lib.rs
fn f() { todo!(); }
//- ../dep/Cargo.toml
${manifest('dep')}
//- ../dep/src/lib.rs
`);
  const theirs = new SourceFile(crate.path('../dep/src/lib.rs'), '');
  expect(
    (await fix(crate, { todo: span => [{ span, text: 'panic' }, atStart(theirs, '// edited\n')] })).changes,
  ).toEqual([]);
});

test('when one write fails, the earlier ones are undone', () => {
  const crate = createCrate('old');
  const changes = ['src/lib.rs', 'no/such/folder.rs'].map(name => ({
    path: crate.path(name),
    before: 'old',
    after: 'new',
  }));
  expect(() => writeChanges(changes)).toThrow(/cannot write .*folder\.rs/);
  expect(crate.read('src/lib.rs')).toBe('old');
});
