/** How time and memory grow with the input. */
import { rmSync } from 'node:fs';
import { scratchDirectory } from '../corpus/crates.js';
import { LINES_PER_MODULE, writeWorkspace } from './generate.js';
import { measureLinter, printHeader, printRow } from './measure.js';

const MODULES_PER_PACKAGE = 25;

export function benchGrowth(): void {
  printHeader('input', 'packages', 'macroscope (s)', 'peak (MB)');
  for (const lines of [100_000, 1_000_000, 3_000_000]) {
    measure(
      `workspace of ${lines.toLocaleString('en')} lines`,
      Math.ceil(lines / LINES_PER_MODULE / MODULES_PER_PACKAGE),
      MODULES_PER_PACKAGE,
    );
  }
  for (const lines of [100_000, 1_000_000])
    measure(`one crate of ${lines.toLocaleString('en')} lines`, 1, Math.ceil(lines / LINES_PER_MODULE));
}

function measure(title: string, packages: number, modules: number): void {
  const directory = scratchDirectory();
  writeWorkspace(directory, packages, modules);
  const { seconds, megabytes } = measureLinter(directory, 3);
  rmSync(directory, { recursive: true });
  printRow(title, String(packages), seconds, megabytes);
}
