import { expect, test } from 'vitest';
import rule from '../../rules/macro-not-in-scope.js';
import { checkRule } from '../support/check.js';
import {
  CALL,
  checkRewrite,
  dependency,
  M,
  N,
  onlyFinding,
  withDep,
  withManifest,
  withProceduralMacros,
  WRAP,
} from '../support/findings.js';

test.each([
  [
    'one level of macro_use out of two',
    `mod a { #[macro_use] mod b { ${M} } }
${CALL} //~ macro-not-in-scope`,
  ],
  [
    "a parent's import",
    withDep(`use dep::m;
mod a { ${CALL} } //~ macro-not-in-scope`),
  ],
  [
    'a glob of a textual macro',
    `mod a { ${M} }
use a::*;
${CALL} //~ macro-not-in-scope`,
  ],
  [
    'a visible definition, whatever a derive may emit',
    withProceduralMacros(`mod a { ${M} }
#[derive(codegen::Shape)] struct S;
${CALL} //~ macro-not-in-scope`),
  ],
  ['a derive that is not imported', withProceduralMacros(`#[derive(Shape)] struct S; //~ macro-not-in-scope`)],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  [
    "a parent's import through a glob",
    withDep(`use dep::m;
mod a { use super::*; ${CALL} }`),
  ],
  [
    "a name that a procedural macro's input mentions",
    withProceduralMacros(`mod a { ${M} }
codegen::generate! { use m; }
${CALL}`),
  ],
  [
    "a call in a procedural macro's input",
    withProceduralMacros(`mod a { ${M} }
codegen::generate! { ${CALL} }`),
  ],
  [
    'a call under an attribute macro',
    withProceduralMacros(`mod a { ${M} }
#[codegen::traced] fn f() { m!(); }`),
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('the help gives the import', async () => {
  expect(await onlyFinding(rule, withDep(`${CALL} //~ macro-not-in-scope`))).toMatchObject({
    at: '1:m',
    message: '`m!` is not in scope here, though `dep` has a macro of that name.',
    help: 'Import it with `use dep::m;`, or name it by that path.',
    fixes: ['safe: Import `dep::m`', 'safe: Write `dep::m!`'],
  });
});

test('a path from an unknown crate is reported on that segment, and its fix is a guess', async () => {
  expect(await onlyFinding(rule, withDep(`pub const A: u32 = other::m!(); //~ macro-not-in-scope`))).toMatchObject({
    at: '1:other',
    message: '`other::m!` does not reach the macro `m` of `dep`: there is no crate or module `other` here.',
    fixes: ['unsafe: Write `dep::m!`'],
  });
});

test('a finding in a body points to the call', async () => {
  expect(
    await onlyFinding(
      rule,
      `mod a {
    macro_rules! outer { () => { m!() }; } //~ macro-not-in-scope
    pub(crate) use outer;
    ${M}
}
const A: u32 = a::outer!();`,
    ),
  ).toMatchObject({ at: '2:m', related: ['4:m defined here', '6:outer in the expansion of this `a::outer!`'] });
});

test.each([
  [
    'imports under the cfg of the calls',
    withDep(`«|#[cfg(test)]
use dep::m;

»#[test]
fn t() { m!(); m!(); }`),
  ],
  [
    'imports several macros in order',
    withDep(`use std::fmt;

use dep::a;
«|use dep::m;
use dep::n;
»
const A: u32 = n!() + m!();`),
  ],
  [
    'extends a macro_use list',
    withDep(`#[macro_use(n«|, m»)] extern crate dep;
${CALL}`),
  ],
  [
    'imports a derive',
    withProceduralMacros(`«|use codegen::Shape;

»#[derive(Shape)]
struct S;`),
  ],
  [
    'imports from a module of std',
    `«|use std::pin::pin;

»fn f() { pin!(1); }`,
  ],
  [
    'imports from a module of a dependency',
    withManifest(
      '[dependencies]\ndep = { path = "../dep" }',
      `«|use dep::a::m;

»${CALL}`,
    ) +
      dependency(
        'dep',
        `pub mod a;
//- ../dep/src/a.rs
pub macro m() { 1 }`,
      ),
  ],
  [
    'qualifies where an import would clash with a module',
    `#![no_std]
extern crate alloc;
mod vec {}
fn f() { «|alloc::»vec![1]; }`,
  ],
  ['qualifies in edition 2015 without an extern crate', withDep(`const A: u32 = «|dep::»m!();`, '2015')],
  [
    'takes a wrong path out of its list',
    `mod a { pub struct S; #[macro_export] ${M} }
mod b {
    use crate::a::«{m, S}|S»;
«|    use crate::m;
»    ${CALL}
}`,
  ],
  [
    'writes $crate in a body',
    `mod a {
    macro_rules! r { () => { «|$crate::a::»r!(1) }; (1) => { 1 }; }
    pub(crate) use r;
}
const A: u32 = a::r!();`,
  ],
  [
    'gives twins one path, through a private module',
    `mod a {
    «|pub(crate) »mod b {
        #[cfg(unix)] ${M}
        #[cfg(not(unix))] ${M}
«|        pub(crate) use m;
»    }
}
mod c { «|use crate::a::b::m; »${CALL} }`,
  ],
  [
    'gives a path after the wrapper',
    `${WRAP}
mod a { wrap! { ${M} }«| pub(crate) use m;» }
const A: u32 = a::m!();`,
  ],
  [
    'lets a module of macros out',
    `«|#[macro_use]
»mod a { ${M} ${N} }
${CALL}`,
  ],
  [
    'does not let out what would shadow',
    `${N}
mod a { ${M}«| pub(crate) use m;» ${N} }
mod b { «|use crate::a::m; »const A: u32 = m!() + n!(); }`,
  ],
  [
    'uses macro_use in edition 2015',
    `// edition: 2015
«|#[macro_use]
»mod a { ${M} }
${CALL}`,
  ],
])('the safe fix %s', (_, text) => checkRewrite(rule, text));

test.each([
  [
    "exports from the package's library",
    `//- src/lib.rs
«|#[macro_export]
»${M}
//- tests/a.rs
«|use demo::m;

»${CALL}
`,
  ],
  [
    'links alloc',
    `#![no_std]

«|#[macro_use]
extern crate alloc;

»fn f() { vec![1]; }`,
  ],
  [
    'moves a definition out of a block',
    `«|${M}
»fn f() {
«    ${M}
|»}
${CALL}`,
  ],
  [
    'picks one of two macros',
    `mod a { ${M} pub(crate) use m; }
mod b { ${M} pub(crate) use m; }
mod c { «|use crate::a::m; »${CALL} }`,
  ],
])('the unsafe fix %s', (_, text) => checkRewrite(rule, text, { unsafe: true }));

test('an extern crate that is there only sometimes gets macro_use', () =>
  checkRewrite(rule, '#![no_std]\n#[cfg(unix)]\n«|#[macro_use]\n»extern crate std;\nfn f() {\n    println!();\n}', {
    unsafe: true,
  }));

test('no path is given to a macro that is never compiled with the call', async () => {
  const source = `mod a { #[cfg(unix)] ${M} }\n#[cfg(windows)] const A: u32 = a::m!(); //~ macro-not-in-scope`;
  expect((await onlyFinding(rule, source)).fixes).not.toContainEqual(expect.stringContaining('Give'));
});
