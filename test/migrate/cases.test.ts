import { expect, test } from 'vitest';
import { lint } from '../../src/index.js';
import { readCases } from '../support/cases.js';
import { createCrate, parseCase } from '../support/crate.js';
import { migrate } from './support.js';

const cases = readCases().filter(([, text]) => parseCase(text).header('migrate').length > 0);

test.each(cases)('%s', async (_name, text) => {
  const crate = createCrate(text);
  const { attributes, leftovers } = await migrate(crate);
  const isFull = crate.header('migrate')[0] === 'full';
  const { results } = await lint({ cwd: crate.directory, rules: { 'prefer-path-scope': isFull ? 'error' : 'off' } });
  expect(results.flatMap(({ messages }) => messages).filter(({ severity }) => severity === 2)).toEqual([]);
  if (isFull) expect(attributes.after).toBe(0);
  expect(leftovers.length > 0).toBe(attributes.after > 0);
  expect((await migrate(crate)).changes).toEqual([]);
});
