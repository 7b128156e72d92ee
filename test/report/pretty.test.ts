/** Which findings `pretty` and `github` show first, and how often. */
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { createCrate, manifest } from '../support/crate.js';

const times = (amount: number, line: (index: number) => string) =>
  Array.from({ length: amount }, (_, index) => `${line(index)}\n`).join('');

const internalMacros = (amount: number) =>
  `pub fn f() {}\n${times(amount, index => `#[macro_export] macro_rules! m${index} { () => { crate::f() } }`)}`;

const headings = (text: string) => text.match(/^(error|warning)\[[\w-]+\]/gm) ?? [];
const run = async (text: string, ...flags: string[]) => runCli(createCrate(text).directory, flags);

test('a cause is shown once, with its other places, and --show-all lists them', async () => {
  const crate = `//- src/lib.rs\nmod a;\n${times(6, () => 'absent!();')}//- src/a.rs\nabsent!();\nabsent!();\n`;
  const { stdout } = await run(crate);
  expect(headings(stdout)).toHaveLength(1);
  expect(stdout).toContain('= same cause: 7 more places, at src/a.rs:2; src/lib.rs:2, 3, 4, 5, ...\n');
  expect(stdout).toContain('8 errors and 0 warnings in 2 files, from 1 cause.');
  expect(stdout).toContain('For every place in full, add `--show-all`.');
  expect(headings((await run(crate, '--show-all')).stdout)).toHaveLength(8);
});

test('causes come by what they cost, and not by place', async () => {
  const { stdout } = await run(`//- examples/a.rs
fn main() { absent!(); }
//- src/lib.rs
macro_rules! idle { () => {} }
/// Docs.
#[macro_export] macro_rules! m { () => { crate::f() } }
pub fn f() { late!(); }
macro_rules! late { () => {} }
late!();
`);
  expect(headings(stdout)).toEqual([
    'error[use-before-definition]',
    'error[missing-dollar-crate]',
    'error[undefined-macro]',
    'warning[unused-macro]',
  ]);
});

test('in a long report, what the focused preset would hold back is summed up', async () => {
  const crate = `//- src/lib.rs\n${internalMacros(20)}absent!();\n`;
  const { stdout, status } = await run(crate);
  expect([status, ...headings(stdout)]).toEqual([1, 'error[undefined-macro]']);
  expect(stdout).toContain(
    '  20 errors in exported macros that no documentation offers (20 causes, the first at src/lib.rs:2:43)\n' +
      'To hold them back, run `macroscope --init`.\n',
  );
  expect((await run(`${crate}//- macroscope.toml\n`)).stdout).toContain('set `preset = "focused"`');
});

test('a run that fails shows an error in full, even one that would be held back', async () => {
  expect(headings((await run(internalMacros(20))).stdout)).toEqual(['error[missing-dollar-crate]']);
});

test('an error is not folded into a warning of the same cause', async () => {
  const gated = '#[cfg(unix)] pub mod on { pub struct A; pub use std::vec as m; }\n';
  const { stdout } = await run(`${gated}pub use on::A;\n#[cfg(test)] fn f() { on::m![1]; }`);
  expect(headings(stdout)).toEqual(['warning[cfg-gated-name]', 'error[cfg-gated-macro]']);
});

test('many causes of one rule are all named, and leave room for the next', async () => {
  const { stdout } = await run(`${times(15, index => `absent${index}!();`)}macro_rules! idle { () => {} }`);
  expect(headings(stdout)).toHaveLength(16);
  expect(stdout.split('\n').slice(0, 50).join('\n')).toContain('^^^^\n   |\n   = help: Remove it');
});

test("in a long report, a documented macro's error comes before a library's warnings and repeats", async () => {
  const names = times(8, index => `#[cfg(unix)] mod m${index} { pub struct S${index}; } pub use m${index}::S${index};`);
  const macro = '/// Docs.\n#[macro_export] macro_rules! m { () => { crate::f() } }\npub fn f() {}\n';
  const { stdout } = await run(times(8, index => `absent${index}!();`) + names + macro);
  expect(headings(stdout).slice(1, 4)).toEqual([
    'error[undefined-macro]',
    'error[missing-dollar-crate]',
    'warning[cfg-gated-name]',
  ]);
  expect(stdout).toContain('More like those above:\nerror[undefined-macro]: There is no macro named `absent2`');
});

test('where that would take too many screens, they are counted, the cheapest first', async () => {
  const { stdout } = await run(
    times(15, index => `absent${index}!();`) + times(60, index => `macro_rules! idle${index} { () => {} }`),
  );
  expect(headings(stdout)).toHaveLength(15 + 2);
  expect(stdout).toContain('  ... and 58 more causes of unused-macro in demo, at src/lib.rs:18, 19, 20, 21, ...\n');
});

test('GitHub gets every place, and each cause before any repeat', async () => {
  const lib = `${times(12, () => 'one!();')}two!();\n`;
  const { stdout } = await run(`//- Cargo.toml\n${manifest('demo')}//- src/lib.rs\n${lib}`, '--format=github');
  const lines = [...stdout.matchAll(/^::error file=src\/lib.rs,line=(\d+)/gm)].map(match => Number(match[1]));
  expect(lines).toEqual([1, 13, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  expect(stdout.split('\n')[0]).toContain('The same cause: 11 more places');
});

test("a build with none of several features is one cause, after a documented macro's error", async () => {
  const chips = ['red', 'blue', 'green', 'pink'];
  const definitions = chips.map(
    (chip, index) =>
      `#[cfg(all(feature = "${chip}", not(any(${chips.slice(0, index).map(other => `feature = "${other}"`)}))))]` +
      ' macro_rules! pins { () => {} }\n',
  );
  const macro = '/// Docs.\n#[macro_export] macro_rules! m { () => { crate::f() } }\npub fn f() {}\n';
  const warnings = times(12, index => `macro_rules! idle${index} { () => {} }`);
  const { stdout } = await run(
    `//- Cargo.toml\n${manifest('demo')}[features]\n${chips.map(chip => `${chip} = []\n`).join('')}` +
      `//- src/lib.rs\n${definitions.join('')}pins!();\npins!();\n${macro}${warnings}`,
  );
  expect(headings(stdout).slice(0, 3)).toEqual([
    'error[missing-dollar-crate]',
    'error[cfg-gated-macro]',
    'warning[unused-macro]',
  ]);
  expect(stdout).toContain('is there with one of the features `red`, `blue`, `green` and 1 more');
  expect(stdout).toContain('under `at-least-one-of`');
});

test("a library's errors give up their source, so that a documented macro's is on the first screen", async () => {
  const members = Array.from({ length: 7 }, (_, index) => `p${index}`);
  const macro = '/// Docs.\n#[macro_export] macro_rules! m { () => { crate::f() } }\npub fn f() {}\n';
  const { stdout } = await run(
    `//- Cargo.toml\n${manifest('demo')}[workspace]\nmembers = ${JSON.stringify(members)}\n//- src/lib.rs\n${macro}` +
      members.map(name => `//- ${name}/Cargo.toml\n${manifest(name)}//- ${name}/src/lib.rs\nabsent!();\n`).join(''),
  );
  expect(headings(stdout.split('\n').slice(0, 50).join('\n')).at(7)).toBe('error[missing-dollar-crate]');
});

test('a long report counts the causes that can be fixed, and shows the fix of each', async () => {
  const calls = times(25, index => `pub fn f${index}() { late!(); }`);
  const crate = `//- src/lib.rs\n${calls}macro_rules! late { () => {} }\n`;
  const { stdout } = await run(crate);
  expect(stdout).toMatch(
    /= unsafe fix: .*\n\n25 errors .* from 1 cause\. Fixable: 1 cause with `--fix --unsafe-fixes`\./,
  );
  expect((await run(crate, '--show-all')).stdout).toContain('Fixable: 25 with `--fix --unsafe-fixes`.');
});
