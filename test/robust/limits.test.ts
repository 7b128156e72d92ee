import { expect, test } from 'vitest';
import { relativePath } from '../../src/base/relative-path.js';
import { lint } from '../../src/index.js';
import { createCrate } from '../support/crate.js';
import { isFuzzing } from '../support/seeds.js';
import { EXTREME_INPUTS } from './extreme-inputs.js';

const inputs = EXTREME_INPUTS.filter(input => isFuzzing || !input.isSlow);

test.each(inputs.map(input => [input.title, input] as const))('%s ends with the right message', async (_, input) => {
  const { directory } = createCrate(input.text());
  const { results, notices } = await lint({ cwd: directory });
  const errors = results.flatMap(({ filePath, messages }) =>
    messages
      .filter(({ severity }) => severity === 2)
      .map(({ line, message }) => `${relativePath(directory, filePath)}:${line} ${message}`),
  );
  expect(errors.filter(error => !input.error?.test(error)).slice(0, 3)).toEqual([]);
  expect(errors.length > 0).toBe(input.error !== undefined);
  expect(notices).toEqual(input.notice ? [expect.stringMatching(input.notice)] : []);
});

test('#![recursion_limit] lets a macro go as deep as rustc would', async () => {
  const muncher = `macro_rules! m { () => { missing!(); }; (x $($t:tt)*) => { m!($($t)*); } }\nm!(${'x '.repeat(1000)});`;
  const ruleIn = async (text: string) =>
    (await lint({ cwd: createCrate(text).directory })).results.flatMap(({ messages }) =>
      messages.map(each => each.ruleId),
    );
  expect(await ruleIn(muncher)).toEqual(['syntax-error']);
  expect(await ruleIn(`#![recursion_limit = "1024"]\n${muncher}`)).toEqual(['undefined-macro']);
});
