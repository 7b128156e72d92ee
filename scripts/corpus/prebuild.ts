/** `npm run corpus:build [CRATE...]`: builds the corpus ahead of the proofs, and prints what builds. */
import { baselineBuild, FEATURE_SETS } from './builds.js';
import { corpusCrates } from './crates.js';

for (const crate of corpusCrates(process.argv.slice(2))) {
  const verdicts = Object.entries(FEATURE_SETS).map(([name, flags]) => {
    const build = baselineBuild(crate, flags);
    return `${name}: ${build.passed ? `${build.seconds.toFixed(1)} s` : 'fails'}`.padEnd(16);
  });
  console.log(crate.id.padEnd(28), ...verdicts);
}
