/**
 * `npm run test:mutants -- [CRATE...] [--seed TEXT] [--per-kind N] [--keep]`
 *
 * Breaks corpus crates one edit at a time. A mutant that rustc rejects is caught when a scope error is on a line
 * that rustc reports. `--keep` leaves a copy of each missed mutant, and prints where.
 */
import { parseArgs } from 'node:util';
import { corpusCrates, scratchCopy, withScratchCopy, type CorpusCrate } from './crates.js';
import { chooseMutants, flagsFor, KINDS, rustcErrors, withMutant, type Mutant } from './mutants.js';
import { failsOnLine, type Diagnostic } from './run-cargo.js';
import { describe, scopeErrors } from './run-linter.js';
import { fail, percent } from './verdicts.js';

const MIN_REJECTED = 150;
const MIN_CAUGHT_SHARE = 0.98;

/** An edit can also break a type or a function of the macro's name, or trip a lint. That is not the linter's field. */
const ABOUT_MACROS =
  /cannot find (derive )?macro|cannot find attribute|unresolved import|could not find|cannot find `\w+` in|is ambiguous|macro.* is private|macro-expanded|is only public|is private, and/;

const { values: options, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: '1' },
    'per-kind': { type: 'string', default: '4' },
    keep: { type: 'boolean' },
  },
});

const tallies = new Map(KINDS.map(kind => [kind, { accepted: 0, otherFaults: 0, missed: 0, caught: 0 }]));
for (const crate of corpusCrates(filters)) {
  const flags = flagsFor(crate);
  if (!flags) continue;
  withScratchCopy(crate, copy => {
    for (const mutant of chooseMutants(crate, options.seed, Number(options['per-kind']))) {
      const tally = tallies.get(mutant.kind);
      if (tally) tally[judge(crate, copy, mutant, rustcErrors(crate, copy, mutant, flags))]++;
    }
  });
}

console.table(Object.fromEntries(tallies));
const caught = [...tallies.values()].reduce((sum, tally) => sum + tally.caught, 0);
const rejected = [...tallies.values()].reduce((sum, tally) => sum + tally.missed, caught);
console.log(`caught ${caught} of ${rejected} mutants that rustc rejects (${percent(caught, rejected)})`);
if (filters.length === 0 && rejected < MIN_REJECTED) fail(`Fewer than ${MIN_REJECTED} mutants were rejected.`);
if (caught < rejected * MIN_CAUGHT_SHARE) fail('Too many mutants were missed.');

function judge(
  crate: CorpusCrate,
  copy: string,
  mutant: Mutant,
  errors: readonly Diagnostic[],
): 'accepted' | 'otherFaults' | 'missed' | 'caught' {
  if (errors.length === 0) return 'accepted';
  const title = `${crate.id} ${mutant.file}:${mutant.line}, ${mutant.kind}`;
  const first = errors.find(({ message }) => ABOUT_MACROS.test(message));
  if (!first) {
    console.log(`not counted: ${title}: ${errors[0].message}`);
    return 'otherFaults';
  }
  return withMutant(copy, mutant, () => {
    const findings = scopeErrors(copy);
    if (findings.some(finding => failsOnLine(errors, copy, finding))) return 'caught';
    console.log(`missed: ${title}${options.keep ? `, kept in ${scratchCopy({ directory: copy })}` : ''}`);
    console.log(`  rustc: ${first.places.map(({ file, line }) => `${file}:${line}`).join(' < ')} ${first.message}`);
    console.log(`  macroscope: ${findings.length === 0 ? 'nothing' : describe(findings[0])}`);
    return 'missed';
  });
}
