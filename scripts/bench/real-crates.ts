/** macroscope beside `cargo check`, on real crates. */
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { corpusCrates, withScratchCopy } from '../corpus/crates.js';
import { runCargo } from '../corpus/run-cargo.js';
import { geometricMean, measureLinter, median, printHeader, printRow } from './measure.js';

/** Each with the features that its users typically build, since some have none by default. */
const SUBJECTS: readonly [name: string, major: string, features: string][] = [
  ['tokio', '1', 'full'],
  ['hyper', '1', 'full'],
  ['syn', '3', 'full,visit,visit-mut,fold,extra-traits'],
  ['libc', '0', 'extra_traits'],
  ['diesel', '2', 'postgres_backend,mysql_backend'],
  ['nalgebra', '0', 'default'],
  ['regex', '1', 'default'],
];

export function benchRealCrates(runsCargo: boolean): void {
  printHeader(
    'crate',
    'macroscope (s)',
    'peak (MB)',
    ...(runsCargo ? ['clean check (s)', 'ratio', 'after an edit (s)', 'ratio'] : []),
  );
  const ratios: [clean: number, edited: number][] = [];
  for (const [name, major, features] of SUBJECTS) {
    const [crate] = corpusCrates([name]).filter(({ version }) => version.startsWith(`${major}.`));
    const { seconds, megabytes } = measureLinter(crate.directory, 5);
    if (!runsCargo) {
      printRow(crate.id, seconds, megabytes);
      continue;
    }
    const [clean, edited] = withScratchCopy(crate, directory => timeCargo(directory, features));
    ratios.push([clean / seconds, edited / seconds]);
    printRow(crate.id, seconds, megabytes, clean, clean / seconds, edited, edited / seconds);
  }
  if (runsCargo)
    printRow(
      'geometric mean',
      '',
      '',
      '',
      geometricMean(ratios.map(([clean]) => clean)),
      '',
      geometricMean(ratios.map(([, edited]) => edited)),
    );
}

function timeCargo(directory: string, features: string): [clean: number, edited: number] {
  const check = (): number => {
    const start = performance.now();
    const run = runCargo(directory, ['check', '--offline', '--quiet', '--features', features], {
      CARGO_TARGET_DIR: join(directory, 'target'),
    });
    if (run.status !== 0) throw new Error(`cargo check failed in ${directory}: ${run.stderr}`);
    return (performance.now() - start) / 1000;
  };
  const clean = check();
  const edits = [1, 2, 3].map(edit => {
    appendFileSync(join(directory, 'src', 'lib.rs'), `\nconst _: u32 = ${edit};\n`);
    return check();
  });
  return [clean, median(edits)];
}
