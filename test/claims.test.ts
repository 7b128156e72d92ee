/** A sample of test/claims.proof.ts, and what can be said of every case's claims without cargo. */
import { describe, expect, test } from 'vitest';
import { digestOf } from '../scripts/corpus/cache.js';
import { needsRegistry } from './support/case-builds.js';
import { fixCase } from './support/case-edits.js';
import { readCases } from './support/cases.js';
import { casesWithBuilds, proveClaims } from './support/claims.js';
import { createCrate, parseCase, wordsOf, type Header } from './support/crate.js';
import { runs } from './support/seeds.js';
import { lacks } from './support/tools.js';

const has = (text: string, key: Header) => parseCase(text).header(key).length > 0;

test('only a case about another visibility model has no build', () => {
  const unproven = readCases().filter(
    ([, text]) => !has(text, 'cargo') && !wordsOf(parseCase(text), 'flags').includes('--model'),
  );
  expect(unproven.map(([name]) => name)).toEqual([]);
});

test.each(readCases().filter(([, text]) => has(text, 'fixable')))('%s has no error once fixed', async (_name, text) => {
  expect(await fixCase(createCrate(text), { unsafe: true })).toBe(0);
});

describe.skipIf(lacks('cargo'))('cargo', () => {
  const { seed, numRuns } = runs(4, 20);
  // Ordered by a digest, so that a new case displaces at most one other. Each needs the host's toolchain and no more.
  const shuffled = casesWithBuilds()
    .filter(([, text]) => !needsRegistry(parseCase(text)) && !/--target |\btarget = "/.test(text))
    .sort(([a], [b]) => digestOf([seed, a]).localeCompare(digestOf([seed, b])));
  const sample = (['cargo', 'caller', 'doc', 'fixable', 'migrate'] as const).flatMap(key =>
    shuffled.filter(([, text]) => has(text, key)).slice(0, numRuns),
  );

  test.each([...new Set(sample)])('proves the claims of %s', (_name, text) => proveClaims(text));

  test.each([
    ['a wrong verdict', '// cargo: fails\n//- src/lib.rs\n', 'it passes'],
    ['an unmarked error', '// cargo: fails\n//- src/lib.rs\nm!();\n', 'is not marked'],
    ['a needless mark', '// cargo: passes\n//- src/lib.rs\n//~ undefined-macro\n', 'rustc accepts it'],
    ['a missing fix', '// cargo: fails\n// fixable: yes\n//- src/lib.rs\nzzzz!(); //~ undefined-macro\n', 'zzzz'],
  ])('refutes %s', async (_name, text, reason) => {
    await expect(proveClaims(text)).rejects.toMatchObject({ actual: [expect.stringContaining(reason)] });
  });
});
