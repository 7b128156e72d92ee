/** Has cargo judge a scope error. Its verdicts are kept, so each build is made once. */
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { FEATURE_SETS } from './builds.js';
import { cached, digestOf } from './cache.js';
import { withScratchCopy, type CorpusCrate } from './crates.js';
import { cargoCheck, failsOnLine, isTargetInstalled, runCargo, type Diagnostic } from './run-cargo.js';
import { flagsInMessage, type Reported } from './run-linter.js';

/** Out of reach: the target is not installed, or the build stops on something else before rustc looks at the line. */
export type Verdict = 'confirmed' | 'not confirmed' | 'out of reach';

/** `--keep-going`, since a fault in one target would otherwise hide those of the others. */
const USUAL_BUILDS = [FEATURE_SETS.default, FEATURE_SETS.all, FEATURE_SETS.none].map(flags => [
  '--all-targets',
  '--keep-going',
  ...flags,
]);

/** By the command in its message; with none, by every target with default, all and no features. */
export function confirm(crate: CorpusCrate, finding: Reported): Verdict {
  const named = flagsInMessage(finding);
  if (named && !isTargetInstalled(named)) return 'out of reach';
  const builds = named ? [named] : USUAL_BUILDS;
  if (builds.some(flags => failsOnLine(errorsOf(crate, flags) ?? [], crate.directory, finding))) return 'confirmed';
  return builds.some(flags => stopsBefore(errorsOf(crate, flags), finding)) ? 'out of reach' : 'not confirmed';
}

function stopsBefore(errors: readonly Diagnostic[] | null, { file, rule }: Reported): boolean {
  if (!errors) return true;
  // A dead attribute is a lint, and rustc runs no lints after an error.
  if (rule === 'invalid-macro-use') return errors.length > 0;
  const isInLibrary = (path: string): boolean => /^src[\\/]/.test(path);
  const isBuiltEarlier = (path: string): boolean => isAbsolute(path) || (isInLibrary(path) && !isInLibrary(file));
  return errors.length > 0 && errors.every(({ places }) => places.every(place => isBuiltEarlier(place.file)));
}

/** `null` when cargo itself fails, as on a dependency that cannot be fetched. */
function errorsOf(crate: CorpusCrate, flags: readonly string[]): readonly Diagnostic[] | null {
  return cached(['errors', crate.id, digestOf(flags)], () =>
    withScratchCopy(crate, directory => {
      // A dependency's own dev-dependencies and optional ones were not fetched with the corpus.
      runCargo(directory, ['fetch']);
      // `-p` may name the package by its folder.
      const inCopy = flags.map(flag =>
        flag.replace(pathToFileURL(crate.directory).href, pathToFileURL(directory).href),
      );
      let result = cargoCheck(directory, inCopy);
      // Fetching may have brought in a namesake that the lock file lacked when the message was written.
      if (/specification .* is ambiguous/.test(result.stderr)) result = cargoCheck(directory, inCopy.slice(2));
      return result.passed || result.errors.length > 0 ? result.errors : null;
    }),
  );
}
