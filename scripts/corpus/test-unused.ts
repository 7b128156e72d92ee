/**
 * `npm run test:unused -- [CRATE...]`
 *
 * Deletes what each unused-macro and unused-macro-use finding in the corpus points at, and fails unless the crate
 * still builds wherever it did: with default, no and all features, and with all its targets where those build.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { baselineBuild, FEATURE_SETS } from './builds.js';
import { cached, digestOf } from './cache.js';
import { corpusCrates, withScratchCopy, type CorpusCrate } from './crates.js';
import { cargoCheck } from './run-cargo.js';
import { describe, lint, type Reported } from './run-linter.js';
import { blank, RustText, type Range } from './rust-text.js';
import { fail } from './verdicts.js';

const totals = { findings: 0, crates: 0, builds: 0, wrong: 0 };

for (const crate of corpusCrates(process.argv.slice(2))) {
  const findings = lint(crate.directory).filter(({ rule }) => rule === 'unused-macro' || rule === 'unused-macro-use');
  if (findings.length === 0) continue;
  const builds = widestBuilds(crate);
  console.log(`${crate.id}: ${findings.length} findings, ${builds.length} builds`);
  totals.findings += findings.length;
  totals.crates++;
  totals.builds += builds.length;
  if (builds.length === 0) fail(`${crate.id} does not build, so its findings cannot be judged`);
  const together = errorAfterDeleting(crate, findings, builds);
  if (together === undefined) continue;
  const wrong = findings.filter(finding => errorAfterDeleting(crate, [finding], builds) !== undefined);
  totals.wrong += Math.max(1, wrong.length);
  fail([`${crate.id}: ${together}`, ...wrong.map(describe)].join('\n  '));
}
console.log(
  `${totals.wrong} of ${totals.findings} findings are false (${totals.crates} crates, ${totals.builds} builds)`,
);

/** For each feature set, the most targets that build. A published crate often lacks what its benches need. */
function widestBuilds(crate: CorpusCrate): string[][] {
  return Object.values(FEATURE_SETS).flatMap(features => {
    if (!baselineBuild(crate, features).passed) return [];
    const wider = [['--all-targets'], ['--lib', '--tests']].map(targets => [...features, ...targets]);
    return [wider.find(flags => baselineBuild(crate, flags).passed) ?? [...features]];
  });
}

function errorAfterDeleting(crate: CorpusCrate, findings: readonly Reported[], builds: string[][]): string | undefined {
  const texts = new Map<string, string>();
  for (const finding of findings) {
    const source = new RustText(readFileSync(join(crate.directory, finding.file), 'utf8'));
    texts.set(finding.file, blank(texts.get(finding.file) ?? source.text, rangeOf(finding, source)));
  }
  const { error } = cached(['unused', crate.id, digestOf([builds, [...texts]])], () =>
    withScratchCopy(crate, (copy): { error?: string } => {
      for (const [file, text] of texts) writeFileSync(join(copy, file), text);
      for (const flags of builds) {
        const { passed, errors, stderr } = cargoCheck(copy, flags);
        if (!passed) return { error: `cargo check ${flags.join(' ')}: ${errors.at(0)?.message ?? stderr}` };
      }
      return {};
    }),
  );
  return error;
}

/** The whole definition; or the attribute, or its part of a `cfg_attr`. */
function rangeOf(finding: Reported, source: RustText): Range {
  const offset = source.offsetOf(finding.line, finding.column);
  const around = (ranges: Range[]): Range | undefined =>
    ranges.findLast(({ start, end }) => start <= offset && offset < end);
  const range =
    finding.rule === 'unused-macro'
      ? around(source.definitions)
      : (around(source.find(/#!?\[\s*macro_use\b[^\]]*]/g)) ??
        source.find(/\bmacro_use\b(\s*\([^)]*\))?\s*,?/g).find(({ end }) => end > offset));
  if (!range) throw new Error(`Nothing to delete at ${describe(finding)}`);
  return range;
}
