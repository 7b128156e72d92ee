import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../support/seeds.js';
import { lacks } from '../support/tools.js';
import { RustcComparison } from './compare-with-rustc.js';
import { randomCrate } from './random-crate.js';
import { MAY_BE_NOWHERE, randomNames } from './random-names.js';

test.skipIf(lacks('rustc'))(
  'the linter and rustc blame the same lines of a random crate in every configuration',
  () => {
    // A glob of a module that is missing or private is no fault of a macro.
    const comparison = new RustcComparison([], line => line.endsWith('*;'));
    const property = fc.asyncProperty(randomCrate, async crate => {
      expect(await comparison.disagreement(crate)).toBeUndefined();
    });
    return fc.assert(property, runs(8, 500));
  },
);

test.skipIf(lacks('rustc'))('they also blame the same items, imports and paths', () => {
  const rules = ['cfg-gated-name', 'unresolved-name', 'private-name', 'duplicate-name'];
  const isUnjudged = (line: string, message: string) =>
    line.endsWith(MAY_BE_NOWHERE) || message.endsWith('is ambiguous');
  const comparison = new RustcComparison(rules, isUnjudged);
  const property = fc.asyncProperty(randomNames, async crate => {
    expect(await comparison.disagreement(crate)).toBeUndefined();
  });
  return fc.assert(property, runs(6, 500));
});
