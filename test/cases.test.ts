import { expect, test } from 'vitest';
import { readCases } from './support/cases.js';
import { checkCrate } from './support/check.js';
import { createCrate } from './support/crate.js';

test.each(readCases())('%s gets its marked findings and no others', async (_name, text) => {
  const crate = createCrate(text);
  expect(crate.unknownHeaders).toEqual([]);
  await checkCrate(crate);
});
