/**
 * `npm run test:names -- [known] [releases] [corpus] [NAME@VERSION...] [--cached]`
 *
 * Runs the command of each finding of the name rules in a library, and fails unless cargo rejects the finding's line, or
 * warns of the import there. Each known failure must get a finding on a line that its build rejects. `--cached` makes no
 * new build.
 */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { cached, digestOf } from '../corpus/cache.js';
import { CORPUS_DIRECTORY, corpusCrates, type CorpusCrate } from '../corpus/crates.js';
import { release } from '../corpus/releases.js';
import { cargoCheck, failsOnLine, isTargetInstalled, type CheckResult } from '../corpus/run-cargo.js';
import { describe } from '../corpus/run-linter.js';
import { fail, summary } from '../corpus/verdicts.js';
import { libraryFindings, type LibraryFinding } from './findings.js';
import { KNOWN_FAILURES, RELEASES } from './releases.js';

type Verdict = 'confirmed' | 'not confirmed' | 'hidden by another error' | 'for another platform' | 'not built';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { cached: { type: 'boolean' } },
});
const parts = positionals.length > 0 ? positionals : ['known', 'releases', 'corpus'];
const installed = new Map<string, boolean>();

for (const part of parts) {
  if (part === 'known') await findKnownFailures();
  else await confirmAll(part, part === 'corpus' ? corpusCrates() : fetched(part === 'releases' ? RELEASES : [part]));
}

function* fetched(pins: readonly string[]): Generator<CorpusCrate> {
  for (const pin of pins) yield release(pin);
}

async function findKnownFailures(): Promise<void> {
  let found = 0;
  for (const [pin, flags] of KNOWN_FAILURES) {
    const crate = release(pin);
    const errors = build(crate, flags.split(' '))?.errors ?? [];
    const findings = (await libraryFindings(crate.directory)).filter(({ rule }) => rule !== 'cfg-unused-import');
    if (findings.some(finding => failsOnLine(errors, crate.directory, finding))) found++;
    else fail(`${pin} gets no finding on any of the ${errors.length} errors of \`cargo check ${flags}\``);
  }
  console.log(`known failures: ${found} of ${KNOWN_FAILURES.length} get a finding on a line that rustc rejects`);
}

async function confirmAll(title: string, crates: Iterable<CorpusCrate>): Promise<void> {
  const counts: Record<string, Partial<Record<Verdict, number>>> = {};
  for (const crate of crates) {
    const shown = new Set<string>();
    for (const finding of await libraryFindings(crate.directory)) {
      if (finding.isTest) continue;
      const verdict = judge(crate, finding);
      const tally = (counts[finding.rule] ??= {});
      tally[verdict] = (tally[verdict] ?? 0) + 1;
      const line = `${crate.id} ${describe(finding)}`;
      const key = `${verdict} ${finding.flags.join(' ')}`;
      if (verdict === 'not confirmed') fail(line);
      else if (verdict !== 'confirmed' && shown.size < shown.add(key).size) console.log(`${verdict}: ${line}`);
    }
  }
  for (const [rule, tally] of Object.entries(counts)) console.log(`${title}, ${rule}: ${summary(tally)}`);
}

function judge(crate: CorpusCrate, finding: LibraryFinding): Verdict {
  const { flags, rule } = finding;
  const key = flags.join(' ');
  if (!installed.has(key)) installed.set(key, isTargetInstalled(flags));
  if (!installed.get(key) || flags.includes('#')) return 'for another platform';
  const result = build(crate, flags);
  if (!result || (!result.passed && result.errors.length === 0)) return 'not built';
  const { errors, warnings } = result;
  const isUnused = ({ code }: (typeof errors)[number]): boolean => code === 'unused_imports';
  const expected =
    rule === 'cfg-unused-import' ? [...errors, ...warnings].filter(isUnused) : errors.filter(each => !isUnused(each));
  if (failsOnLine(expected, crate.directory, finding)) return 'confirmed';
  return result.passed ? 'not confirmed' : 'hidden by another error';
}

function build(crate: CorpusCrate, flags: readonly string[]): CheckResult | undefined {
  const key = ['names', crate.id, digestOf(flags)];
  if (options.cached && !existsSync(`${join(CORPUS_DIRECTORY, ...key)}.json`)) return undefined;
  // `-Zavoid-dev-deps` is unstable.
  const env = flags.some(flag => flag.startsWith('-Z')) ? { RUSTC_BOOTSTRAP: '1' } : {};
  return cached(key, () => cargoCheck(crate.directory, flags, env));
}
