/** Whatever is edited, the cache changes no report. */
import fc from 'fast-check';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { randomEdit, REPLACEMENTS } from '../support/random-edits.js';
import { runs } from '../support/seeds.js';
import { CachedWorkspace } from './support.js';

test('each single replacement of a file shows in the cached report', async () => {
  const workspace = new CachedWorkspace();
  const original = await workspace.uncached();
  let changes = 0;
  for (const edit of REPLACEMENTS) {
    expect((await workspace.check()).report).toEqual(original);
    workspace.apply(edit);
    const expected = await workspace.uncached();
    expect((await workspace.check()).report, JSON.stringify(edit)).toEqual(expected);
    if (JSON.stringify(expected) !== JSON.stringify(original)) changes++;
    workspace.apply({ kind: 'replace', path: edit.path, version: 0 });
  }
  expect(changes, 'edits that matter').toBeGreaterThan(REPLACEMENTS.length / 2);
});

const step = fc.record({
  edits: fc.array(randomEdit, { maxLength: 2 }),
  args: fc.oneof(
    { weight: 4, arbitrary: fc.constant([]) },
    fc.constantFrom(
      ['-p', 'tool'],
      ['crates/app/src/main.rs', 'crates/mid'],
      ['--no-default-features'],
      ['--preset=strict'],
      ['--format=pretty'],
      ['--format=short', '--quiet'],
      ['--format=pretty', '--diff', '--unsafe-fixes'],
    ),
  ),
  variable: fc.oneof({ weight: 6, arbitrary: fc.constant('none') }, fc.constantFrom('CARGO_HOME', 'RUSTFLAGS')),
});

test('after random edits, with random flags and variables, the cached report is the uncached one', async () => {
  let reuses = 0;
  const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 12 }), async steps => {
    const workspace = new CachedWorkspace();
    await workspace.check();
    for (const { edits, args, variable } of steps) {
      for (const edit of edits) workspace.apply(edit);
      const env = {
        CARGO_HOME: { CARGO_HOME: join(workspace.top, 'elsewhere') },
        RUSTFLAGS: { RUSTFLAGS: '--cfg tuned' },
      }[variable];
      const { report, reused } = await workspace.check(args, env);
      expect(report).toEqual(await workspace.uncached(args, env));
      reuses += reused;
    }
  });
  await fc.assert(property, runs(8, 200));
  expect(reuses).toBeGreaterThan(0);
});
