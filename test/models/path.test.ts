import { test } from 'vitest';
import { checkCrate } from '../support/check.js';
import { createCrate, manifest } from '../support/crate.js';

function check(library: string, tables = '') {
  return checkCrate(
    createCrate(`// flags: --model path\n//- Cargo.toml\n${manifest('demo')}${tables}\n//- src/lib.rs\n${library}`),
  );
}

test('a macro is private to its module until a visibility widens it', () =>
  check(`
mod outer {
  pub mod inner {
    macro_rules! own { () => {} }
    pub(super) macro_rules! near { () => {} }
    pub(in crate::outer) macro_rules! within { () => {} }
    pub(crate) macro_rules! wide { () => {} }
    pub macro_rules! public { () => {} }
  }
  inner::own!(); //~ private-macro
  inner::near!();
  inner::within!();
}
outer::inner::near!(); //~ private-macro
outer::inner::within!(); //~ private-macro
outer::inner::wide!();
outer::inner::public!();
`));

test('#[macro_v] widens it too', () =>
  check(
    `
mod a { #[macro_v::macro_v(pub(crate))] macro_rules! m { () => {} } #[macro_v::macro_v] macro_rules! n { () => {} } }
a::m!();
a::n!(); //~ private-macro
`,
    '[dependencies]\nmacro-v = "0.1"',
  ));

test('`use m;` beside the definition is its visibility, and no second name', () =>
  check(`
mod a {
  macro_rules! m { () => {} }
  pub(crate) use m;
  use n;
  macro_rules! n { () => {} }
  macro_rules! o { () => {} }
  pub(crate) use {o, o as p};
  m!(); n!(); o!();
}
a::m!();
a::o!();
a::p!();
a::n!(); //~ private-macro
mod b { use crate::a::*; m!(); p!(); }
mod c { use crate::a::m; m!(); }
`));

test('`use m;` serves definitions that take turns under cfg', () =>
  check(`
mod a {
  #[cfg(unix)] macro_rules! m { () => {} }
  #[cfg(not(unix))] macro_rules! m { () => {} }
  pub(crate) use m;
}
a::m!();
`));

test('an import from elsewhere cannot widen a macro, and clashes with a definition', () =>
  check(`
mod a { pub(crate) macro_rules! m { () => {} } }
pub use a::m; //~ private-macro
mod b {
  macro_rules! m { () => {} }
  use crate::a::m; //~ duplicate-macro
}
`));

test('order does not matter, and a child module needs a path or an import', () =>
  check(`
m!();
macro_rules! m { () => {} }
mod a { super::m!(); }
mod b { use super::*; m!(); }
mod c { m!(); } //~ macro-not-in-scope
fn f() { m!(); local!(); macro_rules! local { () => {} } }
`));

test("a definition in a block hides the module's, and one in a module the prelude's", () =>
  check(`
macro_rules! m { () => {} }
fn f() { macro_rules! m { () => {} } m!(); }
macro_rules! assert { () => {} }
assert!();
`));

test('two definitions of a name in one module clash, even when a macro wrote them', () =>
  check(`
macro_rules! m { () => {} }
macro_rules! m { () => {} } //~ duplicate-macro
macro_rules! define { ($name:ident) => { macro_rules! $name { () => {} } } }
define!(n);
define!(n); //~ duplicate-macro
macro_rules! fixed { () => { macro_rules! o { () => {} } } } //~ duplicate-macro
fixed!();
fixed!();
`));

test('a bare recursive or helper call resolves where the macro is called', () =>
  check(`
mod a {
  pub(crate) macro_rules! helper { () => {} }
  pub(crate) macro_rules! bare { () => { helper!(); } } //~ macro-not-in-scope
  pub(crate) macro_rules! again { () => {}; (x) => { again!(); } } //~ macro-not-in-scope
  pub(crate) macro_rules! sound { () => { $crate::a::helper!(); } }
}
a::bare!();
a::again!(x);
a::sound!();
`));

test('#[macro_use] is reported and does nothing', () =>
  check(`
#[macro_use] mod a { macro_rules! m { () => {} } } //~ legacy-syntax
m!(); //~ macro-not-in-scope
#[macro_use] extern crate alloc; //~ legacy-syntax
`));

test('#[macro_export] is reported, and still puts the name at the root', () =>
  check(`
mod a {
  #[macro_export] macro_rules! m { () => {} } //~ legacy-syntax
  pub use m;
  m!();
}
#[macro_export] macro_rules! n { () => {} } //~ legacy-syntax
m!(); n!();
mod b { crate::m!(); crate::n!(); }
`));

const LIBRARY = `
pub mod tools {
  pub macro_rules! open { () => { $crate::tools::helper!(); } }
  pub macro_rules! helper { () => {} }
  pub(crate) macro_rules! inside { () => {} }
  macro_rules! closed { () => {} }
}
pub use early::later;
mod early { pub use self::defined as later; pub macro_rules! defined { () => {} } }
generate!();
macro_rules! generate { () => { pub macro_rules! made { () => {} } } }
`;

const USER = `
demo::tools::open!();
demo::later!();
demo::made!();
use demo::tools::open;
open!();
demo::tools::inside!(); //~ private-macro
demo::tools::closed!(); //~ private-macro
demo::open!(); //~ macro-not-in-scope
`;

test("a library's `pub macro_rules!` reaches its own tests", () => check(`${LIBRARY}\n//- tests/t.rs${USER}`));

test("a library's `pub macro_rules!` reaches a sibling in the workspace", () =>
  check(
    `${LIBRARY}\n//- app/Cargo.toml\n${manifest('app')}[dependencies]\ndemo = { path = ".." }\n//- app/src/lib.rs${USER}`,
    '[workspace]\nmembers = ["app"]',
  ));

test('a dependency is still read as rustc builds it', () =>
  check(
    `
kit::outer!();
kit::nested::inner!();
//- ../kit/Cargo.toml
${manifest('kit')}
//- ../kit/src/lib.rs
#[macro_use] mod macros {
  macro_rules! define { () => {} }
  macro_rules! define { () => { #[macro_export(local_inner_macros)] macro_rules! outer { () => { inner!(); } } } }
}
define!();
pub mod nested { #[macro_export] macro_rules! inner { () => {} } pub use inner; }
`,
    '[dependencies]\nkit = { path = "../kit" }',
  ));
