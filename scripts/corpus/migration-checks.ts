/** What cargo, rustdoc and rustfmt say of a migrated crate. A verdict is kept under the text that it is about. */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { baselineBuild, FEATURE_SETS } from './builds.js';
import { cached, digestOf } from './cache.js';
import { withScratchCopy, type CorpusCrate } from './crates.js';
import { cargoCheck, cargoDoc, type CheckResult, type Diagnostic } from './run-cargo.js';

/** Each changed file's path in the crate, and its new text. */
export type Texts = readonly (readonly [string, string])[];

export type FeatureSets = readonly (readonly string[])[];

export interface Verdict {
  /** How many builds or files were judged: those that passed before. */
  readonly judged: number;
  readonly faults: readonly string[];
}

export function judgeBuilds(crate: CorpusCrate, texts: Texts, featureSets: FeatureSets, allTargets: boolean): Verdict {
  const builds = allTargets
    ? [['--all-targets'], ['--lib', '--tests'], ['--lib', '--profile=test']]
        .filter(flags => baselineBuild(crate, flags).passed)
        .slice(0, 1)
    : featureSets.filter(flags => baselineBuild(crate, flags).passed);
  const faults = cached(['migrations', crate.id, digestOf([builds, texts])], () =>
    inMigratedCopy(crate, texts, copy =>
      builds.flatMap(flags =>
        faultsOf(cargoCheck(copy, flags), () => baselineBuild(crate, flags), withWords).map(
          line => `cargo check ${flags.join(' ')}: ${line}`,
        ),
      ),
    ),
  );
  return { judged: builds.length, faults };
}

/** With private items, and with all features if those build. The old docs are built only to explain a warning. */
export function judgeDocs(crate: CorpusCrate, texts: Texts, featureSets: FeatureSets): Verdict {
  const features = [FEATURE_SETS.all, FEATURE_SETS.default]
    .filter(flags => featureSets.includes(flags))
    .find(flags => baselineBuild(crate, flags).passed);
  if (!features) return { judged: 0, faults: [] };
  const flags = ['--document-private-items', ...features];
  const before = (): CheckResult => cached(['docs', crate.id, digestOf(flags)], () => cargoDoc(crate.directory, flags));
  const after = cached(['docs', crate.id, digestOf([flags, texts])], () =>
    inMigratedCopy(crate, texts, copy => cargoDoc(copy, flags)),
  );
  if (!after.passed && !before().passed) return { judged: 0, faults: [] };
  // A link's new target is part of a message that it had before.
  const faults = faultsOf(after, before, ({ code, places }) => `${places.at(0)?.file} ${code}`);
  return { judged: 1, faults: faults.map(line => `cargo doc: ${line}`) };
}

/** File by file, which asks more than `cargo fmt --check` of a whole crate does. */
export function judgeFormatting(crate: CorpusCrate, texts: Texts, edition: string): Verdict {
  const isFormatted = (file: string, input: string): boolean =>
    cached(['formatting', crate.id, digestOf([file, input])], () => {
      const cwd = dirname(join(crate.directory, file));
      const run = spawnSync('rustfmt', ['--edition', edition], { cwd, input, encoding: 'utf8', maxBuffer: Infinity });
      if (run.status === null) throw new Error(`Cannot run rustfmt: ${run.error?.message ?? run.signal}`);
      return run.stdout === input;
    });
  const formatted = texts.filter(
    ([file]) => file.endsWith('.rs') && isFormatted(file, readFileSync(join(crate.directory, file), 'utf8')),
  );
  const faults = formatted.filter(([file, text]) => !isFormatted(file, text)).map(([file]) => `rustfmt: ${file}`);
  return { judged: formatted.length, faults };
}

function inMigratedCopy<T>(crate: CorpusCrate, texts: Texts, use: (directory: string) => T): T {
  return withScratchCopy(crate, copy => {
    for (const [file, text] of texts) writeFileSync(join(copy, file), text);
    return use(copy);
  });
}

/** Lines move, so warnings are told apart by their file and their words. */
function withWords({ message, places }: Diagnostic): string {
  return `${places.at(0)?.file} ${message}`;
}

function faultsOf(after: CheckResult, before: () => CheckResult, keyOf: (warning: Diagnostic) => string): string[] {
  const known = after.passed && after.warnings.length > 0 ? before().warnings.map(keyOf) : [];
  const isGained = (warning: Diagnostic): boolean => {
    const at = known.indexOf(keyOf(warning));
    return at < 0 || known.splice(at, 1).length === 0;
  };
  const problems = after.passed ? after.warnings.filter(isGained) : after.errors;
  const lines = problems.map(({ message, places: [place] }) => `${place.file}:${place.line}: ${message}`);
  return after.passed || lines.length > 0 ? lines : [after.stderr];
}
