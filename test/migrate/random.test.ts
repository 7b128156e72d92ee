import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyse, lint, planMigration } from '../../src/index.js';
import { createCrate, manifest } from '../support/crate.js';
import { runs } from '../support/seeds.js';

const name = fc.constantFrom('red', 'green', 'warn');
const gate = fc.constantFrom('', '', '', '#[cfg(feature = "x")] ', '#[cfg(not(feature = "x"))] ');
const leaf = fc.oneof(
  { weight: 3, arbitrary: name.map(each => `macro_rules! ${each} { () => { NUMBER } }`) },
  { weight: 5, arbitrary: name.map(each => `const _: u32 = ${each}!();`) },
  { weight: 1, arbitrary: fc.constant('macro_rules! red { () => { green!() + NUMBER } }') },
  { weight: 1, arbitrary: fc.constant('use super::*;') },
);

function items(depth: number): fc.Arbitrary<string> {
  const module = () =>
    fc
      .tuple(fc.constantFrom('', '#[macro_use] '), items(depth - 1))
      .map(([use, body]) => `${use}mod mNUMBER {\n${body}\n}`);
  const item = fc.tuple(gate, depth === 0 ? leaf : fc.oneof(leaf, module())).map(parts => parts.join(''));
  return fc.array(item, { minLength: 2, maxLength: 5 }).map(lines => lines.join('\n'));
}

test.each(['imports', 'path'] as const)('--to %s twice equals once, and each call keeps its definitions', async to => {
  const { directory: cwd } = createCrate(`//- Cargo.toml\n${manifest('demo')}[features]\nx = []\n//- src/lib.rs\n`);
  const overlay = (text: string) => ({ cwd, overlay: { 'src/lib.rs': text } });
  /** A definition is known by the number in its body, wherever it moves and whatever it is called. */
  const meanings = async (text: string) => {
    const lines = text.split('\n');
    const [{ calls }] = (await analyse(overlay(text))).packages;
    return calls.map(({ definitions }) =>
      definitions.map(({ line }) => /(\d+) \} \}/.exec(lines[line - 1])?.[1]).sort(),
    );
  };
  const withoutFaultyCalls = async (text: string): Promise<string> => {
    const errors = (await lint(overlay(text))).results
      .flatMap(({ messages }) => messages)
      .filter(({ severity }) => severity === 2);
    const lines = text.split('\n').filter((_, index) => !errors.some(({ line }) => line === index + 1));
    return errors.length === 0 ? text : withoutFaultyCalls(lines.join('\n'));
  };
  let changed = 0;
  await fc.assert(
    fc.asyncProperty(items(2), async template => {
      let serial = 0;
      const text = await withoutFaultyCalls(template.replaceAll('NUMBER', () => String(++serial)));
      const migrated = (await planMigration({ ...overlay(text), to })).changes.at(0)?.output ?? text;
      if (migrated !== text) changed++;
      expect((await planMigration({ ...overlay(migrated), to })).changes).toEqual([]);
      expect(await meanings(migrated)).toEqual(await meanings(text));
      expect(await withoutFaultyCalls(migrated)).toBe(migrated);
    }),
    runs(60, 2000),
  );
  expect(changed).toBeGreaterThan(10);
});
