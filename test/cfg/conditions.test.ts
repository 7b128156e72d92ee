import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALWAYS, Bdd, NEVER, TOO_COMPLEX, type Condition } from '../../src/cfg/bdd.js';
import { Platforms } from '../../src/cfg/platforms.js';
import { evaluatePredicate } from '../../src/cfg/predicate.js';
import { runs } from '../support/seeds.js';
import { tokensOf } from '../support/tokens.js';

/** A row of the truth table has one bit for each of the options `v0` to `v4`. */
const ROWS = Array.from({ length: 32 }, (_, row) => row);

interface Predicate {
  text: string;
  holds: (row: number) => boolean;
}

const { predicate } = fc.letrec<{ predicate: Predicate }>(tie => ({
  predicate: fc.oneof(
    { maxDepth: 4 },
    fc.nat(4).map(bit => ({ text: `v${bit}`, holds: (row: number) => ((row >> bit) & 1) === 1 })),
    fc.boolean().map(value => ({ text: String(value), holds: () => value })),
    tie('predicate').map(inner => ({ text: `not(${inner.text})`, holds: (row: number) => !inner.holds(row) })),
    ...(['all', 'any'] as const).map(word =>
      fc.array(tie('predicate'), { maxLength: 4 }).map(parts => ({
        text: `${word}(${parts.map(part => `${part.text},`).join(' ')})`,
        holds: (row: number) => parts[word === 'all' ? 'every' : 'some'](part => part.holds(row)),
      })),
    ),
  ),
}));

const bdd = new Bdd();
const evaluate = (text: string, within = bdd) =>
  evaluatePredicate(within, tokensOf(text), name => within.variable(Number(name.slice(1))));
const table = (condition: Condition) =>
  ROWS.filter(row => bdd.substitute(condition, bit => ((row >> bit) & 1 ? ALWAYS : NEVER)) === ALWAYS);

test('conditions agree with their truth tables', () => {
  const property = fc.property(predicate, predicate, (first, second) => {
    const [left, right] = [evaluate(first.text), evaluate(second.text)];
    const rows = ROWS.filter(first.holds);
    expect(table(left)).toEqual(rows);
    expect(table(bdd.without(left, right))).toEqual(rows.filter(row => !second.holds(row)));
    expect(bdd.implies(left, right)).toBe(rows.every(second.holds));
    expect(bdd.excludes(left, right)).toBe(!rows.some(second.holds));
    expect(left === right).toBe(ROWS.every(row => first.holds(row) === second.holds(row)));
    expect(table(bdd.exists(left, bit => bit === 1))).toEqual(
      ROWS.filter(row => first.holds(row | 2) || first.holds(row & ~2)),
    );
    expect(table(bdd.forAll(left, bit => bit === 1))).toEqual(
      ROWS.filter(row => first.holds(row | 2) && first.holds(row & ~2)),
    );
    // With these costs a row costs its own number, so the cheapest is the first.
    expect(bdd.witness(left, bit => 1 << bit)?.reduce((row, bit) => row | (1 << bit), 0)).toBe(rows.at(0));
  });
  fc.assert(property, runs(300, 50_000));
});

test('a condition past the limit is too complex, and so is whatever depends on it', () => {
  const own = new Bdd();
  const huge = evaluate(`any(${ROWS.map(bit => `all(v${bit}, v${bit + 32})`).join()})`, own);
  const small = own.variable(0);
  expect([huge, own.not(huge), own.and(huge, small), own.without(huge, huge)]).toEqual(Array(4).fill(TOO_COMPLEX));
  expect([own.and(huge, NEVER), own.or(huge, ALWAYS), own.or(small, own.not(small))]).toEqual([NEVER, ALWAYS, ALWAYS]);
  expect(own.implies(huge, huge)).toBe(false);
  expect(own.witness(huge, () => 1)).toBeUndefined();
});

test('the platform table relates its options', () => {
  const platforms = new Platforms(bdd);
  const option = (name: string, value?: string) => platforms.option(name, value) ?? TOO_COMPLEX;
  expect(bdd.implies(option('target_os', 'linux'), option('unix'))).toBe(true);
  expect(bdd.and(option('target_os', 'macos'), option('windows'))).toBe(NEVER);
  expect(platforms.restrict(option('windows'), 'x86_64-pc-windows-msvc')).toBe(ALWAYS);
  expect(platforms.example(option('target_os', 'haiku'))).toContain('haiku');
  expect(platforms.example(option('target_os', 'freebsd'))).toBe('x86_64-unknown-freebsd');
  expect(platforms.example(option('target_arch', 'aarch64'))).toBe('aarch64-apple-darwin');
  expect(platforms.example(option('target_pointer_width', '16'))).toBe('msp430-none-elf');
  expect(platforms.option('loom', undefined)).toBeUndefined();
});
