import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../support/seeds.js';
import { lacks } from '../support/tools.js';
import { RustcComparison } from './compare-with-rustc.js';
import { randomCrate } from './random-crate.js';

test.skipIf(lacks('rustc'))(
  'the linter and rustc blame the same lines of a random crate in every configuration',
  () => {
    const comparison = new RustcComparison();
    const property = fc.asyncProperty(randomCrate, async crate => {
      expect(await comparison.disagreement(crate)).toBeUndefined();
    });
    return fc.assert(property, runs(8, 500));
  },
);
