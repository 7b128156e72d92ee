import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cases.js';
import { findingsIn, runCli } from '../support/cli.js';
import { createCrate, manifest } from '../support/crate.js';

const TWO_FILES = `
//- src/lib.rs
mod old;
fn a() { absent!(); }
//- src/old/mod.rs
fn b() { absent!(); }
`;

const WORKSPACE = `
//- Cargo.toml
[workspace]
members = ["one", "two"]
[workspace.metadata.macroscope.rules]
undefined-macro = "warn"
//- one/Cargo.toml
${manifest('one')}
//- one/src/lib.rs
fn a() { absent!(); }
//- two/Cargo.toml
${manifest('two')}
[package.metadata.macroscope.rules]
undefined-macro = "error"
//- two/src/lib.rs
fn a() { absent!(); }
`;

const configured = (config: string, files = TWO_FILES) =>
  createCrate(`${files}//- macroscope.toml\n${config}\n`).directory;

test('version 1 of the config, the baseline and the comments opens for ever', async () => {
  expect(await findingsIn(join(ROOT, 'fixtures/stored/v1'), ['--baseline', 'baseline.json'])).toEqual([
    'src/lib.rs:10 warning use-before-definition',
    'src/lib.rs:14 error unused-macro',
  ]);
});

test('a package overrides its workspace, and a flag overrides both', async () => {
  const { directory } = createCrate(WORKSPACE);
  expect(await findingsIn(directory)).toEqual([
    'one/src/lib.rs:1 warning undefined-macro',
    'two/src/lib.rs:1 error undefined-macro',
  ]);
  expect(await findingsIn(join(directory, 'one'))).toEqual(['src/lib.rs:1 warning undefined-macro']);
  expect(await findingsIn(directory, ['--rule', 'undefined-macro=off'])).toEqual([]);
});

test('a file above the package applies, but not one above the repository', async () => {
  const crate = createCrate(`${TWO_FILES}//- ../macroscope.toml\nrules.undefined-macro = "off"\n`);
  expect(await findingsIn(crate.directory)).toEqual([]);
  crate.write('.git/HEAD', '');
  expect(await findingsIn(crate.directory)).toHaveLength(2);
});

test.each(['src/old', 'src/old/', './src/old/**', '/src/old', '**/mod.rs', 'src", "!src/lib.rs'])(
  'ignore = ["%s"]',
  async globs => {
    expect(await findingsIn(configured(`ignore = ["${globs}"]`))).toEqual(['src/lib.rs:2 error undefined-macro']);
  },
);

test('an ignored file still supplies its macros', async () => {
  const files =
    '//- src/lib.rs\n#[macro_use] mod old;\nfn a() { m!(); }\n//- src/old.rs\nmacro_rules! m { () => {} }\n';
  expect(await findingsIn(configured('ignore = ["src/old.rs"]', files))).toEqual([]);
});

test('an ignored package is left out, and ignoring everything is no pass', async () => {
  expect(await findingsIn(configured('ignore = ["two"]', WORKSPACE))).toEqual([
    'one/src/lib.rs:1 warning undefined-macro',
  ]);
  for (const glob of ['**', 'src']) {
    expect(await runCli(configured(`ignore = ["${glob}"]`), [])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('nothing to check'),
    });
  }
});

test('an override can switch on a rule that is off elsewhere', async () => {
  const config = 'rules.undefined-macro = "off"\n[[overrides]]\nfiles = ["src/old"]\nrules.undefined-macro = "warn"';
  expect(await findingsIn(configured(config))).toEqual(['src/old/mod.rs:1 warning undefined-macro']);
});

test('the strict preset adds warnings, and a flag can take it back', async () => {
  const directory = configured(
    'preset = "strict"',
    '//- src/lib.rs\nmacro_rules! m { () => {} }\nm!();\nmacro_rules! m { () => {} }\nm!();\n',
  );
  expect(await findingsIn(directory)).toEqual(['src/lib.rs:3 warning shadowed-macro']);
  expect(await findingsIn(directory, ['--preset', 'recommended'])).toEqual([]);
});

test('model and platforms reach the analysis', async () => {
  const early = '//- src/lib.rs\nm!();\nmacro_rules! m { () => {} }\n';
  expect(await findingsIn(configured('model = "path"', early))).toEqual([]);
  const unix = '//- src/lib.rs\n#[cfg(unix)]\nmacro_rules! m { () => {} }\nm!();\n';
  expect(await findingsIn(configured('', unix))).toEqual(['src/lib.rs:3 error cfg-gated-macro']);
  expect(await findingsIn(configured('platforms = ["x86_64-unknown-linux-gnu"]', unix))).toEqual([]);
});

test.each([
  ['\nignor = []', ':2: unknown key `ignor`; the nearest is `ignore`'],
  ['[rules]\nunused-macros = "off"', ':2: unknown rule `unused-macros`; the nearest is `unused-macro`'],
  ['rules.unused-macro = "deny"', ':1: `unused-macro` must be one of "off", "warn", "error"'],
  ['model = "rust"', ':1: `model` must be one of "rustc", "textual", "path"'],
  ['ignore = "src"', ':1: `ignore` must be an array of strings'],
  ['platforms = []', ':1: `platforms` must list at least one target triple'],
  ['platforms = ["x86_64-linux-gnu"]', ':1: unknown platform `x86_64-linux-gnu`; the nearest is'],
  ['[[overrides]]\nfile = ["a"]', ':2: unknown key `file`; the nearest is `files`'],
  ['[[overrides]]\nrules = {}', ':1: an override needs `files`'],
  ['version = 2\nnovelty = true', ':1: this macroscope reads only `version = 1`'],
  ['rules = [', 'invalid TOML'],
])('%j is refused with its place and cause', async (config, message) => {
  const { status, stdout, stderr } = await runCli(configured(config), []);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^error: .*macroscope\.toml:\d.*\n$/);
  expect(stderr).toContain(message);
});

test("a fault in a manifest's table names the manifest", async () => {
  const crate = createCrate(
    `${TWO_FILES}//- Cargo.toml\n${manifest('demo')}[package.metadata.macroscope]\npresets = "strict"\n`,
  );
  expect((await runCli(crate.directory, [])).stderr).toContain(
    'Cargo.toml:6: unknown key `presets`; the nearest is `preset`',
  );
});
