import { test } from 'vitest';
import rule from '../../rules/hidden-api-use.js';
import { checkRule } from '../support/check.js';
import { exported, withDependency } from '../support/hygiene.js';

const DEPENDENCY = `
#[doc(hidden)] pub mod __private { pub fn f() {} }
#[doc(hidden)] pub mod plumbing { pub fn f() {} }
#[doc(hidden)] pub mod old { pub fn f() {} }
#[doc(hidden)] pub mod parse { pub fn f() {} }
${exported('parse', '$crate::plumbing::f($crate::parse::f(), $crate::__step!())')}
#[doc(hidden)]
${exported('__step', '')}
pub use __step as step;
`;

test.each([
  'use dep::{old, __private::f};',
  'fn g() { ::dep::plumbing::f() }',
  'use dep::*; __step!();',
  'macro_rules! m { () => { dep::__step!(); } } m!();',
])('reports %s', line => checkRule(rule, withDependency(`${line} //~ hidden-api-use`, DEPENDENCY)));

test.each([
  ['a hidden module that no macro needs', 'use dep::old::f;'],
  ['a macro named like its hidden module, and what it expands to', 'use dep::parse; fn g() { parse!() }'],
  ['a hidden macro under its public name', 'dep::step!();'],
])('is silent on %s', (_title, line) => checkRule(rule, withDependency(line, DEPENDENCY)));

test("a package's tests may use its own hidden macros", () =>
  checkRule(rule, `//- src/lib.rs\n${DEPENDENCY}\n//- tests/a.rs\ndemo::__step!();`));
