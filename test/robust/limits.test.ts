import { expect, test } from 'vitest';
import { relativePath } from '../../src/base/relative-path.js';
import { ALWAYS } from '../../src/cfg/bdd.js';
import { lint } from '../../src/index.js';
import { bind } from '../../src/resolve/bindings.js';
import { EXTERNAL_ITEM } from '../../src/resolve/externs/std.js';
import { AnswerTable, createCell } from '../../src/resolve/lookup/tabling.js';
import { runCli } from '../support/cli.js';
import { createCrate } from '../support/crate.js';
import { dependency, withManifest } from '../support/findings.js';
import { isFuzzing } from '../support/seeds.js';
import { EXTREME_INPUTS } from './extreme-inputs.js';

const inputs = EXTREME_INPUTS.filter(input => isFuzzing || !input.isSlow);

test.each(inputs.map(input => [input.title, input] as const))('%s ends with the right message', async (_, input) => {
  const { directory } = createCrate(input.text());
  const { results, notices } = await lint({ cwd: directory });
  const errors = results.flatMap(({ filePath, messages }) =>
    messages
      .filter(({ severity }) => severity === 2)
      .map(({ line, message }) => `${relativePath(directory, filePath)}:${line} ${message}`),
  );
  expect(errors.filter(error => !input.error?.test(error)).slice(0, 3)).toEqual([]);
  expect(errors.length > 0).toBe(input.error !== undefined);
  expect(notices).toEqual(input.notice ? [expect.stringMatching(input.notice)] : []);
});

test('#![recursion_limit] lets a macro go as deep as rustc would', async () => {
  const muncher = `macro_rules! m { () => { missing!(); }; (x $($t:tt)*) => { m!($($t)*); } }\nm!(${'x '.repeat(1000)});`;
  const ruleIn = async (text: string) =>
    (await lint({ cwd: createCrate(text).directory })).results.flatMap(({ messages }) =>
      messages.map(each => each.ruleId),
    );
  expect(await ruleIn(muncher)).toEqual(['syntax-error']);
  expect(await ruleIn(`#![recursion_limit = "1024"]\n${muncher}`)).toEqual(['undefined-macro']);
});

test('--stats tells of the limits that ordinary crates reach', async () => {
  const source = `use dep::big::Nope;
pub fn helper() {}
#[macro_export] macro_rules! count { ($name:ident) => { $name() }; (x $($t:tt)*) => { $crate::count!($($t)* ) }; }
#[macro_export] macro_rules! long { () => { $crate::count!(${'x '.repeat(100)} helper) } }`;
  const { directory } = createCrate(
    `${withManifest('[dependencies]\ndep = { path = "../dep" }', source)}${dependency('dep', 'pub mod big;')}` +
      `//- ../dep/src/big.rs\n${'// generated\n'.repeat(20_000)}`,
  );
  expect((await runCli(directory, [])).stderr).toBe('');
  const { stderr } = await runCli(directory, ['--stats']);
  expect(stderr).toMatch(/^note: part of `dep` is past the limit/m);
  expect(stderr).toMatch(/^note: the hygiene rules followed a rule of `long!` only as far as their limit/m);
});

test('a cycle that never settles is cut short, and says so', () => {
  const table = new AnswerTable();
  const cell = createCell();
  const binding = bind(EXTERNAL_ITEM, ALWAYS, undefined, { type: 'std-member' });
  const opposite = () => (table.solve(cell, opposite).length > 0 ? [] : [binding]);
  table.solve(cell, opposite);
  expect(table.hasUnsettledCycle).toBe(true);
});
