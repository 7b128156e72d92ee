/** Which words of a transcriber are names that the caller must resolve. */
import { describe, expect, test } from 'vitest';
import rule from '../../rules/missing-dollar-crate.js';
import { textOf } from '../../src/base/source-file.js';
import { checkRule } from '../support/check.js';
import { exported, withDependency } from '../support/hygiene.js';

const ITEMS = `
pub fn value() -> u8 { 0 }
pub const LIMIT: u8 = 1;
pub struct Item;
pub struct Pair(pub u8, pub u8);
pub trait Named {}
pub mod table { pub fn get() {} }
#[macro_export] macro_rules! code { ($($t:tt)*) => { $($t)* }; }
#[macro_export] macro_rules! text { ($($t:tt)*) => { stringify!($($t)*) }; }
#[macro_export] macro_rules! dropped { ($e:expr) => { () }; }
#[macro_export] macro_rules! bind { ($name:ident) => { let $name = 1; }; }
#[macro_export] macro_rules! define { ($name:ident) => { struct $name; }; }
#[macro_export] macro_rules! prefixed { ($name:ident) => { $crate::$name() }; }
#[macro_export] macro_rules! deferred { ($body:tt) => { macro_rules! later { () => $body } later!(); }; }
#[macro_export] macro_rules! list {
    ([$($done:tt)*]) => { [$($done)*] };
    ([$($done:tt)*] , $next:expr) => { $crate::list!([$($done)*, $next]) };
}
`;
const MATCHER = '$e:expr, $t:ty, $n:ident, $p:pat, $b:block, $op:tt, $cb:path, $($rest:tt)*';

async function reported(transcriber: string, expectsAny: boolean) {
  const mark = expectsAny ? ' //~ missing-dollar-crate' : '';
  const findings = await checkRule(rule, `${ITEMS}${exported('subject', transcriber, MATCHER)}${mark}\n`);
  return findings.map(({ span }) => textOf(span)).join(' ');
}

describe('a name of the crate is reported in', () => {
  test.each([
    ['the initializer of a binding of that name', 'let value = value();', 'value'],
    ['code after the block that bound it', '{ let value = 1; } value()', 'value'],
    ['the else branch of an if let', 'if let Some(value) = $e { value } else { value() }', 'value'],
    ['another match arm', 'match $e { Some(value) => value, None => value() }', 'value'],
    ['code after a closure', '(|value| value, value())', 'value'],
    ['the iterator of a for loop', 'for value in 0..value() {}', 'value'],
    ['a constant pattern', 'match $e { LIMIT => 1, _ => 0 }', 'LIMIT'],
    ['a tuple struct pattern', 'let Pair(a, b) = $e;', 'Pair'],
    ['generic arguments closed by >>', 'let x: Vec<Vec<Item>>= $e;', 'Item'],
    ['a qualified path', '<<Item as Named>::A as Named>::f()', 'Item Named Named'],
    ['a turbofish', '$e.collect::<Item>()', 'Item'],
    ['a cast', '$e as *const Item', 'Item'],
    ['bounds and where clauses', "fn f<T: Named + 'static>(x: &dyn Named) where T: Into<Item> {}", 'Named Named Item'],
    ['a function type', 'type F = fn(value: Item) -> Box<dyn Fn(Pair) -> u8 + Send>;', 'Item Pair'],
    ['fields and discriminants', 'enum E { A(Item), B { value: Pair }, C = LIMIT }', 'Item Pair LIMIT'],
    ['a sibling of a generic item', 'fn a<Item>(x: Item) {} fn b(x: Item) {}', 'Item'],
    ['a method of the same name', 'impl $t { fn value() -> u8 { value() } }', 'value'],
    ['a module that does not import its parent', 'use $crate::Item; mod $n { type A = Item; }', 'Item'],
    ['an import', '{ use table::get; }', 'table'],
    ["an item after the caller's attributes", '$(#$rest)* struct $n(Item);', 'Item'],
    ['a type that is the whole expansion', 'Option<Item>', 'Item'],
    ['a pattern that is the whole expansion', 'x @ Pair(..)', 'Pair'],
    ['an array length', '[0; LIMIT as usize]', 'LIMIT'],
    ['an attribute value', '#[doc = text!(a)] struct $n;', 'text'],
    ["an operand of the caller's operator", '$e $op LIMIT', 'LIMIT'],
    ["a statement after the caller's", '$($rest)* value();', 'value'],
    ["an impl with the caller's generics", 'impl<$($rest)*> Named for $t {}', 'Named'],
    ['the pattern of matches!', 'matches!($e, Pair(value, _) if value < LIMIT)', 'Pair LIMIT'],
    ['a format string', 'println!("{{Item}} {LIMIT:?}")', 'LIMIT'],
    ['thread_local!', 'thread_local!(static X: Item = const { $e });', 'Item'],
    ['input that a macro passes on', '$crate::code!(value())', 'value'],
    ['the accumulator of a muncher', '$crate::list!([LIMIT] $($rest)*)', 'LIMIT'],
    ['a macro that the expansion defines', 'macro_rules! local { ($x:expr) => { $x + LIMIT }; }', 'LIMIT'],
    ['the body of a macro that another defines', '$crate::deferred!({ crate::value() });', 'crate'],
    ['the input of a callback, if it starts with crate', '$cb!(crate::value(), table::get())', 'crate'],
    ['a glob that lacks the name', '{ use $crate::table::*; get(); value() }', 'value'],
  ])('%s', async (_title, transcriber, names) => {
    expect(await reported(transcriber, true)).toBe(names);
  });
});

describe('nothing is reported for', () => {
  test.each([
    ['parameters', 'fn f(value: u8, (table, _): (u8, u8)) -> u8 { value + table }'],
    ['a let chain', 'if let Some(value) = $e && value > 0 { value } else { 0 }'],
    ['let else', 'let Some(value) = $e else { return }; value'],
    ['while let', 'while let [value, ..] = $e { drop(value) }'],
    ['a field shorthand of a binding', 'let $n { value, .. } = $e; $n { value }'],
    ['a const parameter', 'struct $n<const LIMIT: usize>([u8; LIMIT]);'],
    ['associated types', 'impl Iterator for $t { type Item = u8; fn next(&mut self) -> Option<Self::Item> { None } }'],
    ['an associated type binding', "fn f(x: impl Iterator<Item = u8>, y: impl $cb<Item<'a> = u8>) {}"],
    ['variants', 'enum $n { Item, Pair(u8) }'],
    ["members of the caller's type", '(<$t>::value(), $n::LIMIT, $e.value, <$t as $cb>::Item)'],
    ['attribute arguments', '#[derive(Debug)] #[cfg_attr(value, allow(table::get))] #[serde(value)] struct $n;'],
    ['an import below its use', '{ value(); use $crate::value; }'],
    ['a module that imports its parent', 'use $crate::Item as _; struct Item; mod $n { use super::*; type A = Item; }'],
    [
      'self and super inside a generated module',
      'fn value() {} mod $n { struct Item; fn f(_: self::Item) { super::value() } }',
    ],
    ["a glob of the caller's", '{ use $n::*; value() }'],
    ['a declaration whose keyword the caller passes', '$op Item; let _ = Item;'],
    ['input that becomes text', '$crate::text!(crate::value() $($rest)*)'],
    ['input that is dropped', '$crate::dropped!(crate::value())'],
    ['a binding that another macro makes', '$crate::bind!(value); value'],
    ['an item that another macro declares', '{ $crate::define!(Item); Item }'],
    ['a name that another macro prefixes', '$crate::prefixed!(value)'],
    ['the field of offset_of!', '::core::mem::offset_of!($t, value)'],
    ['the item of an attribute macro', '#[framework::test] fn $n() { value() }'],
    ['a format string whose name is given', 'write!($e, "{LIMIT}", LIMIT = 1); dbg!("{LIMIT}")'],
    ['a primitive type', 'u8::MAX'],
    ['the variants of an enum whose header breaks the grammar', '@ enum $n { Item, Pair(u8) }'],
  ])('%s', async (_title, transcriber) => {
    expect(await reported(transcriber, false)).toBe('');
  });
});

test('a rule or a helper has the names that its caller imports, and other rules do not', () =>
  checkRule(
    rule,
    `
pub struct Unit;
#[macro_export]
macro_rules! measure {
    (@inner) => { (Unit, $crate::__step!()) };
    (plain) => { Unit }; //~ missing-dollar-crate
    () => {{ use $crate::Unit; $crate::measure!(@inner) }};
}
${exported('__step', 'Unit')}
`,
  ));

test('a recursive call is reported in each rule that a failing one leads to, whatever one caller imports', () =>
  checkRule(
    rule,
    `#[doc(hidden)] #[macro_export] macro_rules! step {
    (@last) => {};
    (short) => { step!(long); }; //~ missing-dollar-crate
    (long) => { step!(@last); }; //~ missing-dollar-crate
}
${exported('walk', '{ use $crate::*; $crate::step!(long); }')}`,
  ));

test('a helper may import a name for the macro that calls it', () =>
  checkRule(
    rule,
    `pub struct Unit;\n${exported('__imports', 'use $crate::Unit;')}\n${exported('unit', '{ $crate::__imports!(); Unit }')}`,
  ));

test("a name that one exported macro installs is the caller's, even if the crate has installed it too", () =>
  checkRule(
    rule,
    `${exported('install', 'pub static STATE: u8 = 0;')}\n${exported('state', 'crate::STATE + STATE')}\ninstall!();`,
  ));

test("a dependency's macro decides whether its input is code", () =>
  checkRule(
    rule,
    withDependency(
      `pub use dep::{eval, key};
pub fn value() {}
${exported('a', '$crate::key!(value)')}
${exported('b', '$crate::eval!(value())')} //~ missing-dollar-crate`,
      `${exported('eval', '$e', '$e:expr')}\n${exported('key', 'stringify!($k)', '$k:ident')}`,
    ),
  ));

test("a procedural macro's input is not judged", () =>
  checkRule(
    rule,
    withDependency(
      `pub use dep::sql;\npub mod users { pub fn id() {} }\n${exported('query', '$crate::sql!(users::id, crate::users)')}`,
      '#[proc_macro] pub fn sql(input: TokenStream) -> TokenStream { input }',
      { lib: '[lib]\nproc-macro = true\n' },
    ),
  ));

test.each([
  ['endless', '$crate::runaway!(LIMIT $($t)*)'],
  ['doubling', '$crate::runaway!(LIMIT $($t)* $($t)*); $crate::runaway!($($t)* LIMIT $($t)*);'],
  ['deeply nested', `${'(&'.repeat(240)}0${')'.repeat(240)}`],
  ['ungrammatical', 'impl < , fn | match => { } let <'],
])('a macro that is %s does not stop the check of the next', (_title, transcriber) =>
  checkRule(
    rule,
    `pub const LIMIT: u8 = 0;\n${exported('runaway', transcriber, '$($t:tt)*')}\n${exported('next', 'LIMIT')} //~ missing-dollar-crate`,
  ),
);
