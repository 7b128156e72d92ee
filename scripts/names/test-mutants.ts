/**
 * `npm run test:name-mutants -- [CRATE...] [--seed TEXT] [--per-crate N]`
 *
 * Drops one feature gate at a time, and builds without the default features. A mutant that rustc rejects is caught
 * when a finding is on a line that rustc reports.
 */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { baselineBuild, FEATURE_SETS } from '../corpus/builds.js';
import { corpusCrates, scratchCopy } from '../corpus/crates.js';
import { rustcErrors, type Mutant } from '../corpus/mutants.js';
import { failsOnLine, type Diagnostic } from '../corpus/run-cargo.js';
import type { Reported } from '../corpus/run-linter.js';
import { fail, percent } from '../corpus/verdicts.js';
import { libraryFindings } from './findings.js';
import { gateMutants } from './gate-mutants.js';

const MIN_NAME_ERRORS = 150;
const MIN_CAUGHT_SHARE = 0.95;

/** The crates that have gated default features, and that cargo checks in a second or two. */
const SUBJECTS =
  'anyhow crossbeam-channel euclid indexmap itertools num-bigint num-traits ppv-lite86 rand slog uuid winnow';

/** rustc's codes for a name that does not resolve. A missing macro has no code. */
const NAME_ERROR = /^E0(404|405|412|422|423|425|432|433|463|531|532|574)$/;

const { values: options, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: { seed: { type: 'string', default: '1' }, 'per-crate': { type: 'string', default: '32' } },
});

const tally = { accepted: 0, name: { caught: 0, missed: 0 }, other: { caught: 0, missed: 0 } };
for (const crate of corpusCrates(filters.length > 0 ? filters : SUBJECTS.split(' '))) {
  if (![FEATURE_SETS.default, FEATURE_SETS.none].every(flags => baselineBuild(crate, flags).passed)) continue;
  const copy = scratchCopy(crate);
  for (const mutant of gateMutants(crate, options.seed, Number(options['per-crate']))) {
    const errors = rustcErrors(crate, copy, mutant, FEATURE_SETS.none);
    if (errors.length === 0) {
      tally.accepted++;
      continue;
    }
    const nameError = errors.find(isNameError);
    const findings = await findingsWith(copy, mutant);
    const isCaught = findings.some(
      finding => finding.rule !== 'cfg-unused-import' && failsOnLine(errors, copy, finding),
    );
    tally[nameError ? 'name' : 'other'][isCaught ? 'caught' : 'missed']++;
    if (isCaught) continue;
    const { message, code = '', places } = nameError ?? errors[0];
    const kind = nameError ? 'missed' : 'needs a build';
    console.log(`${kind}: ${crate.id} ${mutant.file}:${mutant.line}: line ${places[0].line}, ${code} ${message}`);
  }
  rmSync(copy, { recursive: true });
}

const { accepted, name, other } = tally;
const withNameError = name.caught + name.missed;
const caught = name.caught + other.caught;
const failing = withNameError + other.caught + other.missed;
console.log(`${accepted} mutants still build`);
console.log(`caught ${name.caught} of ${withNameError} with a name error (${percent(name.caught, withNameError)})`);
console.log(`caught ${caught} of all ${failing} that fail (${percent(caught, failing)})`);
if (filters.length === 0 && withNameError < MIN_NAME_ERRORS) fail(`Fewer than ${MIN_NAME_ERRORS} have a name error.`);
if (name.caught < withNameError * MIN_CAUGHT_SHARE) fail('Too many mutants were missed.');

function isNameError({ code, message }: Diagnostic): boolean {
  return code === undefined ? message.startsWith('cannot find') : NAME_ERROR.test(code);
}

async function findingsWith(copy: string, mutant: Mutant): Promise<Reported[]> {
  const path = join(copy, mutant.file);
  const original = readFileSync(path);
  writeFileSync(path, mutant.mutate());
  try {
    return await libraryFindings(copy, ['cfg-gated-macro']);
  } finally {
    writeFileSync(path, original);
  }
}
