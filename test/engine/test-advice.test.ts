import { expect, test } from 'vitest';
import cfgGatedMacro from '../../rules/cfg-gated-macro.js';
import { checkCrate, checkFix } from '../support/check.js';
import { createCrate, manifest } from '../support/crate.js';

const cargoToml = (rest = '', edition = '2021') =>
  `//- Cargo.toml\n${manifest('demo', edition)}\n[features]\nred = []\nblue = []\ncli = []\n${rest}`;

const LIB = `//- src/lib.rs
#[cfg(feature = "red")] #[macro_export] macro_rules! red { () => {} }
#[cfg(feature = "blue")] #[macro_export] macro_rules! blue { () => {} }
#[cfg(any(feature = "red", feature = "blue"))] #[macro_export] macro_rules! either { () => {} }
`;
const EXAMPLE = `${LIB}//- examples/show.rs\nfn main() { demo::red!(); demo::blue!(); }\n`;

const fixes = (before: string, after: string) => checkFix(cfgGatedMacro, before, after, { unsafe: true });

async function helpFor(text: string): Promise<(string | undefined)[]> {
  return (await checkCrate(createCrate(text))).map(finding => finding.help);
}

test('a target gets one entry for all that it needs, and its findings are one cause', async () => {
  const crate = `${cargoToml()}${EXAMPLE.replace(/}\n$/, '} //~ cfg-gated-macro\n')}`;
  const [first, second] = await checkCrate(createCrate(crate));
  expect(first.cause).toBe(second.cause);
  expect(first.help).toBe('Add `"red"` to the `required-features` of the example `show` in Cargo.toml.');
  await fixes(
    `${cargoToml()}${EXAMPLE}//- tests/a.rs\ndemo::red!();\n`,
    cargoToml(
      '\n[[example]]\nname = "show"\nrequired-features = ["blue", "red"]\n\n[[test]]\nname = "a"\nrequired-features = ["red"]\n',
    ),
  );
});

test.each([
  [
    'name = "show" # why\n\n# Next.\n[lints]\n',
    'name = "show" # why\nrequired-features = ["blue", "red"]\n\n# Next.\n[lints]\n',
  ],
  ['name = "show"\nrequired-features = ["cli"]\n', 'name = "show"\nrequired-features = ["cli", "blue", "red"]\n'],
  [
    'name = "show"\nrequired-features = [\n    "cli",\n]\n',
    'name = "show"\nrequired-features = [\n    "cli",\n    "blue",\n    "red",\n]\n',
  ],
])('the entry joins %j', (before, after) =>
  fixes(cargoToml(`[[example]]\n${before}`) + EXAMPLE, cargoToml(`[[example]]\n${after}`)),
);

test('in 2015 no first table is added, since cargo would then miss the other examples', async () => {
  const example = '//- examples/show.rs\nextern crate demo;\nfn main() { demo::red!(); } //~ cfg-gated-macro\n';
  const [{ fixes }] = await checkCrate(createCrate(cargoToml('', '2015') + LIB + example));
  expect(fixes.flatMap(fix => fix.edits).filter(edit => edit.span.file.path.endsWith('.toml'))).toEqual([]);
});

test.each([
  ['either of two features would do', 'fn main() { demo::either!(); }'],
  ['only a part of the target needs the feature', 'fn main() { #[cfg(feature = "cli")] demo::red!(); }'],
])('required-features is not advised where %s', async (_name, code) => {
  const [help] = await helpFor(`${cargoToml()}${LIB}//- examples/show.rs\n${code} //~ cfg-gated-macro\n`);
  expect(help).not.toContain('required-features');
});

const unitTests = (cfg: string, body: string) => `${LIB}#[cfg(${cfg})]\nmod tests {\n${body}\n}\n`;

test('a module of unit tests gets one `cfg`', async () => {
  const body = '#[test] fn a() { red!(); }\n#[test] fn b() { red!(); blue!(); }';
  const after = 'all(test, unix, feature = "red", feature = "blue")';
  await fixes(cargoToml() + unitTests('all(test, unix)', body), unitTests(after, body));
});

test.each([
  ['other code uses its items', 'pub fn helper() { red!(); }', '#[cfg(test)] use tests::helper;'],
  ['the test has a `cfg` of its own', '#[cfg(feature = "cli")] #[test] fn a() { red!(); }', ''],
])('the module is left alone where %s', async (_name, body, rest) => {
  const [help] = await helpFor(cargoToml() + unitTests('test', `${body} //~ cfg-gated-macro`) + rest);
  expect(help).not.toContain('mod tests');
});

test('a module in a wrapper gets a `cfg` of its own', async () => {
  const wrapper = 'macro_rules! for_tests { ($item:item) => { #[cfg(test)] $item } }\n';
  const lib = (cfg: string) => `${LIB}${wrapper}for_tests! {\n${cfg}    mod tests { pub fn a() { red!(); } }\n}\n`;
  await fixes(cargoToml() + lib(''), lib('    #[cfg(feature = "red")]\n'));
});

test('a place that the same entry mends has the same cause, though it alone would not call for it', async () => {
  const code = 'demo::red!(); //~ cfg-gated-macro\n#[cfg(unix)] demo::either!(); //~ cfg-gated-macro\n';
  const [first, second] = await checkCrate(createCrate(`${cargoToml()}${LIB}//- tests/a.rs\n${code}`));
  expect(second.cause).toBe(first.cause);
});

test('the advice is one line, though the `cfg` is written on several', async () => {
  const cfg = 'all(\n    test, // always\n    unix,\n)';
  const [help] = await helpFor(cargoToml() + unitTests(cfg, '#[test] fn a() { red!(); } //~ cfg-gated-macro'));
  expect(help).toBe('Put `mod tests` under `#[cfg(all(test, unix, feature = "red"))]`.');
});
