import { expect, test } from 'vitest';
import rule from '../../rules/syntax-error.js';
import { checkRule } from '../support/check.js';
import { CALL, onlyFinding } from '../support/findings.js';

test.each([
  [
    'an unclosed string',
    `const A: &str = "a; //~ syntax-error
`,
  ],
  ['a rule without a transcriber', `macro_rules! m { () => } //~ syntax-error`],
  [
    'endless recursion',
    `macro_rules! m { () => { m!(); } }
m!(); //~ syntax-error`,
  ],
  [
    'a broken file for another platform',
    `//- src/lib.rs
#[cfg(target_os = "haiku")] mod a;
//- src/a.rs
} //~ syntax-error
`,
  ],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  ['delimiters in literals and comments', `const A: (char, &str) = ('}', r#"")"#); /* /* { */ */`],
  [
    'a file that no module loads',
    `//- src/lib.rs
//- src/stray.rs
}
`,
  ],
  ['a definition with parentheses', `macro_rules! m (() => (1));`],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('a wrong closer points back at its opener', async () => {
  expect(
    await onlyFinding(
      rule,
      `fn f() {
    g(1]; //~ syntax-error
}`,
    ),
  ).toMatchObject({ at: '2:]', related: ['2:( opened here'] });
});

test('a malformed definition names the macro and the cause', async () => {
  expect(await onlyFinding(rule, `macro_rules! m { () { 1 } } //~ syntax-error`)).toMatchObject({
    message: 'The definition of `m!` is malformed: a rule needs `=>` between its matcher and its transcriber.',
  });
});

test('a macro that a broken file may define is not reported too', async () => {
  expect(
    await onlyFinding(
      rule,
      `//- src/lib.rs
#[macro_use] mod a;
${CALL}
//- src/a.rs
} //~ syntax-error
`,
    ),
  ).toMatchObject({ at: '1:}' });
});
