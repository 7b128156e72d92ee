/**
 * `npm run test:fixes -- [CRATE...] [--preset NAME] [--all-targets] [--light CRATE]...`
 *
 * Fixes one copy of each corpus crate with `--fix --unsafe-fixes`, and another with `--fix` alone. A copy that changed
 * must build with each set of features with which the crate did. A `--light` crate is built with its default features only.
 */
import { parseArgs } from 'node:util';
import { FEATURE_SETS, passingFeatureSets } from './builds.js';
import { cached, digestOf } from './cache.js';
import { corpusCrates, isNamedBy, withScratchCopy, type CorpusCrate } from './crates.js';
import { fixCopy } from './fixed-copy.js';
import { cargoCheck } from './run-cargo.js';
import { fail, summary } from './verdicts.js';

const { values: options, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: {
    preset: { type: 'string', default: 'recommended' },
    'all-targets': { type: 'boolean' },
    light: { type: 'string', multiple: true, default: [] },
  },
});

const counts = { unchanged: 0, changed: 0, 'builds passed': 0, 'builds failed': 0 };
for (const crate of corpusCrates(filters)) {
  // The safe fixes are among the unsafe run's, so where that changes nothing, neither do they.
  const isChanged = fixAndBuild(crate, ['--unsafe-fixes']);
  if (isChanged) fixAndBuild(crate, []);
  counts[isChanged ? 'changed' : 'unchanged']++;
}
console.log(summary(counts));

/** Returns whether the fixes changed anything. */
function fixAndBuild(crate: CorpusCrate, flags: readonly string[]): boolean {
  return withScratchCopy(crate, copy => {
    const title = [crate.id, '--fix', ...flags].join(' ');
    const digest = fixCopy(copy, [`--preset=${options.preset}`, ...flags]);
    const tried = isNamedBy(crate, options.light) ? [FEATURE_SETS.default] : undefined;
    const featureSets = digest ? passingFeatureSets(crate, options['all-targets'] ? ['--all-targets'] : [], tried) : [];
    for (const features of featureSets) {
      const { passed, errors, stderr } = cached(['fixes', crate.id, digestOf([digest, features])], () => ({
        ...cargoCheck(copy, features),
        warnings: [],
      }));
      counts[passed ? 'builds passed' : 'builds failed']++;
      const [first] = errors;
      const cause = first ? `${first.places[0].file}:${first.places[0].line} ${first.message}` : stderr;
      if (!passed) fail(`${title}, cargo check ${features.join(' ')}: ${cause}`);
    }
    console.log(`${title}: ${digest ? `${featureSets.length} builds` : 'unchanged'}`);
    return digest !== undefined;
  });
}
