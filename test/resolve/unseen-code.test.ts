/** What code that cannot be seen excuses, and what it does not. */
import { describe, expect, test } from 'vitest';
import { isSlipOf } from '../../src/base/slips.js';
import { analyse } from '../../src/index.js';
import { checkCrate } from '../support/check.js';
import { createCrate } from '../support/crate.js';
import { dependency, M, withManifest } from '../support/findings.js';

const UNDEFINED = ' //~ undefined-macro';
const DEP = '[dependencies]\ndep = { path = "../dep" }';
const INCLUDE = 'include!(concat!(env!("OUT_DIR"), "/made.rs"));';

const holds = (_: string, text: string) => checkCrate(createCrate(text));
const script = (path: string, output: string) => `//- ${path}\nfn main() { write(format!("${output}")); }\n`;

/** `body` is that of the derive `Shape`. */
function withDerive(source: string, body: string, tables = ''): string {
  const derive = `#[proc_macro_derive(Shape)] pub fn shape(input: TokenStream) -> TokenStream { ${body} }`;
  return (
    withManifest(DEP, `#[derive(dep::Shape)] pub struct Point;\n${source}`) +
    dependency('dep', derive, `[lib]\nproc-macro = true\n${tables}`)
  );
}

describe('a derive whose source is in sight', () => {
  const defining = 'quote! { macro_rules! #name { () => {} } }';
  test.each([
    ['excuses nothing if it defines no macro', withDerive(`made!();${UNDEFINED}`, 'quote! { impl #name {} }')],
    ['excuses a name that it spells', withDerive('made!();', 'quote! { macro_rules! made { () => {} } }')],
    ['excuses any new name if it computes names', withDerive('made!();', defining)],
    ['or builds the keyword from a string', withDerive('made!();', 'Ident::new("macro_rules", span)')],
    [
      'or leaves the work to a library that does',
      withDerive('made!();', 'helper::run(input)', '[dependencies]\nhelper = { path = "../helper" }') +
        dependency('helper', `pub fn run() { ${defining} }`),
    ],
    [
      'or to one that is absent',
      withDerive('made!();', 'helper::run(input)', '[dependencies]\nhelper = { path = "../helper" }'),
    ],
    [
      'or emits a call of a macro that defines macros',
      withDerive(
        'macro_rules! define { ($n:ident) => { macro_rules! $n { () => {} } } }\nmade!();',
        'quote! { define!(#name); }',
      ),
    ],
    [
      'excuses no slip behind a glob of what it may declare',
      withDerive(`use point::*;\nfn f() { prinltn!(); }${UNDEFINED}`, ''),
    ],
    ['does not excuse a slip of a standard macro', withDerive(`fn f() { prinltn!(); }${UNDEFINED}`, defining)],
    [
      "nor of one of the crate's own",
      withDerive(`macro_rules! width { () => {} }\nwidth!();\nwdith!();${UNDEFINED}`, defining),
    ],
    [
      'unless the name has a word of its input',
      withDerive('macro_rules! get_point { () => {} }\nget_point!();\nset_point!();', defining),
    ],
  ])('%s', holds);
});

describe("a dependency's generated code", () => {
  const using = (source: string, output: string) =>
    withManifest(DEP, `#[macro_use] extern crate dep;\n${source}`) +
    dependency('dep', INCLUDE) +
    script('../dep/build.rs', output);
  const globbing = (source: string, output: string) =>
    withManifest(DEP, `use dep::*;\n${source}`) +
    dependency('dep', `mod built { ${INCLUDE} }\npub use built::table;\npub use table::*;`) +
    script('../dep/build.rs', output);
  test.each(
    Object.entries({ '#[macro_use]': using, 'a glob': globbing }).flatMap(([route, crate]) => [
      [`through ${route}, excuses nothing if it defines no macro`, crate(`made!();${UNDEFINED}`, 'pub mod table {{}}')],
      [`through ${route}, excuses a name that the script spells`, crate('made!();', 'macro_rules! made {{}}')],
      [`through ${route}, excuses a name that it may compute`, crate('made!();', 'macro_rules! {name} {{}}')],
      [`through ${route}, excuses no slip`, crate(`fn f() { prinltn!(); }${UNDEFINED}`, 'macro_rules! {name} {{}}')],
      [
        `through ${route}, excuses no macro that is in sight`,
        crate(`mod a { ${M} }\nm!(); //~ macro-not-in-scope`, 'macro_rules! {name} {{}}'),
      ],
    ]),
  )('%s', holds);
});

describe("the crate's own generated code", () => {
  const family = `macro_rules! each_i2c { () => {} }\neach_i2c!();\n${INCLUDE}\neach_i2s!();`;
  test.each([
    ['excuses no slip', `//- src/lib.rs\n${family}${UNDEFINED}\n${script('build.rs', 'const A: u8 = 1;')}`],
    [
      'unless its script computes names',
      `//- src/lib.rs\n${family}\n${script('build.rs', 'macro_rules! {name} {{}}')}`,
    ],
    [
      'nor behind a glob',
      `mod built { ${INCLUDE} }\nuse built::table;\nuse table::*;\nfn f() { made!(); }\nfn g() { prinltn!(); }${UNDEFINED}`,
    ],
    [
      'excuses nothing if its script writes no macro',
      `//- src/lib.rs\n${INCLUDE}\nmade!();${UNDEFINED}\n${script('build.rs', '')}`,
    ],
    ...['Command::new("python3").status()', 'fs::copy(template, out)'].map(step => [
      `unless it has ${step}`,
      `//- src/lib.rs\n${INCLUDE}\nmade!();\n//- build.rs\nfn main() { ${step}; }`,
    ]),
    [
      'nor, behind a glob, a macro that is in sight',
      `mod built { ${INCLUDE} }\nuse built::table::*;\nmod a { ${M} }\nm!(); //~ macro-not-in-scope`,
    ],
    ['excuses nothing under an option that nobody sets', `#[cfg(docsrs)] ${INCLUDE}\nmade!();${UNDEFINED}`],
    ['except in code under that option', `#[cfg(docsrs)] ${INCLUDE}\n#[cfg(docsrs)] made!();`],
    ['or with that option given', `// flags: --cfg docsrs\n//- src/lib.rs\n#[cfg(docsrs)] ${INCLUDE}\nmade!();`],
    [
      'or where the crate refuses to build without it',
      `#[cfg(not(chip))] compile_error!("pick a chip");\n#[cfg(chip)] ${INCLUDE}\nmade!();`,
    ],
    [
      'or where its script may set the option',
      `//- src/lib.rs\n#[cfg(has_table)] ${INCLUDE}\nmade!();\n${script('build.rs', 'cargo:rustc-cfg=has_table macro_rules! made {{}}')}`,
    ],
  ])('%s', holds);
});

test.each([
  [
    'the call of a name is no mention of it',
    `mod a { ${M} }\n#[dep::traced] fn f() { m!(); }\nm!(); //~ macro-not-in-scope`,
  ],
  ["except in a syntax of the macro's own", `mod a { ${M} }\ndep::stub! { m!() }\nm!();`],
  [
    'where a standard name is still a call',
    '#![no_std]\ndep::stub! { vec![] }\nfn f() { vec![]; } //~ cfg-gated-macro|macro-not-in-scope',
  ],
])('%s', (_, source) => checkCrate(createCrate(withManifest(DEP, source))));

test('an absent dependency may have any macro, even one that is like a standard one', () =>
  checkCrate(
    createCrate(withManifest(DEP, '#![no_std]\n#[macro_use] extern crate dep;\nfn f() { println!(); asserts!(); }')),
  ));

test('a call that is excused in one configuration is unknown, though it resolves in another', async () => {
  const source = `#[cfg(feature = "a")] ${M}\n#[cfg(not(feature = "a"))] use dep::m;\nm!();\n#[cfg(feature = "a")] m!();`;
  const { directory } = createCrate(withManifest(`[features]\na = []\n${DEP}`, source));
  const { packages } = await analyse({ cwd: directory });
  expect(packages[0].calls.map(call => call.status)).toEqual(['unknown', 'resolved']);
});

describe('a newer toolchain', () => {
  const NEWER = '#![feature(not_yet_invented)]\n';
  test.each([
    ['may have more macros in std', 'fn f() { std::novel!(); core::fmt::novel!(); }\nuse std::novel;\nnovel!();'],
    ['and more modules', 'std::novelty::m!();\nuse core::prelude::rust_2099::*;\nnovel!();'],
    ['but no slips', `fn f() { std::prinltn!(); }${UNDEFINED}\nfn g() { std::prt::m!(); }${UNDEFINED}`],
    ['and no known name in another place', 'fn f() { core::vec![]; } //~ macro-not-in-scope'],
    ['and nothing new behind a glob of a known module', `use std::fmt::*;\nnovel!();${UNDEFINED}`],
    ['may have a feature that brings macros', `${NEWER}novel!();\n#[novel] #[derive(Novel)] struct S;`],
    ['and tools', `${NEWER}#[novel::check] fn f() {}`],
    ['and new rules', `${NEWER}macro_rules! m { novel() () => {} }\nm!();`],
    ['which mends no slip', `${NEWER}fn f() { prinltn!(); }${UNDEFINED}`],
    ['nor a fault of scope', `${NEWER}mod a { ${M} }\nm!(); //~ macro-not-in-scope`],
    ['a known feature excuses nothing', `#![feature(decl_macro)]\nnovel!();${UNDEFINED}`],
    [
      'an unknown one only where it is on',
      withManifest(
        '[features]\na = []',
        `#![cfg_attr(feature = "a", feature(not_yet_invented))]\n#[cfg(feature = "a")] novel!();\nother!();${UNDEFINED}`,
      ),
    ],
    ['may have more fragment specifiers', 'macro_rules! m { ($g:guard, $e:expr_2027) => {} }\nm!(if a, 1);'],
    ...['exp', 'type', 'idnet', 'identifier'].map(specifier => [
      `of which \`${specifier}\` is none`,
      `macro_rules! m { ($x:${specifier}) => {} } //~ syntax-error`,
    ]),
    ['may have more unsafe attributes', '#[unsafe(novel)] pub fn f() {}'],
  ])('%s', holds);
});

test.each([
  ['prinltn', 'println', true],
  ['vce', 'vec', true],
  ['asert', 'assert', true],
  ['unimplmentd', 'unimplemented', true],
  ['ver', 'vec', false],
  ['debug', 'dbg', false],
  ['vec3', 'vec', false],
  ['println', 'println', false],
])('whether %s is a slip of %s', (typed, known, expected) => expect(isSlipOf(typed, known)).toBe(expected));
