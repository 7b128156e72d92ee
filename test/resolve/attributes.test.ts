/** An attribute is the compiler's, a tool's, a macro, or a helper of a derive around it. */
import { expect, test } from 'vitest';
import gatedRule from '../../rules/cfg-gated-macro.js';
import undefinedRule from '../../rules/undefined-macro.js';
import { checkCrate } from '../support/check.js';
import { createCrate } from '../support/crate.js';
import { checkRewrite, dependency, onlyFinding, withManifest } from '../support/findings.js';

const GATED = ' //~ cfg-gated-macro';
const UNDEFINED = ' //~ undefined-macro';
const MACROS = `use proc_macro::TokenStream;
#[proc_macro_derive(Pack, attributes(pack, pad))] pub fn pack(_: TokenStream) -> TokenStream { TokenStream::new() }
#[proc_macro_derive(Plain)] pub fn plain(_: TokenStream) -> TokenStream { TokenStream::new() }
#[proc_macro_attribute] pub fn bound(_: TokenStream, item: TokenStream) -> TokenStream { item }
#[proc_macro_attribute] pub fn cold(_: TokenStream, item: TokenStream) -> TokenStream { item }`;
const TABLES = '[features]\na = []\n[dependencies]\nwire = { path = "../wire" }\nabsent = { path = "../absent" }';
const SOMETIMES = '#[cfg_attr(feature = "a", derive(wire::Pack))]';

const withWire = (source: string) =>
  withManifest(TABLES, source) + dependency('wire', MACROS, '[lib]\nproc-macro = true');

test.each([
  [
    'a helper on the item, a variant, a field and a parameter',
    '#[derive(wire::Pack)] #[pack] enum E<#[pad] T> { #[pad] A(#[pack] T) }',
  ],
  ['a helper under the condition of its derive', `${SOMETIMES} struct S { #[cfg_attr(feature = "a", pack)] a: u8 }`],
  ['a helper on a field under that condition', `${SOMETIMES} struct S { #[cfg(feature = "a")] #[pack] a: u8 }`],
  ['each helper that outlives its derive', `${SOMETIMES}\n#[pack(all)]${GATED}\nstruct S(\n#[pack] u8);${GATED}`],
  ['a helper of a derive that cannot be seen', '#[derive(absent::Any)] #[any] struct S { #[other] a: u8 }'],
  [
    'but not where that derive is off',
    `#[cfg_attr(feature = "a", derive(absent::Any))] struct S { #[any] a: u8 }${GATED}`,
  ],
  ['a name that the derive does not list', `#[derive(wire::Plain)] struct S { #[pack] a: u8 }${UNDEFINED}`],
  ["a helper of another item's derive", `#[derive(wire::Pack)] struct A;\nstruct B { #[pack] a: u8 }${UNDEFINED}`],
  [
    'a helper of an absent derive that has a standard name',
    'use absent::Debug;\n#[derive(Debug)] struct S(#[debug] u8);',
  ],
  ['also through #[macro_use]', '#[macro_use] extern crate absent;\n#[derive(Debug)] struct S(#[debug] u8);'],
  ['a slip on a call', `macro_rules! m { () => {} }\n#[alow(unused)] m!();${UNDEFINED}`],
  ['the helper of Default', '#[derive(Default)] enum E { #[default] A }'],
  ['which Debug lacks', `#[derive(Debug)] enum E { #[default] A }${UNDEFINED}`],
  ['a failed derive has the only finding', `#[derive(Pakc)]${UNDEFINED}\n#[pack] struct S { #[pack] a: u8 }`],
  ['what an attribute macro may strip', '#[wire::bound] #[any] struct S { #[other] a: u8 }'],
  ['also after a derive', '#[derive(wire::Pack)] #[wire::bound] #[any] struct S { #[other] a: u8 }'],
  ['also when it is imported', 'use wire::bound;\n#[derive(wire::Pack)] #[bound] #[any] struct S { #[other] a: u8 }'],
  ['but only where it applies', `#[cfg_attr(feature = "a", wire::bound)] struct S { #[any] a: u8 }${UNDEFINED}`],
  ['a macro beside a derive that is not imported', '#[derive(wire::Pack)] #[bound] struct S; //~ macro-not-in-scope'],
  [
    'a slip on a statement, and on a file',
    `#![no_stdd]${UNDEFINED}\nfn f() { #[alow(unused)] let a = 1; }${UNDEFINED}`,
  ],
  [
    'an attribute for the tool that sets an option',
    '#[cfg_attr(tarpaulin, skip)] #[cfg_attr(kani, kani::proof)] fn f() {}',
  ],
  ["a tool's attribute", '#[rustfmt::skip] struct S { #[rustfmt::skip] a: u8 }'],
  ["a registered tool's", '#![feature(register_tool)]\n#![register_tool(lint)]\n#[lint::skip] fn f() {}'],
  ['a crate that is no dependency', `#[tracing::instrument] fn f() {}${UNDEFINED}`],
  ['though another crate has a macro of that name', `#[other::bound] fn f() {}${UNDEFINED}`],
  ['a macro named as a built-in attribute', 'use wire::cold;\n#[cold] fn f() {} //~ ambiguous-macro'],
  ['in its own module only', 'mod a { pub use wire::cold; }\n#[cold] fn f() {}'],
  ['a function-like macro of that name', 'macro_rules! m { () => {} }\nuse m as inline;\n#[inline] fn f() {}'],
  [
    'a module that may call its own macros',
    'mod a { #![allow(out_of_scope_macro_calls)] #![doc = m!()] macro_rules! m { () => { "" } } }',
  ],
  ['or that imports them', 'mod a { #![doc = m!()] macro_rules! m { () => { "" } } use m; }'],
])('%s', (_, source) => checkCrate(createCrate(withWire(source))));

test('a helper that outlives its derive names the gate', async () => {
  expect(await onlyFinding(gatedRule, withWire(`${SOMETIMES}\nstruct S(#[pack(skip)] u8);${GATED}`))).toMatchObject({
    message: expect.stringContaining('`#[pack]` belongs to a derive that is applied only with the feature `a`'),
    help: 'Put the attribute under the same condition as its derive: `#[cfg_attr(feature = "a", ..)]`.',
    related: [`1:${SOMETIMES} this removes the macro`],
  });
});

test('and is put under it', () =>
  checkRewrite(gatedRule, withWire(`${SOMETIMES}\nstruct S(#[«pack(skip)|cfg_attr(feature = "a", pack(skip))»] u8);`)));

test.each([
  ['#[inlined] fn f() {}', 'Did you mean `inline`?'],
  ['#[derive(wire::Pack)] struct S(#[pakc] u8);', 'Did you mean `pack`?'],
  [
    '#[derive(wire::Pack)] struct A; struct B(#[pad] u8);',
    'It is a helper of `#[derive(wire::Pack)]`. Add that derive, or remove the attribute.',
  ],
])('the help for %s', async (source, help) => {
  expect(await onlyFinding(undefinedRule, withWire(source + UNDEFINED))).toMatchObject({ help });
});
