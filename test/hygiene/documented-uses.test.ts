import { test } from 'vitest';
import rule from '../../rules/hidden-api-use.js';
import { checkRule } from '../support/check.js';
import { manifest } from '../support/crate.js';

const HIDDEN = `#[doc(hidden)] #[macro_export] macro_rules! tick { () => {} }
#[doc(hidden)]
#[macro_export] macro_rules! __tock { () => {} }
#[doc(hidden)] pub mod __support { pub fn f() {} }
`;

const USES = { tick: 'clock::tick!();', tock: 'clock::__tock!();', support: 'use clock::__support::f;' };

test.each([
  ["a crate's docs", '//! Call [`tick!`] first.\n', '', ['tock', 'support']],
  [
    'an example on an item',
    '/// ```\n/// clock::__tock!();\n/// clock::__support::f();\n/// ```\npub fn g() {}\n',
    '',
    ['tick'],
  ],
  ['the README', '', '```rust\nclock::tick!();\n```\n', ['tock', 'support']],
  ['prose about a helper', '//! Never call `__tock!`.\n', '', ['tick', 'tock', 'support']],
  ['a hidden line of an example', '//! ```\n//! # clock::tick!();\n//! ```\n', '', ['tick', 'tock', 'support']],
  ["the hidden macro's own docs", '/// Call `tick!`.\n', '', ['tick', 'tock', 'support']],
])('a use that is shown in %s', async (_name, docs, readme, reported) => {
  const lines = Object.entries(USES).map(
    ([name, code]) => code + (reported.includes(name) ? ' //~ hidden-api-use' : ''),
  );
  await checkRule(
    rule,
    `//- Cargo.toml\n${manifest('demo')}[dependencies]\nclock = { path = "../clock" }\n//- src/lib.rs\n${lines.join('\n')}
//- ../clock/Cargo.toml\n${manifest('clock')}//- ../clock/README.md\n${readme}//- ../clock/src/lib.rs\n${docs}${HIDDEN}`,
  );
});
