/** Times the built command, start-up included. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { PROJECT_DIRECTORY } from '../corpus/crates.js';

export interface Measurement {
  readonly seconds: number;
  readonly megabytes: number;
}

/** Loaded into the measured process, since no portable call gives a child's peak memory. */
const REPORT_MEMORY = join(import.meta.dirname, 'report-memory.cjs');

/** The median time and the highest peak memory of `macroscope check`, with the default rules. */
export function measureLinter(directory: string, runs: number): Measurement {
  const measurements = Array.from({ length: runs }, () => {
    const command = ['--require', REPORT_MEMORY, join(PROJECT_DIRECTORY, 'dist', 'cli.js'), 'check', '--format=short'];
    const start = performance.now();
    const run = spawnSync(process.execPath, command, { cwd: directory, encoding: 'utf8', maxBuffer: Infinity });
    const seconds = (performance.now() - start) / 1000;
    if (run.status !== 0 && run.status !== 1) throw new Error(`macroscope failed in ${directory}: ${run.stderr}`);
    return { seconds, megabytes: Number(/^peak (\d+)$/m.exec(run.stderr)?.[1]) / 1024 };
  });
  return {
    seconds: median(measurements.map(({ seconds }) => seconds)),
    megabytes: Math.max(...measurements.map(({ megabytes }) => megabytes)),
  };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.map(cell => (typeof cell === 'number' ? cell.toPrecision(3) : cell)).join(' | ')} |`);
}

export function printHeader(...titles: string[]): void {
  console.log();
  printRow(...titles);
  printRow(...titles.map(() => '---'));
}
