import { expect, test } from 'vitest';
import { groupBy } from '../../src/base/groups.js';
import type { FileResult } from '../../src/report/result-types.js';
import { runCli } from '../support/cli.js';
import { createCrate, manifest } from '../support/crate.js';

const FEATURES = `//- Cargo.toml\n${manifest('demo')}[features]\nred = []\nblue = []\ngreen = []\n`;

async function messagesIn(directory: string) {
  const results: FileResult[] = JSON.parse((await runCli(directory, ['--format=json'])).stdout);
  return results.flatMap(result => result.messages);
}

/** The lines of the errors, grouped by cause. */
async function causesOf(text: string): Promise<number[][]> {
  const errors = (await messagesIn(createCrate(text).directory)).filter(message => message.severity === 2);
  return [...groupBy(errors, message => message.cause).values()].map(group => group.map(message => message.line));
}

test('one `cfg` is one cause, whatever it hides', async () => {
  const lib = `#[cfg(feature = "red")] #[macro_use] mod red { macro_rules! a { () => {} } macro_rules! b { () => {} } }
#[cfg(feature = "blue")] macro_rules! c { () => {} }
a!();
c!();
b!();`;
  expect(await causesOf(`${FEATURES}//- src/lib.rs\n${lib}`)).toEqual([[3, 5], [4]]);
});

test('one missing `#[macro_use]` is one cause', async () => {
  const lib = `mod one { macro_rules! a { () => {} } macro_rules! b { () => {} } }
mod two { macro_rules! c { () => {} } }
a!();
b!();
c!();`;
  expect(await causesOf(lib)).toEqual([[3, 4], [5]]);
});

test('one pair of features that clash is one cause', async () => {
  const define = (feature: string, name: string) =>
    `#[cfg(feature = "${feature}")] #[macro_export] macro_rules! ${name} { () => {} }\n`;
  const lib =
    define('red', 'a') + define('red', 'b') + define('blue', 'a') + define('blue', 'b') + define('green', 'a');
  expect(await causesOf(`${FEATURES}//- src/lib.rs\n${lib}`)).toEqual([[3, 4], [5]]);
});

test('so is a pair that the default features have on', async () => {
  const lib = ['red', 'blue'].map(feature => `#[cfg(feature = "${feature}")] pub use std::{vec, format};\n`).join('');
  const messages = await messagesIn(
    createCrate(`${FEATURES}default = ["red", "blue"]\n//- src/lib.rs\n${lib}`).directory,
  );
  expect(messages.length).toBeGreaterThan(1);
  expect(new Set(messages.map(message => message.cause)).size).toBe(1);
});

test('one exported macro is one cause for each rule', async () => {
  const lib = `pub fn f() {} fn g() {}
#[macro_export] macro_rules! a { () => { crate::f() };
    (1) => { crate::f() };
    (2) => { $crate::g() }; }
#[macro_export] macro_rules! b { () => { crate::f() } }`;
  expect(await causesOf(lib)).toEqual([[2, 3], [4], [5]]);
});

test('a cause is the same wherever the project lies, and differs between packages', async () => {
  const text = `//- src/lib.rs\nabsent!();\n//- other/Cargo.toml\n${manifest('other')}//- other/src/lib.rs\nabsent!();\n`;
  const causes = async () => (await messagesIn(createCrate(text).directory)).map(message => message.cause);
  const first = await causes();
  expect(new Set(first).size).toBe(2);
  expect(await causes()).toEqual(first);
});
