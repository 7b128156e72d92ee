/** Where each fragment specifier ends. The table is the claim; the matcher and rustc must both bear it out. */
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { matchRules } from '../../src/expand/matcher.js';
import { compileRules } from '../../src/expand/rules.js';
import { temporaryDirectory } from '../support/crate.js';
import { tokensOf } from '../support/tokens.js';
import { lacks } from '../support/tools.js';

const EDITIONS = [2015, 2018, 2021, 2024] as const;

/** Each input is one fragment exactly. */
const WHOLE: Record<string, string[]> = {
  expr: [
    'a::<B, C>(d).e::<F, G>()?.0.1[h]',
    '<A as B<C, D>>::E',
    '<<A>::B>::C',
    'a as B<C, D> + 1',
    'a as *const B as usize',
    '|a, b: C<D, E>| a | b',
    'move || -> A<B, C> { d }',
    '|a||b| c',
    '|A { b }, (c | d)| e',
    'if let A { b } = c { d } else if e < f { g } else { h }.i()',
    'match a { _ => b } + 1',
    "'a: while b { c }",
    'for A { b } in c.. { d }',
    'A { b, ..c }.d',
    'a..',
    '..=a',
    '..',
    '&raw const a',
    '&&mut *a',
    'a < -b',
    'a = b += c',
    "break 'a b",
    'return',
    'return a < b',
    'unsafe { a }',
    'a!{}.b',
    '#[a] b',
    '- - !a',
    '{ a } - 1',
    'if (A { b }) == c {}',
    'a::<{ 1 }, -1>',
    'r#if',
    'union',
    'if || a {}',
  ],
  ty: [
    'A<B, C<D>>',
    'A::<B>::C',
    "&'a mut [A]",
    '&&A',
    '*const *mut A',
    "dyn A<B = C> + Send + 'a",
    "impl Fn(A) -> B + 'a",
    'for<\'a> unsafe extern "C" fn(&\'a A) -> !',
    "dyn for<'a> A<'a>",
    '<A as B>::C<D>',
    'A<<B>::C>',
    'A<fn() -> B, C>',
    'a!(b)',
    '_',
    '(A, B)',
    "A + 'a",
    'impl ?Sized + A',
    "impl A + use<'a, B>",
    '::a::B',
    'dyn ::a::B',
    'dyn (A) + B',
    'A<-1>',
  ],
  pat: [
    'ref mut a @ 1..=2',
    '&&(a, b)',
    '-1..',
    "'a'..='z'",
    'A::<B, C> { d, .. }',
    '<A>::B',
    '[a, ..]',
    'a!()',
    '_',
    '..',
    '&mut A(b)',
    'a::B..a::C',
  ],
  stmt: [
    'let a: B<C, D> = e',
    'let a: B<C>= d',
    'let A(b) = c else { d }',
    'struct A;',
    'fn a<B, C>() {}',
    'a!(b)',
    '#[a] b = c',
    'match a {}.b()',
    'unsafe { a }',
  ],
  item: [
    '#[a] pub(in b) const unsafe extern "C" fn c<D, E>() -> F<{ 1 }> where D: G, E: H {}',
    'struct A<B>(B) where B: C, D: E;',
    'impl<A, B> !C for D<A, B> {}',
    'const _: A = B { c };',
    'static mut A: B = c;',
    'use a::{b, c};',
    'extern crate a as b;',
    'unsafe extern "C" {}',
    'macro_rules! a { () => {} }',
    'macro_rules! a ( () => {} );',
    'a::b!(c);',
    'a! {}',
    'union A {}',
    'type A<B, C> = D;',
    'unsafe trait A: B {}',
    'mod a;',
    '/** a */ enum B {}',
  ],
  path: ['a::B<C, D>', '::a::<B>::c', 'Fn(A) -> B', 'self', 'crate::a'],
  meta: ['a', 'a::b(c, d)', 'a = b!(c) + 1', 'a[b]', 'unsafe(a)'],
  literal: ['-1', 'true', 'b"a"'],
  vis: ['', 'pub', 'pub(crate)', 'pub(in a::b)'],
  ident: ['fn', 'r#a', 'self'],
  lifetime: ["'a", "'static", "'_"],
  block: ['{ a }'],
  tt: ['>>=', "'a", '(a, b)', '::'],
};

/** Each input has no such fragment, or has something after it. */
const NOT_WHOLE: Record<string, string[]> = {
  expr: ['a b', 'let a = b', 'struct', 'a => b', '+', 'if a {} b', 'a: B'],
  ty: ['A B', '1', '{}', 'A<B>>', 'A = B', 'A as B'],
  pat: ['..=1', 'a: B', 'a if b', '{}', 'a = b'],
  stmt: ['let a = b;', 'a;', 'fn a() {} b'],
  item: ['struct A {};', 'fn a() {} fn b() {}'],
  path: ['<A>::B', 'a!()', '1'],
  meta: ['a b', '"a"'],
  literal: ['a', '1 + 1'],
  vis: ['pub(A)', 'crate'],
  ident: ['_', "'a", '1'],
  lifetime: ["'a'"],
  block: ['unsafe {}', '()'],
  tt: ['-1', '> >'],
};

/** Each input is one fragment from that edition on. */
const SINCE: [string, string, number][] = [
  ['pat', 'a | b', 2021],
  ['pat', '| a', 2021],
  ['pat_param', 'a | b', Infinity],
  ['expr', '_', 2024],
  ['expr', 'const { 1 }', 2024],
  ['expr_2021', '_', Infinity],
  ['expr', 'async move { a }.await', 2018],
  ['expr', 'async |a, b| c', 2018],
];

const claims = (edition: number) =>
  [
    ...Object.entries(WHOLE).flatMap(([specifier, inputs]) =>
      inputs.map(input => ({ specifier, input, isWhole: true })),
    ),
    ...Object.entries(NOT_WHOLE).flatMap(([specifier, inputs]) =>
      inputs.map(input => ({ specifier, input, isWhole: false })),
    ),
    ...SINCE.map(([specifier, input, since]) => ({ specifier, input, isWhole: edition >= since })),
  ].filter(({ input }) => edition > 2015 || !/^async|^dyn ::/.test(input));

const definition = (specifier: string) =>
  `macro_rules! m { ($x:${specifier}, end) => { true }; ($($t:tt)*) => { false } }`;

test.each(EDITIONS)('the matcher finds the end of each fragment in edition %i', edition => {
  const wrong = claims(edition).filter(({ specifier, input, isWhole }) => {
    const { rules } = compileRules(tokensOf(definition(specifier)).tokens, 2, 3, false);
    return matchRules(rules, tokensOf(`${input}, end`), edition)?.rule !== rules[isWhole ? 0 : 1];
  });
  expect(wrong).toEqual([]);
});

test.skipIf(lacks('rustc')).each(EDITIONS)('rustc finds the same ends in edition %i', edition => {
  const input = claims(edition)
    .map(
      claim => `const _: () = { ${definition(claim.specifier)} assert!(m!(${claim.input}, end) == ${claim.isWhole}) };`,
    )
    .join('\n');
  const flags = [`--edition=${edition}`, '--crate-type=lib', '--emit=metadata', '-Awarnings', '-'];
  expect(spawnSync('rustc', flags, { cwd: temporaryDirectory(), input, encoding: 'utf8' }).stderr).toBe('');
});
