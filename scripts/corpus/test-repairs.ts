/**
 * `npm run test:repairs -- [CRATE...] [--seed TEXT] [--per-kind N] [--keep]`
 *
 * Runs `--fix --unsafe-fixes` on each mutant that rustc rejects and that gets a scope error. It is repaired when
 * rustc then accepts it. `--keep` leaves a copy of each that is not, and prints where.
 */
import { parseArgs } from 'node:util';
import { corpusCrates, scratchCopy, withScratchCopy, type CorpusCrate } from './crates.js';
import { chooseMutants, flagsFor, rustcErrors, withMutant, type Mutant } from './mutants.js';
import { cargoCheck } from './run-cargo.js';
import { lint, scopeErrors } from './run-linter.js';
import { percent } from './verdicts.js';

const { values: options, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: '1' },
    'per-kind': { type: 'string', default: '1' },
    keep: { type: 'boolean' },
  },
});

const outcomes: boolean[] = [];
for (const crate of corpusCrates(filters)) {
  const flags = flagsFor(crate);
  if (!flags) continue;
  withScratchCopy(crate, copy => {
    for (const mutant of chooseMutants(crate, options.seed, Number(options['per-kind']))) {
      if (rustcErrors(crate, copy, mutant, flags).length === 0) continue;
      withMutant(copy, mutant, () => {
        if (scopeErrors(copy).length > 0)
          outcomes.push(withScratchCopy({ directory: copy }, fixed => isRepaired(crate, fixed, mutant, flags)));
      });
    }
  });
}

const repaired = outcomes.filter(Boolean).length;
console.log(`repaired ${repaired} of ${outcomes.length} mutants (${percent(repaired, outcomes.length)})`);

function isRepaired(crate: CorpusCrate, directory: string, mutant: Mutant, flags: readonly string[]): boolean {
  lint(directory, ['--fix', '--unsafe-fixes']);
  const [error] = cargoCheck(directory, flags).errors;
  const title = `${crate.id} ${mutant.file}:${mutant.line}, ${mutant.kind}`;
  const kept = error && options.keep ? `, kept in ${scratchCopy({ directory })}` : '';
  console.log(error ? `not repaired: ${title}${kept}: ${error.message}` : `repaired: ${title}`);
  return !error;
}
