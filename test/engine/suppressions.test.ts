import { expect, test } from 'vitest';
import { unusedSuppression } from '../../src/engine/silencing/suppressions.js';
import { checkCrate } from '../support/check.js';
import { findingsIn, runCli } from '../support/cli.js';
import { createCrate } from '../support/crate.js';

const check = (text: string) => checkCrate(createCrate(`// rules: ${unusedSuppression.name}\n//- src/lib.rs${text}`));

test('a comment covers its own line, or the next line of code, and only the rules that it names', () =>
  check(`
fn f() {
    // macroscope-disable-next-line undefined-macro -- a reason
    // that runs on
    a!();
    b!(); //~ undefined-macro
    c!(); // macroscope-disable-line undefined-macro
    // macroscope-disable-next-line undefined-macro, use-before-definition
    d!(); later!();
    // macroscope-disable-next-line undefined-macro
    e!(); later!(); //~ use-before-definition
}
macro_rules! later { () => {} }
`));

test.each(['macroscope-disable-file', 'macroscope-disable'])('%s covers one whole file', form =>
  check(`
mod other;
fn f() { a!(); }
// ${form} undefined-macro
fn g() { b!(); }
//- src/other.rs
fn f() { a!(); } //~ undefined-macro
`),
);

test('text in a string, a doc comment or a block comment is no directive', () =>
  check(`
const TEXT: &str = "
// macroscope-disable-file undefined-macro
";
/// macroscope-disable-file undefined-macro
/* // macroscope-disable-file undefined-macro */
fn f() { a!(); } //~ undefined-macro
`));

test('a stale or malformed comment is reported with the cause', async () => {
  const findings = await check(`
// macroscope-disable-next-line undefined-macro //~ unused-suppression
fn f() {}
// macroscope-disable-line undefined-macros //~ unused-suppression
// macroscope-disable-nextline undefined-macro //~ unused-suppression
// macroscope-disable-file -- why //~ unused-suppression
`);
  expect(findings.map(finding => finding.message.replace('This comment silences nothing: ', ''))).toEqual([
    '`undefined-macro` has no finding on line 2.',
    'unknown rule `undefined-macros`; the nearest is `undefined-macro`.',
    'unknown directive `macroscope-disable-nextline`; the nearest is `macroscope-disable-next-line`.',
    'it names no rule.',
  ]);
});

test('a comment is not stale when its rule is off, or when the run sees only one configuration', async () => {
  const { directory } = createCrate('// macroscope-disable-file undefined-macro\n');
  expect(await findingsIn(directory)).toEqual(['src/lib.rs:1 warning unused-suppression']);
  expect(await findingsIn(directory, ['--rule', 'undefined-macro=off'])).toEqual([]);
  expect(await findingsIn(directory, ['--all-features'])).toEqual([]);
});

test('the fix removes only what is stale, and keeps line endings', async () => {
  const crate = createCrate('');
  const lines = (...texts: string[]) => texts.map(text => `${text}\r\n`).join('');
  crate.write(
    'src/lib.rs',
    lines(
      '  // macroscope-disable-next-line undefined-macro -- why',
      'fn f() {} // macroscope-disable-line undefined-macro',
      'fn g() { a!(); } // macroscope-disable-line private-macro, undefined-macro, ambiguous-macro -- why',
    ),
  );
  expect((await runCli(crate.directory, ['--fix', '--unsafe-fixes'])).status).toBe(0);
  expect(crate.read('src/lib.rs')).toBe(
    lines('fn f() {}', 'fn g() { a!(); } // macroscope-disable-line undefined-macro -- why'),
  );
});
