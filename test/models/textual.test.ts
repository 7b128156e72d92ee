import { test } from 'vitest';
import { checkCrate } from '../support/check.js';
import { createCrate, manifest } from '../support/crate.js';

const KIT = `
#[macro_export] macro_rules! one { () => {} }
#[export] macro_rules! two { () => {} }
macro_rules! hidden { () => {} }
#[macro_export] #[macro_use(hidden)] macro_rules! lends { ($($t:tt)*) => { hidden!(); $($t)* } }
#[macro_export] macro_rules! modern { () => { $crate::one!(); } }
`;

/** `demo` may use `kit` and `facade`, and `facade` may use `kit`. */
function check(library: string, { facade = '', edition = '2015' } = {}) {
  return checkCrate(
    createCrate(`// flags: --model textual
//- Cargo.toml
${manifest('demo', edition)}[dependencies]
kit = { path = "../kit" }
facade = { path = "../facade" }
//- src/lib.rs
${library}
//- ../kit/Cargo.toml
${manifest('kit', '2015')}
//- ../kit/src/lib.rs
${KIT}
//- ../facade/Cargo.toml
${manifest('facade', '2015')}[dependencies]
kit = { path = "../kit" }
//- ../facade/src/lib.rs
${facade}
`),
  );
}

test('a definition is visible from there to the end of its module or block, later children included', () =>
  check(`
mod before { m!(); } //~ use-before-definition
macro_rules! m { () => {} }
macro_rules! m { () => {} }
mod after { mod deep { m!(); } }
fn f() { { macro_rules! local { () => {} } local!(); }
  local!(); } //~ macro-not-in-scope
mod closed { macro_rules! inner { () => {} } }
inner!(); //~ macro-not-in-scope
`));

test('neither a path nor an import reaches a macro', () =>
  check(
    `
mod a { macro_rules! m { () => {} } pub(crate) use m; }
a::m!(); //~ macro-not-in-scope
kit::one!(); //~ macro-not-in-scope
mod b { use crate::a::m;
  m!(); } //~ macro-not-in-scope
mod c { use kit::*;
  one!(); } //~ macro-not-in-scope
`,
    { edition: '2021' },
  ));

test('derives and the standard macros still resolve', () =>
  check('#[derive(Clone, std::fmt::Debug)] struct A; #[test] fn f() { println!("{:?}", vec![1]); }', {
    edition: '2021',
  }));

test.each(['macro_use', 'macro_escape', 'use_macros'])('#[%s] lets macros out of one module, from there on', name =>
  check(`
m!(); //~ use-before-definition
#[${name}] mod a { macro_rules! m { () => {} } mod b { #![${name}] macro_rules! n { () => {} } } }
mod c { #[${name}] mod d { macro_rules! o { () => {} } } o!(); }
m!();
n!();
o!(); //~ macro-not-in-scope
`),
);

test('a list on a module lets only those out, at each level', () =>
  check(`
#[macro_use(a, b)] mod outer {
  #[macro_use(a, c)] mod inner { macro_rules! a { () => {} } macro_rules! b { () => {} } macro_rules! c { () => {} } }
  c!();
}
a!();
b!(); //~ macro-not-in-scope
c!(); //~ macro-not-in-scope
`));

test.each(['macro_export', 'export'])('#[%s] has no effect inside the crate', name =>
  check(`
mod a { #[${name}] macro_rules! m { () => {} } }
m!(); //~ macro-not-in-scope
`),
);

test.each(['macro_use', 'use_macros', 'phase(plugin)', 'phase(plugin, link)'])(
  '#[%s] extern crate imports the exported macros, from that point on',
  name =>
    check(`
mod early { one!(); } //~ macro-not-in-scope
#[${name}] extern crate kit;
one!();
mod late { two!(); modern!(); }
hidden!(); //~ macro-not-in-scope|undefined-macro
`),
);

test('#[phase(link)] imports no macros', () =>
  check(`
#[phase(link)] extern crate kit;
one!(); //~ macro-not-in-scope
`));

test('an import shadows an earlier definition, and a later one shadows it', () =>
  check(`
macro_rules! one { () => { missing!(); } }
#[macro_use] extern crate kit;
one!();
macro_rules! two { () => { macro_rules! made { () => {} } } }
two!();
made!();
`));

test('an import need not be in the crate root', () =>
  check('#[macro_use] mod a { #[macro_use(one)] extern crate kit; one!(); }\none!();'));

test('a list imports only those macros, under the names that it gives', () =>
  check(`
#[macro_use(one, two = "second")] extern crate kit;
one!();
second!();
two!(); //~ macro-not-in-scope
lends!(); //~ macro-not-in-scope
`));

test('a listed name must be exported', () =>
  check(`
#[macro_use(hidden)] extern crate kit; //~ invalid-macro-use
`));

test('a helper is visible only while its macro expands', () =>
  check(`
#[macro_use(lends)] extern crate kit;
lends!();
hidden!(); //~ macro-not-in-scope|undefined-macro
mod own {
  macro_rules! helper { () => {} }
  #[macro_use(helper)] macro_rules! user { () => { helper!(); } }
  user!();
}
#[macro_use(second)] mod selective {
  macro_rules! first { () => {} }
  #[macro_use(first)] macro_rules! second { () => { first!(); } }
}
second!();
first!(); //~ macro-not-in-scope
`));

test.each(['macro_reexport', 'reexport_macros'])('#[%s] exports the listed macros again', name =>
  check(
    `
#[macro_use] extern crate facade;
one!();
lends!();
two!(); //~ macro-not-in-scope
`,
    { facade: `#[${name}(one, lends)] extern crate kit;` },
  ),
);

test('a re-export is silent in the crate that makes it, unless the name is not exported', () =>
  check(`
#[macro_reexport(one)] extern crate kit;
#[macro_reexport(absent)] extern crate facade; //~ invalid-macro-use|undefined-macro
`));

test("a package's other targets import its library's macros in the same way", () =>
  check(`
#[export] macro_rules! m { () => {} }
#[macro_reexport(one)] extern crate kit;
//- tests/t.rs
#[phase(plugin)] extern crate demo;
m!();
one!();
`));

test('`$crate::` does not reach a macro of the crate itself either', () =>
  check(`
#[macro_export] macro_rules! inner { () => {} }
macro_rules! outer { () => { $crate::inner!(); } } //~ macro-not-in-scope
outer!();
`));
