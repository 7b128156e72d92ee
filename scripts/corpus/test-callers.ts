/**
 * `npm run test:callers -- [CRATE...]`
 *
 * Proves hygiene errors in the corpus with rustc. Each caller in `callers.ts` must be rejected on a line that the linter
 * reports, and be accepted once the crate has had `--fix --unsafe-fixes`, or with the features that the macro lacks.
 */
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'smol-toml';
import { cached, digestOf } from './cache.js';
import { CALLERS, type Caller } from './callers.js';
import { corpusCrates, scratchDirectory, withScratchCopy, type CorpusCrate } from './crates.js';
import { fixCopy } from './fixed-copy.js';
import { cargoCheck, type CheckResult } from './run-cargo.js';
import { lint } from './run-linter.js';
import { fail, summary } from './verdicts.js';

const counts = { 'mended by the fix': 0, 'mended by a feature': 0 };
for (const crate of corpusCrates(process.argv.slice(2))) {
  const callers = CALLERS.filter(caller => caller.crate === crate.id);
  if (callers.length === 0) continue;
  const errors = lint(crate.directory).filter(({ isError }) => isError);
  withScratchCopy(crate, copy => {
    const digest = callers.some(caller => !caller.worksWith) ? fixCopy(copy, ['--unsafe-fixes']) : undefined;
    for (const caller of callers) {
      const { features = [], worksWith, code } = caller;
      const before = check(crate, crate.directory, caller, features, undefined);
      const places = before.errors.flatMap(error => error.places);
      const finding = errors.find(({ file, line }) =>
        places.some(place => place.line === line && place.file.endsWith(file)),
      );
      const after = worksWith
        ? check(crate, crate.directory, caller, [...features, ...worksWith], undefined)
        : check(crate, copy, caller, features, digest);
      if (!finding)
        fail(
          `${crate.id}: \`${code}\` is not rejected on a reported line: ${before.errors.at(0)?.message ?? before.stderr}`,
        );
      else if (!after.passed)
        fail(`${crate.id}: \`${code}\` is still rejected: ${after.errors.at(0)?.message ?? after.stderr}`);
      else {
        counts[worksWith ? 'mended by a feature' : 'mended by the fix']++;
        console.log(`${crate.id} ${finding.file}:${finding.line} ${finding.rule}: ${before.errors[0].message}`);
      }
    }
  });
}
console.log(summary(counts));

/** `digest` tells a fixed copy from the crate. */
function check(
  crate: CorpusCrate,
  directory: string,
  caller: Caller,
  features: readonly string[],
  digest: string | undefined,
): CheckResult {
  return cached(['callers', crate.id, digestOf([caller, features, digest])], () => {
    const home = scratchDirectory();
    try {
      const dependency = { path: directory, features, 'default-features': caller.worksWith === undefined };
      const manifest = {
        package: { name: 'caller', version: '0.1.0', edition: '2021' },
        dependencies: { [crate.name]: dependency },
      };
      mkdirSync(join(home, 'src'));
      writeFileSync(join(home, 'Cargo.toml'), stringify(manifest));
      writeFileSync(join(home, 'src', 'lib.rs'), caller.code);
      copyFileSync(join(crate.directory, 'Cargo.lock'), join(home, 'Cargo.lock'));
      return { ...cargoCheck(home), warnings: [] };
    } finally {
      rmSync(home, { recursive: true, force: true });
    }
  });
}
