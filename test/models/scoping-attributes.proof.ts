/** Holds the cases about `#[macro_v]`, `#[macro_vis]` and `#[nade]` to what cargo says of them with the real crates. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCases, ROOT } from '../support/cases.js';
import { checkCrate } from '../support/check.js';
import { createCrate } from '../support/crate.js';
import { cargoCheck } from '../support/tools.js';

/** Shared, so that the procedural macros are built once. */
const TARGET_DIRECTORY = join(ROOT, '.corpus', 'scoping-attributes');

test.each(readCases('models/attributes'))('%s: rustc rejects the marked lines and no others', async (_name, text) => {
  const crate = createCrate(text);
  const fetch = spawnSync('cargo', ['fetch', '--quiet'], { cwd: crate.directory, encoding: 'utf8' });
  expect(fetch.status, fetch.stderr).toBe(0);
  const { passes, stderr } = cargoCheck(crate.directory, ['--message-format=short', '--target-dir', TARGET_DIRECTORY]);
  const rejected = [...stderr.matchAll(/^(\S+:\d+):\d+: error/gm)].map(match => match[1].replaceAll('\\', '/'));
  expect(new Set(rejected), stderr).toEqual(new Set(crate.marks.map(mark => mark.place)));
  expect(passes ? 'passes' : 'fails').toBe(crate.header('cargo')[0]);
  await checkCrate(crate);
});
