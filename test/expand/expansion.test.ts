import { expect, test } from 'vitest';
import { matchRules } from '../../src/expand/matcher.js';
import { compileRules } from '../../src/expand/rules.js';
import { transcribe } from '../../src/expand/transcriber.js';
import { cfgSelectArms, constantString } from '../../src/syntax/std/builtin-macros.js';
import type { TokenRange } from '../../src/syntax/tokens.js';
import { spellings, tokensOf } from '../support/tokens.js';

const compile = (rules: string) => compileRules(tokensOf(`m { ${rules} }`).tokens, 0, 1, false);

function expand(rules: string, input: TokenRange) {
  const match = matchRules(compile(rules).rules, input, 2021);
  return match ? transcribe(match, 7, 0) : 'no match';
}

const spelled = (output: ReturnType<typeof expand>) =>
  typeof output === 'string' ? output : spellings(output.all()).join(' ');

test.each([
  ['(a) => { 1 }; ($x:ident) => { 2 }; (b) => { 3 }', 'b', '2'],
  ['([a]) => { 1 }; ((a)) => { 2 }', '(a)', '2'],
  ['($($x:ident),*) => { $(a)* }', 'a, b', 'malformed'],
  ['($($x:ident),* $(,)?) => { $($x);* }', 'a, b,', 'a ; b'],
  ['($($x:ident)+) => { 1 }; () => { 2 }', '', '2'],
  ['($($x:ident)?) => { 1 }', 'a b', 'no match'],
  ['($k:ident $($x:ident [$($y:tt)*])*) => { $($($k $x $y)*)* }', 'k a [1 2] b [] c [3]', 'k a 1 k a 2 k c 3'],
  ['($($x:ident)*; $($y:ident)*) => { $($x $y)* }', 'a b; c', 'malformed'],
  ['($($x:tt)*) => { $x }', 'a', 'malformed'],
  ['($($x:tt)*) => { $([$x])* }', 'a (b c)', '[ a ] [ ( b c ) ]'],
  ['($($x:ident)* end) => { 1 }', 'a end', 'no match'],
  ['($x:expr) => { 1 }; ($($t:tt)*) => { 2 }', 'a +', 'no match'],
  ['($x:expr) => { $x * 2 }', 'a + b', '« a + b » * 2'],
  ['($v:vis struct) => { $v fn }', 'struct', '« » fn'],
  ['($(#[$m:meta])*) => { $($m)* }', '/// text', '« doc = "doc" »'],
  ['(<$t:ty>::$f:ident) => { $t $f }', '<A<B>>::c', '« A < B > » c'],
  ['($t:ty = $e:tt) => { $t $e }', 'A<B<C>>= d', '« A < B < C > > » d'],
  ['(= >) => { 1 }; (=>) => { 2 }', '=>', '2'],
  ['() => { $crate::m!($other) }', '', '$crate :: m ! ( $ other )'],
  ['($($x:ident)*) => { ${count($x)} $(${ignore($x)} ${index()})* }', 'a b', '2 0 1'],
])('%s, given `%s`, gives: %s', (rules, input, expected) => {
  expect(spelled(expand(rules, tokensOf(input)))).toBe(expected);
});

test.each([
  ['expr', 'a', '(a) => { 1 }; ($x:ident) => { 2 }; ($x:expr) => { 3 }', '3'],
  ['ident', 'a', '(a) => { 1 }', '1'],
  ['expr', '-1', '($x:literal) => { 1 }', '1'],
  ['expr', 'a + b', '($x:tt) => { 1 }', '1'],
  ['path', 'a::b', '($x:ty) => { 1 }', '1'],
  ['ty', 'A', '($x:ident) => { 1 }; ($x:path) => { 2 }', '2'],
])('a forwarded %s fragment `%s` is matched as rustc does by %s', (specifier, input, rules, expected) => {
  const forwarded = expand(`($x:${specifier}) => { $x }`, tokensOf(input));
  expect(spelled(typeof forwarded === 'string' ? forwarded : expand(rules, forwarded.all()))).toBe(expected);
});

test('only the tokens of the transcriber take the mark of the expansion', () => {
  const output = expand('($x:tt) => { a [$x] }', tokensOf('b'));
  expect(typeof output !== 'string' && [0, 1, 2, 3].map(index => output.mark(index))).toEqual([7, 7, 0, 7]);
});

test.each([
  ['', 'at least one rule'],
  ['a => {}', 'must start with its matcher'],
  ['() {}', 'needs `=>`'],
  ['() => a', 'transcriber must be in brackets'],
  ['() => {}, () => {}', 'separated by `;`'],
  ['($x) => {}', 'needs a fragment specifier'],
  ['($x:word) => {}', '`word` is not a fragment specifier'],
  ['($x:tt $x:tt) => {}', 'binds `$x` twice'],
  ['($(a)) => {}', 'must end in `*`'],
  ['($($(a)?)*) => {}', 'matches an empty token tree'],
])('the definition `%s` is malformed: %s', (rules, cause) => {
  expect(compile(rules).fault?.cause).toContain(cause);
});

test.each([
  ['concat!(env!("HOME"), "/", stringify!(a), r".rs")', '/home/a.rs'],
  ['concat!(env!("OUT_DIR"), "/a.rs")', undefined],
])('the path %s is %s', (text, value) => {
  expect(constantString(tokensOf(text), new Map([['HOME', '/home']]))).toBe(value);
});

test('the arms of cfg_select! may be blocks or expressions', () => {
  const arms = cfgSelectArms(tokensOf('unix => { a } b = "c" => d + 1, _ => { e }'));
  expect(arms.map(arm => [arm.predicate, arm.body].map(part => part && spellings(part).join(' ')))).toEqual([
    ['unix', 'a'],
    ['b = "c"', 'd + 1'],
    [undefined, 'e'],
  ]);
});
