/** Calls that only a procedural macro's output makes. */
import { expect, test } from 'vitest';
import { createCrate } from '../support/crate.js';
import { dependency, withManifest } from '../support/findings.js';
import { leftoversOf, migrate } from './support.js';

const MACROS = '#[macro_use]\nmod macros { macro_rules! port { () => { 80 } } }\n';

/** `generator` is the source of a crate of procedural macros, beside its `generate!`, `Options` and `traced`. */
const withGenerator = (generator: string, source: string) =>
  withManifest('[dependencies]\ncodegen = { path = "../codegen" }', MACROS + source) +
  dependency(
    'codegen',
    `#[proc_macro] pub fn generate() {}
#[proc_macro_derive(Options, attributes(option))] pub fn options() {}
#[proc_macro_attribute] pub fn traced() {}
${generator}`,
    '[lib]\nproc-macro = true',
  );

test.each([
  ["a derive's helper", '#[derive(codegen::Options)] #[option(default = port!())] struct S;'],
  ["a field's helper", '#[derive(codegen::Options)] struct S { #[option(default = port!())] port: u16 }'],
  ["a helper's value", '#[derive(codegen::Options)] enum E { #[option = port!()] V }'],
  ["an attribute macro's arguments", '#[codegen::traced(port!())] fn f() {}'],
])('a call in %s gets its import', async (_, item) => {
  const crate = createCrate(withGenerator('', `mod user {\n    ${item}\n}`));
  expect((await migrate(crate)).leftovers).toEqual([]);
  expect(crate.read('src/lib.rs')).toContain('    use crate::macros::port;');
});

test.each([
  ['a quoted call', 'fn f() { quote! { port!() }; }', 'generated-call'],
  [
    'a call that its own macro quotes',
    'macro_rules! emit { ($($t:tt)*) => { quote!($($t)*) } } fn f() { emit!(port!()); }',
    'generated-call',
  ],
  ['modules with files of their own', 'fn f() { quote! { mod #name; }; }', 'unread-code'],
])('a generator that has %s keeps the attribute', async (_, generator, reason) => {
  expect(await leftoversOf(withGenerator(generator, 'codegen::generate!();'))).toContain(`1 #[macro_use] ${reason}`);
});

test.each([
  ['imports the macro for its output', 'fn f() { quote! { use #runtime::port; port!() }; }'],
  ['only runs the call', 'macro_rules! bail { ($e:expr) => { return Err($e) } } fn f() { bail!(port!()); }'],
])('a generator that %s is no reason to stop', async (_, generator) => {
  expect(await leftoversOf(withGenerator(generator, 'codegen::generate!();'))).toEqual([]);
});

test('code in the string of a helper attribute keeps the attribute', async () => {
  const item = '#[derive(codegen::Options)] struct S { #[option(default = "port!()")] port: u16 }';
  expect(await leftoversOf(withGenerator('', item))).toContain('1 #[macro_use] generated-call');
});

test("a generator's own name in its messages is no call", async () => {
  const text = withGenerator(
    'const MESSAGE: &str = "#[traced] needs a function";',
    '#[macro_use] extern crate codegen;\nmod user { #[traced] fn f() {} }',
  );
  expect(await leftoversOf(text)).toEqual([]);
});
