/**
 * `npm run test:cfg-commands -- [--libraries] [cases | corpus | releases | CRATE | NAME@VERSION]...`
 *
 * Runs the command of each finding that says "`cargo check ..` fails here" or "shows it", and fails unless cargo reports an error on
 * the finding's line. The default is the cases, the corpus and the other pinned releases. `--libraries` leaves out the
 * commands that build tests, examples or benches, whose dependencies take long.
 */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { readCases } from '../../test/support/cases.js';
import { writeCrate } from '../../test/support/crate.js';
import { confirm, type Verdict } from './confirm.js';
import { corpusCrates, scratchDirectory, type CorpusCrate } from './crates.js';
import { FEATURE_HEAVY } from './pinned.js';
import { release } from './releases.js';
import { cargoCheck, failsOnLine, isTargetInstalled } from './run-cargo.js';
import { describe, flagsInMessage, lint, type Reported } from './run-linter.js';
import { fail, summary } from './verdicts.js';

type Counts = Record<Verdict, number>;

const { values, positionals } = parseArgs({ allowPositionals: true, options: { libraries: { type: 'boolean' } } });

for (const subject of positionals.length > 0 ? positionals : ['cases', 'corpus', 'releases']) {
  const counts: Counts = { confirmed: 0, 'not confirmed': 0, 'out of reach': 0 };
  if (subject === 'cases') judgeCases(counts);
  else for (const crate of cratesOf(subject)) judge(crate.id, crate.directory, counts, each => confirm(crate, each));
  console.log(`${subject}: ${summary(counts)}`);
}

function cratesOf(subject: string): CorpusCrate[] {
  if (subject === 'releases') return FEATURE_HEAVY.map(release);
  return subject.includes('@') ? [release(subject)] : corpusCrates(subject === 'corpus' ? [] : [subject]);
}

function judgeCases(counts: Counts): void {
  for (const [name, text] of readCases().filter(([, text]) => text.includes('cfg'))) {
    const scratch = scratchDirectory();
    const { directory } = writeCrate(text, scratch);
    judge(name, directory, counts, (finding, flags) => {
      if (!isTargetInstalled(flags)) return 'out of reach';
      const env = { RUSTC_BOOTSTRAP: '1', CARGO_TARGET_DIR: join(scratch, 'target') };
      return failsOnLine(cargoCheck(directory, flags, env).errors, directory, finding) ? 'confirmed' : 'not confirmed';
    });
    rmSync(scratch, { recursive: true });
  }
}

function judge(
  name: string,
  directory: string,
  counts: Counts,
  run: (finding: Reported, flags: string[]) => Verdict,
): void {
  for (const finding of lint(directory)) {
    const flags = /`cargo check[^`]*` (fails here|shows it)/.test(finding.message)
      ? flagsInMessage(finding)
      : undefined;
    if (!flags || (values.libraries && flags.some(flag => /^(--test|--example|--bench|test)$/.test(flag)))) continue;
    const verdict = run(finding, flags);
    counts[verdict]++;
    if (verdict === 'not confirmed') fail(`${name}: ${describe(finding)}`);
    if (verdict === 'out of reach') console.log(`out of reach ${name}: ${describe(finding)}`);
  }
}
