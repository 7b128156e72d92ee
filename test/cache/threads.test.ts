/** test/cli/process.test.ts has the built command's own workers. */
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openProject } from '../../src/engine/project.js';
import { shareOut } from '../../src/engine/threads/pool.js';
import { planThreads } from '../../src/engine/threads/workload.js';
import { temporaryDirectory } from '../support/crate.js';
import { CachedWorkspace } from './support.js';

test.each([
  ['answers', 'parentPort.postMessage([index, "worker"]);', 1],
  ['throws', 'throw new Error();', 0],
  ['exits', 'process.exit(1);', 0],
])('every task is done when a worker takes one and %s', async (_, ending, answered) => {
  const directory = temporaryDirectory();
  const [script, mark] = [join(directory, 'worker.cjs'), join(directory, 'taken')];
  writeFileSync(
    script,
    `const { parentPort, workerData } = require('node:worker_threads');
     const index = Atomics.add(workerData.next, 0, 1);
     require('node:fs').writeFileSync(workerData.setup, '');
     ${ending}`,
  );
  const perform = () => {
    while (!existsSync(mark));
    return 'here';
  };
  const outcomes = await shareOut({ script, workers: 1, setup: mark, tasks: [1, 2, 3], perform });
  expect(outcomes.toSorted()).toEqual(['here', 'here', answered ? 'worker' : 'here']);
});

test.each(['0', '-1', 'many', '1.5'])('--jobs=%s is refused', async jobs => {
  const { status, stderr } = await new CachedWorkspace().uncached([`--jobs=${jobs}`]);
  expect([status, stderr]).toEqual([2, `error: --jobs takes a whole number above 0, not \`${jobs}\`\n`]);
});

test('one heavy package gets workers only when they are asked for, and goes first', async () => {
  const workspace = new CachedWorkspace();
  mkdirSync(join(workspace.directory, 'crates/tool/src/deep'));
  writeFileSync(join(workspace.directory, 'crates/tool/src/deep/large.rs'), ' '.repeat(10_000_000));
  const { members } = await openProject({ cwd: workspace.directory }, []);
  expect(planThreads(members, undefined).workers).toBe(0);
  const { order, workers } = planThreads(members, 64);
  expect([order[0].package.name, workers]).toEqual(['tool', 3]);
});
