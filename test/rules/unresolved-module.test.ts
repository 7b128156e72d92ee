import { expect, test } from 'vitest';
import rule from '../../rules/unresolved-module.js';
import { checkRule } from '../support/check.js';
import { FEATURES, onlyFinding, withManifest, WRAP } from '../support/findings.js';

test.each([
  [
    'two files',
    `//- src/lib.rs
mod a; //~ unresolved-module
//- src/a.rs
//- src/a/mod.rs
`,
  ],
  ['a cycle', `#[path = "lib.rs"] mod again; //~ unresolved-module`],
  ['a missing include', `include!("gone.rs"); //~ unresolved-module`],
  ['a module for a rare platform', `#[cfg(target_os = "haiku")] mod a; //~ unresolved-module`],
  [
    'a declaration in a wrapper',
    `${WRAP}
wrap! { mod a; } //~ unresolved-module`,
  ],
])('reports %s', async (_, text) => {
  expect(await checkRule(rule, text)).not.toEqual([]);
});

test.each([
  ['a module that is never compiled', `#[cfg(any())] mod a;`],
  [
    'a raw name',
    `//- src/lib.rs
mod r#type;
//- src/type.rs
`,
  ],
  [
    'children beside a file loaded by path',
    `//- src/lib.rs
#[path = "x/y.rs"] mod a;
//- src/x/y.rs
mod b;
//- src/x/b.rs
`,
  ],
])('accepts %s', async (_, text) => {
  expect(await checkRule(rule, text)).toEqual([]);
});

test('the message lists where the file may be', async () => {
  expect(
    await onlyFinding(
      rule,
      `//- src/lib.rs
mod net;
//- src/net.rs
mod frame; //~ unresolved-module
`,
    ),
  ).toMatchObject({
    at: '1:frame',
    message: 'Module `frame` has no file: there is no src/net/frame.rs or src/net/frame/mod.rs.',
  });
});

test('a path under cfg_attr names the command that fails', async () => {
  expect(
    await onlyFinding(
      rule,
      withManifest(
        FEATURES,
        `#[cfg_attr(feature = "a", path = "gone.rs")]
mod a; //~ unresolved-module
//- src/a.rs`,
      ),
    ),
  ).toMatchObject({
    message: 'Module `a` has no file: there is no src/gone.rs. `cargo check -p demo --features a` shows it.',
  });
});
