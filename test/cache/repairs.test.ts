import { expect, test } from 'vitest';
import { lintProject } from '../../src/engine/lint.js';
import { openCrate } from '../support/check.js';
import { createCrate } from '../support/crate.js';

test.each([
  ['all', ['error', 'warn']],
  ['errors', ['error']],
  ['none', []],
] as const)('repairs for %s leave the findings as they are', async (repairs, repaired) => {
  const project = await openCrate(
    createCrate(`
fn f() { late!(); }
macro_rules! late { () => {} }
#[macro_use] mod empty {}`),
  );
  const [{ findings }, all] = [lintProject(project, { repairs }), lintProject(project).findings];
  expect(findings.map(each => ({ ...each, fixes: [] }))).toEqual(all.map(each => ({ ...each, fixes: [] })));
  expect([...new Set(findings.filter(each => each.fixes.length > 0).map(each => each.severity))]).toEqual(repaired);
});
