import { expect, test } from 'vitest';
import { lintProject } from '../../src/engine/lint.js';
import { openCrate } from '../support/check.js';
import { createCrate, manifest } from '../support/crate.js';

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

test("the fixes of all targets refer to one copy of the manifest, so that a result's size stays level", async () => {
  const examples = ['a', 'b'].map(name => `//- examples/${name}.rs\nfn main() { demo::red!(); demo::red!(); }\n`);
  const project = await openCrate(
    createCrate(`//- Cargo.toml\n${manifest('demo')}[features]\nred = []
//- src/lib.rs\n#[cfg(feature = "red")] #[macro_export] macro_rules! red { () => {} }\n${examples.join('')}`),
  );
  const fixes = lintProject(project).findings.map(({ fixes: [first] }) => first);
  expect([fixes.length, new Set(fixes).size, new Set(fixes.map(({ edits }) => edits[0].span.file)).size]).toEqual([
    4, 2, 1,
  ]);
});
