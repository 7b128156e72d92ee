/**
 * `npm run test:fixes -- [CRATE...] [--preset NAME] [--all-targets]`
 *
 * Fixes a copy of each corpus crate with `--fix`, and then with `--unsafe-fixes` too. A copy that changed must build with
 * each set of features with which the crate did.
 */
import { parseArgs } from 'node:util';
import { passingFeatureSets } from './builds.js';
import { cached, digestOf } from './cache.js';
import { corpusCrates, withScratchCopy } from './crates.js';
import { fixCopy } from './fixed-copy.js';
import { cargoCheck } from './run-cargo.js';
import { fail } from './verdicts.js';

const MODES = { '--fix': [], '--fix --unsafe-fixes': ['--unsafe-fixes'] };

const { values: options, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: { preset: { type: 'string', default: 'recommended' }, 'all-targets': { type: 'boolean' } },
});

const tallies = Object.fromEntries(
  Object.keys(MODES).map(mode => [mode, { unchanged: 0, changed: 0, builds: 0, broken: 0 }]),
);
for (const crate of corpusCrates(filters)) {
  withScratchCopy(crate, copy => {
    let digest: string | undefined;
    for (const [mode, flags] of Object.entries(MODES)) {
      const tally = tallies[mode];
      digest = fixCopy(copy, [`--preset=${options.preset}`, ...flags]) ?? digest;
      tally[digest === undefined ? 'unchanged' : 'changed']++;
      if (digest === undefined) continue;
      const featureSets = passingFeatureSets(crate, options['all-targets'] ? ['--all-targets'] : []);
      console.log(`${crate.id} ${mode}: changed; ${featureSets.length} builds`);
      for (const features of featureSets) {
        const { passed, errors, stderr } = cached(['fixes', crate.id, digestOf([digest, features])], () => ({
          ...cargoCheck(copy, features),
          warnings: [],
        }));
        tally[passed ? 'builds' : 'broken']++;
        const [first] = errors;
        const cause = first ? `${first.places[0].file}:${first.places[0].line} ${first.message}` : stderr;
        if (!passed) fail(`${crate.id} after ${mode}, cargo check ${features.join(' ')}: ${cause}`);
      }
    }
  });
}
console.table(tallies);
