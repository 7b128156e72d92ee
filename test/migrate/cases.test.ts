import { expect, test } from 'vitest';
import { lint, planMigration } from '../../src/index.js';
import { migrateCase } from '../support/case-edits.js';
import { readCases } from '../support/cases.js';
import { createCrate, parseCase } from '../support/crate.js';

const cases = readCases().filter(([, text]) => parseCase(text).header('migrate').length > 0);

test.each(cases)('%s', async (_name, text) => {
  const crate = createCrate(text);
  const isToPath = crate.header('goal').length === 0;
  if (isToPath) {
    const { attributes, leftovers } = await planMigration({ cwd: crate.directory, to: 'path' });
    expect(leftovers.length > 0, 'what stays has a reason').toBe(attributes.after > 0);
  }
  await migrateCase(crate);
  const isFull = isToPath && crate.header('migrate')[0] === 'full';
  const { results } = await lint({ cwd: crate.directory, rules: { 'prefer-path-scope': isFull ? 'error' : 'off' } });
  expect(results.flatMap(({ messages }) => messages).filter(({ severity }) => severity === 2)).toEqual([]);
});
