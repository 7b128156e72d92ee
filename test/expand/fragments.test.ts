/** Where each fragment specifier ends. The table is the claim; the matcher and rustc must both bear it out. */
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { matchRules } from '../../src/expand/matcher.js';
import { compileRules } from '../../src/expand/rules.js';
import { temporaryDirectory } from '../support/crate.js';
import { WHOLE } from '../support/fragments.js';
import { tokensOf } from '../support/tokens.js';
import { lacks } from '../support/tools.js';

const EDITIONS = [2015, 2018, 2021, 2024] as const;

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
