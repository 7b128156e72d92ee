/**
 * Calls whose expansion rustc can check. Each has its definitions, and then an item with one call in it, between `«` and `»`.
 * The item need only parse, so its names mean nothing.
 */
const SQUARE = 'macro_rules! square { ($x:expr) => { $x * $x } }';
const expression = (body: string, input: string, more = ''): [string, string] => [
  `${more} macro_rules! m { ($x:expr) => { ${body} } }`,
  `fn f() { let _ = «m!(${input})»; }`,
];
const statements = (rules: string, input: string): [string, string] => [
  `macro_rules! m { ${rules} }`,
  `fn f() { «m!(${input});» end(); }`,
];
const items = (rules: string, input: string): [string, string] => [`macro_rules! m { ${rules} }`, `«m! { ${input} }»`];

export const EXPANSIONS: Record<string, [definitions: string, item: string]> = {
  'a sum in a product': expression('$x * $x', 'a + 1'),
  'a product in a sum': expression('$x + $x', 'a * 2'),
  'a difference on either side of one': expression('$x - $x', 'a - b'),
  'logical operators': expression('$x && c || $x', 'a || b'),
  'bit operators': expression('$x & 1 | $x << 2', 'a ^ b'),
  'prefix operators': expression('(-$x, !$x, *$x, &$x, &mut $x, &raw const $x)', 'a + b'),
  'a prefix operator under postfix ones': expression('($x.f(), $x[0], $x?, $x(), $x.await, 1 - $x)', '-a'),
  'a negative literal': ['macro_rules! m { ($x:literal) => { $x.abs() - $x } }', 'fn f() { let _ = «m!(-1)»; }'],
  'a field that is called': expression('($x(), $x.g())', 'a.f'),
  'a cast of a sum': expression('$x as u8', 'a + b'),
  'a cast before an angle bracket': expression('($x < 1, $x << 1, $x > 1, $x as u16)', 'a as u8'),
  'a range': expression('($x.len(), $x, f($x), [$x])', '0..n'),
  'the ends of a range': expression('$x..=$x', 'a + 1'),
  'a closure': expression('($x(1), g($x))', '|a| a + 1'),
  "a closure's body": expression('(|a| $x, || $x, move |a: u8| $x)', 'a || b'),
  'an assignment': expression('{ a = $x; b += $x; $x; $x + 1 }', 'c = 1'),
  'a jump': expression('$x + 1', 'return 2'),
  'a struct literal in a condition': expression('match $x { _ => g($x) }', 'S { a: 1 }'),
  'a scrutinee of `if let`': expression('if let true = $x { $x } else { !$x }', 'a && b'),
  'a nested call in a product': expression('2 / square!($x)', 'a + 1', SQUARE),
  'a nested call that is a receiver': expression('square!(square!($x)).abs() + square!($x)', 'a', SQUARE),
  'a call in the input': expression('-$x', 'square!(b)', SQUARE),
  'a turbofish and a comparison': expression('g::<Vec<u8>>($x) < <u8 as T>::C', 'a'),
  'a repetition with a separator': [
    'macro_rules! m { ($($x:expr),* $(,)?) => { 0 $(+ $x)* } }',
    'fn f() { let _ = «m!(1, a - b, c * d,)»; }',
  ],
  'nested repetitions': [
    'macro_rules! m { ($($k:ident: [$($v:expr),*]);*) => { [$($(($k, $v)),*),*] } }',
    'fn f() { let _ = «m!(a: [1, 2]; b: [3])»; }',
  ],
  'a recursive count': [
    'macro_rules! m { () => { 0 }; ($h:tt $($t:tt)*) => { 1 + m!($($t)*) } }',
    'fn f() { let _ = «m!(a (b c) d)»; }',
  ],
  'an accumulator': [
    'macro_rules! m { ([] $($d:tt)*) => { [$($d),*] }; ([$h:tt $($t:tt)*] $($d:tt)*) => { m!([$($t)*] $h $($d)*) } }',
    'fn f() { let _ = «m!([1 2 3])»; }',
  ],
  'a trailing semicolon in an expression': expression('1 + n!($x);', 'a', 'macro_rules! n { ($x:expr) => { g($x); } }'),
  '`$crate`': expression('$crate::g($x)', '1'),
  'literals and raw identifiers': expression('(r#type, \'a\', b"x", r#"y"#, 1.5e3, $x)', '"a  b"'),
  'labels and lifetimes': [
    'macro_rules! m { ($l:lifetime) => { $l: loop { break $l 1; } } }',
    "fn f() { let _ = «m!('a)»; }",
  ],
  'several statements': statements('($n:ident) => { let $n = 1; g($n) }', 'a'),
  'statements that end with a semicolon': statements('($($e:expr),*) => { $(g($e);)* }', '1, 2'),
  'statement fragments': statements('($($s:stmt);*) => { $($s;)* }', 'g(1); h(2)'),
  'recursive statements': statements(
    '($a:expr) => { g($a) }; ($a:expr, $($b:expr),*) => { m!($a); m!($($b),*) }',
    '1, 2, 3',
  ),
  'a block fragment': statements('($b:block) => { if a $b else $b; g() }', '{ h(); }'),
  '`let else`': statements('($x:expr) => { let Some(a) = $x else { return; }; }', 'if b { c } else { d }'),
  'a macro in a type': ['macro_rules! m { ($t:ty) => { Vec<Option<$t>> } }', 'type A = «m!(u8)»;'],
  'a macro in a pattern': ['macro_rules! m { ($n:ident) => { Some(($n, _)) } }', 'fn f() { let «m!(a)» = b; }'],
  'a struct with attributes and visibilities': items(
    '($(#[$m:meta])* $v:vis struct $n:ident { $($fv:vis $f:ident: $t:ty),* }) => { $(#[$m])* $v struct $n { $($fv $f: $t,)* } }',
    '#[repr(C)] pub(crate) struct S { pub a: u8, b: Map<u8, Vec<u8>> }',
  ),
  'a doc comment': items('($(#[$m:meta])* $n:ident) => { $(#[$m])* struct $n; }', '/** A "word". */ S'),
  'an impl for each type': items(
    "($($t:ty),*) => { $(impl<'a, T: ?Sized> Tr<T> for &'a $t where T: Fn(u8) -> u8 { fn f(&self) -> ! { loop {} } })* }",
    'u8, [u8; 2]',
  ),
  'item fragments': items(
    '($($i:item)*) => { $(#[allow(unused)] $i)* }',
    'use a::{b, c}; enum E { A = 1, B(u8), } mod n {}',
  ),
  'members of an impl': ['macro_rules! m { ($($n:ident)*) => { $(const $n: u8 = 1;)* } }', 'impl S { «m!(A B);» }'],
  'a path fragment': items('($p:path) => { impl $p for S {} }', 'a::Tr<u8>'),
};
