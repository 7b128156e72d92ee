import { expect } from 'vitest';
import { relativePath } from '../../src/base/relative-path.js';
import { planMigration, type MigrationOptions, type MigrationPlan } from '../../src/index.js';
import { createCrate, parseCase, type Crate } from '../support/crate.js';

type Goal = Pick<MigrationOptions, 'to' | 'only' | 'export'>;

/** Plans, and writes the result. */
export async function migrate(crate: Crate, goal: Goal = { to: 'path' }): Promise<MigrationPlan> {
  const plan = await planMigration({ cwd: crate.directory, ...goal });
  for (const { filePath, output } of plan.changes) crate.write(filePath.slice(crate.directory.length + 1), output);
  return plan;
}

/** `after` holds the files that change, in full. A second run must change nothing. */
export async function checkMigration(before: string, after: string, goal?: Goal): Promise<Crate> {
  const crate = createCrate(before);
  const { changes } = await migrate(crate, goal);
  const expected = [...parseCase(after).files].map(([name, text]) => [crate.path(name), text]);
  expect(Object.fromEntries(changes.map(({ filePath, output }) => [filePath, output]))).toEqual(
    Object.fromEntries(expected),
  );
  expect((await migrate(crate, goal)).changes).toEqual([]);
  return crate;
}

/** What stays, each as `line subject reason`. */
export async function leftoversOf(text: string, goal?: Goal): Promise<string[]> {
  const { leftovers } = await migrate(createCrate(text), goal);
  return leftovers.map(({ line, subject, reason }) => `${line} ${subject} ${reason}`);
}

/** The new text of each file that changes, by default under `--to imports`. Nothing may be left, or change again. */
export async function migrated(text: string, goal: Goal = {}): Promise<Record<string, string>> {
  const crate = createCrate(text);
  const { changes, leftovers } = await migrate(crate, goal);
  expect(leftovers).toEqual([]);
  expect((await migrate(crate, goal)).changes).toEqual([]);
  return Object.fromEntries(changes.map(({ filePath, output }) => [relativePath(crate.directory, filePath), output]));
}
