/** A library may have another name than its package, as `md5` in `md-5` has. */
import { expect, test } from 'vitest';
import { createAnalyser } from '../../src/engine/project.js';
import { intern } from '../../src/syntax/names.js';
import { checkCrate, openCrate } from '../support/check.js';
import { createCrate } from '../support/crate.js';
import { dependency, M, withManifest } from '../support/findings.js';

async function cratesNamed(name: string, entry: string) {
  const project = await openCrate(createCrate(withManifest(`[dependencies]\n${entry}`, '')));
  const [library] = createAnalyser(project)(project.members[0]).crates;
  return library.externs.named(intern(name)).map(({ entity }) => entity);
}

test.each([
  ['hash5', 'hash-5'],
  ['widgets', 'Rust-Widgets_rs'],
])('`%s` may be the library of the absent `%s`', async (name, absent) => {
  expect(await cratesNamed(name, `${absent} = "999"`)).toMatchObject([{ type: 'missing-crate', name: absent }]);
});

test.each([
  ['a name that the package does not hold', 'gadgets', 'widgets = "999"'],
  ['a name so short that many packages hold it', 'id', 'widgets = "999"'],
  ['the package of a renamed dependency', 'widget', 'widgets = { package = "widget", version = "999" }'],
])('%s is no absent library', async (_title, name, entry) => {
  expect(await cratesNamed(name, entry)).toEqual([]);
});

test('a dependency that is here is known by the name of its library alone', () =>
  checkCrate(
    createCrate(
      withManifest(
        '[dependencies]\nhash-5 = { path = "../hash-5" }',
        'pub const A: u32 = digest::m!();\npub const B: u32 = hash_5::m!(); //~ undefined-macro|macro-not-in-scope',
      ) + dependency('hash-5', `#[macro_export] ${M}`, '[lib]\nname = "digest"'),
    ),
  ));
