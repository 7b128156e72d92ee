import { test } from 'vitest';
import { checkCrate } from '../support/check.js';
import { createCrate } from '../support/crate.js';

const check = (text: string) => checkCrate(createCrate(text));

test('`pub macro` is an ordinary item, whose body resolves at the definition', () =>
  check(`
#![feature(decl_macro)]
a::outer!();
a::helper!(); //~ private-macro
mod a {
  pub macro outer() { helper!(); }
  macro helper() {}
  mod child { outer!(); } //~ macro-not-in-scope
}
`));

test('`pub macro_rules!` and the historical attributes are reported once each, and still honoured', () =>
  check(`
#[macro_escape] mod a { macro_rules! m { () => {} } } //~ legacy-syntax
m!();
pub macro_rules! n { () => {} } //~ legacy-syntax
n!();
`));
