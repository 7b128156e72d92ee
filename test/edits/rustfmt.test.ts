/** Holds the layout of imports and attributes to the real rustfmt, on random ones. */
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { layOutAttribute } from '../../src/fixes/format/attribute.js';
import { styleFrom, type Style } from '../../src/fixes/format/style.js';
import { compareUseTrees, layOutUseTree, parseUseTree, type UseTree } from '../../src/fixes/format/use-tree.js';
import { lacks } from '../support/tools.js';

const name = fc.stringMatching(/^(_?[a-c][a-c_]{1,11}[1-9]?0?|[A-C][a-c]{1,9}[1-9]?|[A-C][A-C_]{1,9})$/);
const { tree } = fc.letrec<{ tree: UseTree }>(tie => ({
  tree: fc.oneof(
    { maxDepth: 2, depthSize: 'xsmall' },
    { weight: 4, arbitrary: fc.record({ path: fc.array(name, { minLength: 1, maxLength: 2 }) }) },
    { weight: 2, arbitrary: listOf(tie('tree')) },
  ),
}));

function listOf(entry: fc.Arbitrary<UseTree>) {
  const list = fc.uniqueArray(entry, { minLength: 2, maxLength: 14, selector: ({ path }) => path[0] });
  return fc.record({ path: fc.array(name, { minLength: 1, maxLength: 2 }), list });
}

const option = fc.oneof(
  fc.constantFrom('debug_assertions', 'target_thread_local'),
  name.map(text => `feature = "${text}"`),
);
const { predicate } = fc.letrec<{ predicate: string }>(tie => ({
  predicate: fc.oneof(
    { maxDepth: 3 },
    option,
    tie('predicate').map(inner => `not(${inner})`),
    fc.array(tie('predicate'), { minLength: 2, maxLength: 4 }).map(parts => `any(${parts.join(', ')})`),
  ),
}));

function sorted({ path, list }: UseTree, style: Style): UseTree {
  return { path, list: list?.map(each => sorted(each, style)).sort((a, b) => compareUseTrees(a, b, style.edition)) };
}

describe
  .skipIf(lacks('rustfmt'))
  .each([
    {},
    { style_edition: '2024' },
    { max_width: 80, tab_spaces: 2, use_small_heuristics: 'Max' },
    { max_width: 120, hard_tabs: true },
  ])('rustfmt changes nothing under %j', settings => {
  const style = styleFrom(settings, 2021);
  const expectStable = (items: string[]) => {
    const input = `mod a {\n${items.join('\n\n')}\n}\n`;
    const config = Object.entries({ newline_style: 'Unix', ...settings }).map(([key, value]) => `${key}=${value}`);
    const run = spawnSync('rustfmt', ['--edition=2021', '--config', config.join()], { input, encoding: 'utf8' });
    expect(run.stdout, run.stderr).toBe(input);
  };
  const sample = <T>(arbitrary: fc.Arbitrary<T>) => fc.sample(arbitrary, { numRuns: 200, seed: 1 });

  test('in imports', () => {
    const lead = `${style.indent}pub use `;
    const trees = [...sample(listOf(tree)), ...sample(listOf(name.map(text => ({ path: [text] }))))];
    expectStable(trees.map(each => `${lead}${layOutUseTree(sorted(each, style), lead, style)};`));
  });

  test('in attributes', () => {
    const { indent } = style;
    expectStable(
      sample(predicate).map(each => `${indent}${layOutAttribute(`#[cfg(${each})]`, indent, style)}\n${indent}use a;`),
    );
  });
});

test.each(['a::{self, b as _, r#try::*}', '::a::b', '::{a, b}', '{a, b}', '$crate::a'])('reads and writes %s', text => {
  expect(layOutUseTree(parseUseTree(text)!, '', styleFrom({}, 2021))).toBe(text);
});

test.each(['a::{b /* c */}', 'a::{b', 'a b', 'a::$($x)::*', ''])('does not read %j', text => {
  expect(parseUseTree(text)).toBeUndefined();
});
