import { describe, expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { createCrate, manifest } from '../support/crate.js';

async function explain(text: string, place: string, ...flags: string[]) {
  const { stdout, stderr, status } = await runCli(createCrate(text).directory, [
    'explain',
    `src/lib.rs:${place}`,
    ...flags,
  ]);
  expect(status, stderr).toBe(0);
  return stdout;
}

const withKit = (library: string, kit: string) => `//- Cargo.toml
${manifest('demo')}[dependencies]
kit = { path = "../kit" }
//- src/lib.rs
${library}
//- ../kit/Cargo.toml
${manifest('kit')}
//- ../kit/src/lib.rs
${kit}`;

describe('a call', () => {
  test('is traced from the definition through each import and glob', async () => {
    const text = `
mod a { macro_rules! m { () => {} } pub(crate) use m as n; }
mod b { pub(crate) use crate::a::*; }
use b as c;
c::n!();`;
    expect(await explain(text, '4')).toContain(`  It means \`m!\` of \`demo\`, defined at src/lib.rs:1:22
    1. the definition puts it in textual scope for the rest of \`crate::a\` (src/lib.rs:1:22)
    2. \`use m as n\` names it in \`crate::a\` (src/lib.rs:1:52)
    3. the glob \`use crate::a::*\` brings it into \`crate::b\` (src/lib.rs:2:31)
    4. \`use b as c\` names it in \`crate\` (src/lib.rs:3:5)
`);
  });

  test("is traced through a dependency's export and #[macro_use]", async () => {
    const text = withKit('#[macro_use] extern crate kit;\nm!();', '#[macro_export] macro_rules! m { () => {} }');
    expect(await explain(text, '2')).toContain(`
    1. \`#[macro_export]\` gives it a public path in the root, \`kit\` (../kit/src/lib.rs:1:30)
    2. \`#[macro_use]\` loads it from \`kit\` for every module (src/lib.rs:1:3)
`);
  });

  test('names the call that wrote the definition, and the attribute that scopes it', async () => {
    const text = `
macro_rules! define { () => { #[macro_v::macro_v] macro_rules! m { () => {} } } }
define!();
m!();`;
    expect(await explain(text, '3')).toContain(`
    1. the expansion of \`define!\` writes the definition (src/lib.rs:2:1)
    2. \`#[macro_v::macro_v]\` gives it a path in \`crate\`, and no textual scope (src/lib.rs:1:33)
`);
  });

  test('has a meaning for each configuration, with what it shadows there', async () => {
    const text = `
macro_rules! vec { () => {} }
#[cfg(unix)] macro_rules! vec { () => {} }
#[cfg(test)] vec!();`;
    const lines = (await explain(text, '3')).split('\n').filter(line => /^(In| {2}Under| {4}It)/.test(line));
    expect(lines).toEqual([
      'In `crate` of lib demo, compiled under cfg(test):',
      '  Under cfg(unix) it means `vec!` of `demo`, defined at src/lib.rs:2:27',
      '    It shadows `vec!` of `demo`, defined at src/lib.rs:1:14',
      '    It shadows `vec!` of the standard library',
      '  Under cfg(not(unix)) it means `vec!` of `demo`, defined at src/lib.rs:1:14',
      '    It shadows `vec!` of the standard library',
    ]);
  });

  test('shadows what a glob brings', async () => {
    const text = `
mod a { macro_rules! m { () => {} } pub(crate) use m; }
mod b { macro_rules! m { () => {} } pub(crate) use m; }
use {a::*, b::m};
m!();`;
    expect(await explain(text, '4')).toContain(
      'It shadows `m!` of `demo`, defined at src/lib.rs:1:22\n       the glob `use a::*` brings it',
    );
  });

  test('that fails sometimes says when, and how to see it', async () => {
    const output = await explain('#[cfg(unix)] macro_rules! m { () => {} }\nm!();', '2');
    expect(output).toContain('Under cfg(not(unix)) it means no macro');
    expect(output).toMatch(/rustc +resolves to src\/lib.rs:1:27, with a fault\n +cfg-gated-macro: .*cargo check/s);
  });

  test('that fails gets the verdict of each model, the chosen one first', async () => {
    const text = 'm!();\nmacro_rules! m { () => {} }';
    const verdicts = (output: string) => output.split('Under each model:\n')[1].match(/^ {2}\w.*|[\w-]+(?=: `)/gm);
    expect(verdicts(await explain(text, '1', '--model=path'))).toEqual([
      '  path     resolves to src/lib.rs:2:14',
      '  rustc    does not resolve',
      'use-before-definition',
      '  textual  does not resolve',
      'use-before-definition',
    ]);
  });

  test('through a failing import shows the fault of that import', async () => {
    const text = 'mod a { macro_rules! m { () => {} } }\nuse a::m;\nm!();';
    expect(await explain(text, '3')).toMatch(/rustc +does not resolve\n +macro-not-in-scope: `a::m`/);
  });

  test('into an absent dependency is unknown', async () => {
    const text = `//- Cargo.toml\n${manifest('demo')}[dependencies]\nkit = { path = "../none" }\n//- src/lib.rs\nkit::m!();`;
    expect(await explain(text, '1')).toMatch(/rustc +unknown/);
  });

  test("in a macro's body is read at each place that the macro is called", async () => {
    const text = `
macro_rules! outer { () => { inner!(); } }
mod a { macro_rules! inner { () => {} } outer!(); }
mod b { outer!(); }`;
    const output = await explain(text, '1:30');
    expect(output).toContain(
      'In `crate::a` of lib demo, expanded for the call at src/lib.rs:2:41:\n  It means `inner!`',
    );
    expect(output).toContain(
      'In `crate::b` of lib demo, expanded for the call at src/lib.rs:3:9:\n  It means no macro',
    );
  });

  test('in a rule that nothing expands is read at the definition', async () => {
    const output = await explain('#[macro_export]\nmacro_rules! m { () => {}; (x) => {\n$crate::m!() } }', '3');
    expect(output).toMatch(/^`\$crate::m!` at src\/lib.rs:3:9\n.*no call in this package expands.*It means `m!`/s);
  });
});

test('a column picks among derives, and an import is explained like a call', async () => {
  const text = '#[derive(Clone, Debug)] struct A;\nuse std::{fmt, vec as list};';
  expect((await explain(text, '1')).match(/^`.*/gm)).toHaveLength(2);
  expect((await explain(text, '1:19')).match(/^`.*/gm)).toEqual(['`#[derive(Debug)]` at src/lib.rs:1:17']);
  expect(await explain(text, '2')).toMatch(/^`use std::vec` at .*the standard library has it at that path/s);
});

test('a column inside the arguments picks the innermost call', async () => {
  const text = 'fn f() { dbg!(1, vec![2], 3); }';
  expect(await explain(text, '1:23')).toMatch(/^`vec!`/);
  expect(await explain(text, '1:27')).toMatch(/^`dbg!`/);
});

test('a definition lists where it is visible, its paths and its callers', async () => {
  const text = `//- src/lib.rs
#[macro_use] mod a {
    #[macro_export] macro_rules! m { () => {} }
}
mod b { m!(); }
macro_rules! m { () => {} }
mod c { m!(); }
pub mod prelude;
//- src/prelude.rs
#[cfg(unix)] pub use crate::m as short;
//- tests/t.rs
demo::m!();
`;
  expect(await explain(text, '2')).toBe(`The definition of \`m!\` at src/lib.rs:2:34

In \`crate::a\` of lib demo:
  Textual scope:
    \`crate::a\`, from src/lib.rs:2:34 to its end
    \`crate\`, from src/lib.rs:1:3 until the definition at src/lib.rs:5:14
      and the modules declared there: b
  Paths in this crate:
    \`crate::m\`, public (src/lib.rs:2:34)
    \`crate::prelude::short\`, public (src/prelude.rs:1:29)
  Paths from other crates:
    \`demo::m\`, or through \`#[macro_use] extern crate\`
    \`demo::prelude::short\`, under cfg(unix)
  Calls in this package:
    src/lib.rs:4:9
    tests/t.rs:1:7
`);
});

test.each([
  ['src/lib.rs:3', 'no macro or path at src/lib.rs:3. The nearest is `m!`, at src/lib.rs:2:10.'],
  ['src/lib.rs:2:1', 'no macro or path at src/lib.rs:2:1. The nearest is `m!`, at src/lib.rs:2:10.'],
  ['src/lib.rs:4', 'no macro or path at src/lib.rs:4 that any configuration compiles.'],
  ['src/lib.rs:9', 'the file has 4 lines'],
  ['src/lib.rs:0', 'lines and columns start at 1'],
  ['src/lib.rs', 'write FILE.rs:LINE'],
  ['src/absent.rs:1', 'src/absent.rs'],
  ['src/stray.rs:1', 'no target of the package `demo` loads this file'],
])('%s is refused with the reason', async (place, message) => {
  const crate = createCrate('macro_rules! m { () => {} }\nfn f() { m!(); }\nstruct A;\n#[cfg(any())] m!();\n');
  crate.write('src/stray.rs', 'm!();');
  const { status, stdout, stderr } = await runCli(crate.directory, ['explain', place]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
});
