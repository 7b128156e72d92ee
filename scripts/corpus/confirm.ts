/** Has cargo judge a scope error. Its verdicts are kept, so each build is made once. */
import { cached, digestOf } from './cache.js';
import { withScratchCopy, type CorpusCrate } from './crates.js';
import { cargoCheck, failsOnLine, isTargetInstalled, runCargo, type Diagnostic } from './run-cargo.js';
import { flagsInMessage, type Reported } from './run-linter.js';

export type Verdict = 'confirmed' | 'not confirmed' | 'needs another target';

/** `--keep-going`, since a fault in one target would otherwise hide those of the others. */
const USUAL_BUILDS = [[], ['--all-features']].map(flags => ['--all-targets', '--keep-going', ...flags]);

/** By the command in its message; with none, by every target with default and then all features. */
export function confirm(crate: CorpusCrate, finding: Reported): Verdict {
  const named = flagsInMessage(finding);
  if (named && !isTargetInstalled(named)) return 'needs another target';
  const fails = (flags: string[]): boolean => failsOnLine(errorsOf(crate, flags), crate.directory, finding);
  return (named ? [named] : USUAL_BUILDS).some(fails) ? 'confirmed' : 'not confirmed';
}

function errorsOf(crate: CorpusCrate, flags: readonly string[]): readonly Diagnostic[] {
  return cached(['errors', crate.id, digestOf(flags)], () =>
    withScratchCopy(crate, directory => {
      // A dependency's own dev-dependencies and optional ones were not fetched with the corpus.
      runCargo(directory, ['fetch']);
      return cargoCheck(directory, flags).errors;
    }),
  );
}
