/**
 * `npm run test:cfg-commands -- [CRATE...]`
 *
 * Runs the command in each cfg-gated-macro message, in fixtures/cases and the corpus, and fails unless cargo reports
 * an error on the finding's line. With a CRATE the cases are left out.
 */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readCases } from '../../test/support/cases.js';
import { manifest, parseCase } from '../../test/support/crate.js';
import { confirm, type Verdict } from './confirm.js';
import { corpusCrates, scratchDirectory } from './crates.js';
import { cargoCheck, failsOnLine, isTargetInstalled } from './run-cargo.js';
import { describe, flagsInMessage, lint, type Reported } from './run-linter.js';
import { fail, summary } from './verdicts.js';

const RULE = 'cfg-gated-macro';
const filters = process.argv.slice(2);
const counts: Record<Verdict, number> = { confirmed: 0, 'not confirmed': 0, 'out of reach': 0 };

for (const [name, text] of filters.length > 0 ? [] : readCases()) {
  if (!text.includes('cfg')) continue;
  const scratch = scratchDirectory();
  const directory = join(scratch, 'demo');
  const parsed = parseCase(text);
  for (const [file, content] of [['Cargo.toml', manifest('demo', parsed.header('edition')[0])], ...parsed.files]) {
    mkdirSync(dirname(join(directory, file)), { recursive: true });
    writeFileSync(join(directory, file), content);
  }
  judge(name, directory, (finding, flags) => {
    if (!isTargetInstalled(flags)) return 'out of reach';
    const { errors } = cargoCheck(directory, flags, {
      RUSTC_BOOTSTRAP: '1',
      CARGO_TARGET_DIR: join(scratch, 'target'),
    });
    return failsOnLine(errors, directory, finding) ? 'confirmed' : 'not confirmed';
  });
  rmSync(scratch, { recursive: true });
}
for (const crate of corpusCrates(filters)) judge(crate.id, crate.directory, finding => confirm(crate, finding));
console.log(`${RULE} commands: ${summary(counts)}`);

function judge(name: string, directory: string, run: (finding: Reported, flags: string[]) => Verdict): void {
  for (const finding of lint(directory).filter(({ rule }) => rule === RULE)) {
    const flags = flagsInMessage(finding);
    const verdict = flags ? run(finding, flags) : 'not confirmed';
    counts[verdict]++;
    if (verdict === 'not confirmed') fail(`${name}: ${describe(finding)}`);
  }
}
