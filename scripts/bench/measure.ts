/** Times the built command, start-up included. */
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_DIRECTORY, scratchDirectory } from '../corpus/crates.js';

export interface Measurement {
  readonly seconds: number;
  readonly megabytes: number;
}

/** Loaded into the measured process, since no portable call gives a child's peak memory. */
const REPORT_MEMORY = join(import.meta.dirname, 'report-memory.cjs');

export interface Conditions {
  /** After `check`. */
  readonly flags?: readonly string[];
  /** The cache's folder. With none, each run starts from an empty one. */
  readonly cache?: string;
  /** Called before each run. */
  readonly prepare?: () => void;
  /** Keeps the whole process, V8's own threads too, on one core. It needs `taskset`. */
  readonly isOnOneCore?: boolean;
}

/** The median time and the highest peak memory of `macroscope check`, with the default rules and format. */
export function measureLinter(directory: string, runs: number, conditions: Conditions = {}): Measurement {
  return measureCommand(directory, runs, ['check', ...(conditions.flags ?? [])], conditions);
}

export function measureCommand(
  directory: string,
  runs: number,
  args: readonly string[],
  { cache, prepare, isOnOneCore }: Conditions = {},
): Measurement {
  const [program, ...words] = [
    ...(isOnOneCore ? ['taskset', '--cpu-list', '0'] : []),
    ...[process.execPath, '--require', REPORT_MEMORY, join(PROJECT_DIRECTORY, 'dist', 'cli.js'), ...args],
  ];
  const measurements = Array.from({ length: runs }, () =>
    withScratchDirectory(empty => {
      prepare?.();
      // With that variable set, Node parses every certificate before it starts any program.
      const env = { ...process.env, MACROSCOPE_CACHE_DIR: cache ?? empty, NODE_EXTRA_CA_CERTS: undefined };
      const start = performance.now();
      const run = spawnSync(program, words, { cwd: directory, env, encoding: 'utf8', maxBuffer: Infinity });
      const seconds = (performance.now() - start) / 1000;
      if (run.status !== 0 && run.status !== 1)
        throw new Error(`macroscope failed in ${directory}: ${run.error?.message ?? run.stderr}`);
      return { seconds, megabytes: Number(/^peak (\d+)$/m.exec(run.stderr)?.[1]) / 1024 };
    }),
  );
  return summarise(measurements);
}

export function summarise(measurements: readonly Measurement[]): Measurement {
  return {
    seconds: median(measurements.map(({ seconds }) => seconds)),
    megabytes: Math.max(...measurements.map(({ megabytes }) => megabytes)),
  };
}

export function withScratchDirectory<T>(use: (directory: string) => T): T {
  const directory = scratchDirectory();
  try {
    return use(directory);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function printRow(...cells: (string | number)[]): void {
  console.log(
    `| ${cells.map(cell => (typeof cell === 'number' ? Number(cell.toPrecision(3)).toLocaleString('en') : cell)).join(' | ')} |`,
  );
}

export function printHeader(...titles: string[]): void {
  console.log();
  printRow(...titles);
  printRow(...titles.map(() => '---'));
}

/** Prints each subject's row as it is measured, then the geometric mean of each column of ratios. */
export function printTable<Subject>(
  titles: readonly string[],
  subjects: readonly Subject[],
  rowOf: (subject: Subject) => (string | number)[],
): void {
  if (subjects.length === 0) return;
  printHeader(...titles);
  const rows = subjects.map(subject => {
    const row = rowOf(subject);
    printRow(...row);
    return row;
  });
  const means = titles.map((title, column) => {
    const values = rows.map(row => row[column]).filter(cell => typeof cell === 'number');
    return title.endsWith('ratio') && values.length > 0 ? geometricMean(values) : '';
  });
  if (means.some(mean => mean !== '')) printRow('geometric mean', ...means.slice(1));
}
