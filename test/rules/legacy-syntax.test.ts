import { expect, test } from 'vitest';
import rule from '../../rules/legacy-syntax.js';
import { checkRule } from '../support/check.js';
import { CALL, checkRewrite, M, onlyFinding, withDep } from '../support/findings.js';

test.each([
  [
    'macro_use under the path model',
    `// flags: --model path
#[macro_use] mod a {} //~ legacy-syntax`,
  ],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  ['a list of plain names on an extern crate', withDep(`#[macro_use(m, n)] extern crate dep;`)],
  [
    'old spellings under the textual model',
    `// flags: --model textual
#[macro_escape] mod a { ${M} }
${CALL}`,
  ],
  [
    'a visibility under the path model',
    `// flags: --model path
pub ${M}`,
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('a list on a module is reported once, and the help says to drop it', async () => {
  expect(
    await onlyFinding(
      rule,
      `#[macro_use(n)] //~ legacy-syntax
mod a { ${M} }
${CALL}`,
    ),
  ).toMatchObject({
    at: '1:macro_use',
    message: '`#[macro_use(n)]` is a spelling from before Rust 1.0.',
    help: 'Remove the list: on a `mod`, `#[macro_use]` lets every macro out.',
  });
});

test.each([
  ['respells macro_escape', `#[«macro_escape|macro_use»] mod a {}`],
  ['respells an inner attribute', `mod a { #![«use_macros|macro_use»] }`],
  ['respells inside cfg_attr', `#[cfg_attr(unix, «macro_escape|macro_use»)] mod a {}`],
  [
    'does not write an attribute twice',
    `«#[macro_escape]
|»#[macro_use]
mod a {}`,
  ],
  [
    'respells export',
    `#[«export|macro_export»]
${M}`,
  ],
  ['respells phase', withDep(`#[«phase(plugin, link)|macro_use»] extern crate dep;`)],
  ['drops a phase that only links', withDep(`«#[phase(link)] |»extern crate dep;`)],
  ['drops the list of a module', `#[macro_use«(m)|»] mod a { ${M} }`],
  [
    'drops the helpers of a definition',
    `«#[macro_use(n)]
|»${M}`,
  ],
  [
    'renames with an import',
    withDep(`#[macro_use(m«, n = "two"|»)]
extern crate dep;«|
use dep::n as two;»`),
  ],
  [
    're-exports under the same cfg',
    withDep(`«#[macro_reexport(m, n)]
|»#[cfg(unix)]
extern crate dep as d;«|
#[cfg(unix)]
pub use d::{m, n};»`),
  ],
  [
    'turns a restricted visibility into an import',
    `mod a {
    «pub(super) |»${M}«|
    pub(super) use m;»
}`,
  ],
])('the safe fix %s', (_, text) => checkRewrite(rule, text));

test.each([
  [
    'exports a public definition',
    `pub mod a {
    «pub |#[macro_export]
    »${M}«|
    pub use m;»
}`,
  ],
])('the unsafe fix %s', (_, text) => checkRewrite(rule, text, { unsafe: true }));
