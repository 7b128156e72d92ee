import { expect, test } from 'vitest';
import rule from '../../rules/doc-comment-metavariable.js';
import { checkFix, checkRule } from '../support/check.js';

const crate = (doc: string, matcher = '$a:ident') =>
  `macro_rules! m {\n    (${matcher}) => {\n        ${doc}\n        struct S;\n    };\n}\n`;
const MARK = '//~ doc-comment-metavariable';

test("a longer name, $crate and another rule's metavariable are plain text", () =>
  checkRule(rule, crate('/// $ab, $crate and $b').replace('    };\n', '    };\n    ($b:ty) => {};\n')));

test("a definition in a wrapper's input is checked", () =>
  checkRule(rule, `macro_rules! wrap { ($($i:item)*) => { $($i)* } }\nwrap! {\n${crate(`/// $a ${MARK}`)}}`));

test('the fix escapes the text and substitutes every metavariable', () =>
  checkFix(
    rule,
    crate(String.raw`/// "$a\" costs $5: $a`),
    crate(String.raw`#[doc = concat!(" \"", stringify!($a), "\\\" costs $5: ", stringify!($a))]`),
    { unsafe: true },
  ));

test('there is no fix outside the repetition', async () => {
  const [finding] = await checkRule(rule, crate(`/// $a ${MARK}`, '$($a:ident)*'));
  expect(finding.fixes).toEqual([]);
});
