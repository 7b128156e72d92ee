import { test } from 'vitest';
import rule from '../../rules/missing-doc-inline.js';
import { checkFix, checkRule } from '../support/check.js';
import { exported, withDependency } from '../support/hygiene.js';

const HIDDEN = `#[doc(hidden)]\n${exported('__m', '')}\n`;
const MARK = '//~ missing-doc-inline';

test.each([
  ['an inner doc(inline) does not help', `mod a { #[doc(inline)] pub use crate::__m as m; }\npub use a::m; ${MARK}`],
  ['only the outermost import counts', 'mod a { pub use crate::__m as m; }\n#[doc(inline)] pub use a::m;'],
  ['a glob passes on the import below it', `mod a { pub use crate::__m as m; } ${MARK}\npub use a::*;`],
  ['a hidden module has no page', '#[doc(hidden)] pub mod a { pub use crate::__m as m; }'],
  [
    'a hidden or underscored re-export is meant to be missing',
    'pub mod a { #[doc(hidden)] pub use crate::__m as m; pub use crate::__m; }',
  ],
])('%s', (_title, text) => checkRule(rule, HIDDEN + text));

test("a dependency's hidden macro counts", () =>
  checkRule(rule, withDependency(`pub use dep::__m as m; ${MARK}`, HIDDEN)));

test('the fix leaves the other names of the list alone', () =>
  checkFix(
    rule,
    `${HIDDEN}pub fn f() {}\npub mod a {\n    pub use crate::{f, __m as m};\n}\n`,
    `${HIDDEN}pub fn f() {}\npub mod a {\n    pub use crate::f;\n    #[doc(inline)]\n    pub use crate::__m as m;\n}\n`,
  ));
