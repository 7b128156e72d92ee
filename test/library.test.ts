import { expect, test } from 'vitest';
import * as library from '../src/index.js';
import { runCli } from './support/cli.js';
import { createCrate, manifest } from './support/crate.js';

const { analyse, createRule, InputError, lint } = library;

const CRATE = `
//- Cargo.toml
${manifest('demo')}[features]
fast = []
//- src/lib.rs
#[cfg(feature = "fast")]
#[macro_export]
macro_rules! speed { () => { 2 } }
#[cfg(not(feature = "fast"))]
macro_rules! speed { () => { 1 } }
pub fn f() { speed!(); dbg!(); absent!(); }
`;

const noDbg = createRule({
  name: 'no-dbg',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow `dbg!`', level: 'warn' },
    messages: { found: 'Found `{{name}}`.' },
  },
  create: context => ({
    MacroCall({ name, span }) {
      const fix = { title: 'Print a line', safety: 'unsafe', edits: [{ span, text: 'println' }] } as const;
      if (name === 'dbg') context.report({ span, messageId: 'found', data: { name }, fix });
    },
    MacroDefinition({ name, span, isExported }) {
      if (isExported) context.report({ span, messageId: 'found', data: { name }, help: 'Keep it private.' });
    },
  }),
});

const messagesOf = ({ results }: library.LintReport) => results.flatMap(result => result.messages);

test('the exports are few', () => {
  expect(Object.keys(library).sort()).toEqual(['InputError', 'analyse', 'createRule', 'lint', 'planMigration']);
});

test('lint returns what --format json prints', async () => {
  const { directory: cwd } = createCrate(CRATE);
  const report = await lint({ cwd });
  expect(report).toEqual({
    results: JSON.parse((await runCli(cwd, ['--format=json'])).stdout),
    changes: [],
    notices: [],
  });
  expect(messagesOf(report)).toMatchObject([{ ruleId: 'undefined-macro', line: 6 }]);
});

test('an overlay stands in for the disk, and may add a file', async () => {
  const crate = createCrate(CRATE);
  const { results } = await lint({
    cwd: crate.directory,
    overlay: { 'src/lib.rs': 'mod new;', 'src/new.rs': 'absent!();' },
  });
  expect(results).toMatchObject([{ errorCount: 0 }, { filePath: crate.path('src/new.rs'), errorCount: 1 }]);
});

test('a custom rule is refused unless `createRule` made it, and outside our language', async () => {
  const customRules = [{ name: 'plain', create: () => ({}) }];
  await expect(lint({ cwd: createCrate(CRATE).directory, customRules })).rejects.toThrow('not made by `createRule`');
  expect(() => noDbg.create({ sourceCode: {} })).toThrow('runs only on the language `macroscope/rust`');
});

test('a custom rule is configured and fixed like any other, and nothing is written', async () => {
  const crate = createCrate(CRATE);
  const options = {
    cwd: crate.directory,
    customRules: [noDbg],
    rules: { 'no-dbg': 'error', 'undefined-macro': 'off' },
  } as const;
  expect(messagesOf(await lint(options))).toMatchObject([
    { severity: 2, line: 3, message: 'Found `speed`. Keep it private.' },
    { severity: 2, line: 6, message: 'Found `dbg`.' },
  ]);
  const original = crate.read('src/lib.rs');
  expect((await lint({ ...options, fix: 'safe' })).changes).toEqual([]);
  expect((await lint({ ...options, fix: 'unsafe' })).changes).toEqual([
    { filePath: crate.path('src/lib.rs'), output: original.replace('dbg', 'println') },
  ]);
  expect(crate.read('src/lib.rs')).toBe(original);
});

test('analyse returns plain data: what is defined, and what each call means', async () => {
  const crate = createCrate(CRATE);
  const filePath = crate.path('src/lib.rs');
  const [fast, slow] = [3, 5].map(line => ({ filePath, line, column: 14 }));
  const report = await analyse({ cwd: crate.directory });
  expect(JSON.parse(JSON.stringify(report))).toStrictEqual(report);
  expect(report.packages).toEqual([
    {
      name: 'demo',
      files: [filePath],
      definitions: [
        { name: 'speed', ...fast, isExported: true },
        { name: 'speed', ...slow, isExported: false },
      ],
      calls: [
        {
          name: 'speed',
          filePath,
          line: 6,
          column: 14,
          status: 'resolved',
          definitions: expect.arrayContaining([fast, slow]),
        },
        { name: 'dbg', filePath, line: 6, column: 24, status: 'resolved', definitions: [] },
        { name: 'absent', filePath, line: 6, column: 32, status: 'unresolved', definitions: [] },
      ],
    },
  ]);
});

test('a file in no crate is a notice', async () => {
  const { directory: cwd } = createCrate('//- src/lib.rs\n//- src/stray.rs\n');
  expect((await lint({ cwd, paths: ['src/stray.rs'] })).notices).toEqual([
    expect.stringContaining('belongs to no crate'),
  ]);
});

test.each([
  [{ paths: ['missing'] }, 'no such file'],
  [{ rules: { 'unused-macros': 'off' } }, 'the nearest is `unused-macro`'],
  [{ model: 'rust' }, '`model` must be one of'],
  [{ features: ['fats'] }, 'the nearest is `fast`'],
  [{ customRules: [noDbg, noDbg] }, 'two rules are named `no-dbg`'],
])('%j is an InputError', async (options, message) => {
  const error = await lint({ cwd: createCrate(CRATE).directory, ...(options as library.LintOptions) }).catch(
    cause => cause,
  );
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});
