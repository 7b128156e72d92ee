import { expect, test } from 'vitest';
import { T } from '../../src/syntax/codes.js';
import { itemContents, outline, type OutlineNode } from '../../src/syntax/outline.js';
import { pathText, readUseTree, identText } from '../../src/syntax/paths.js';
import { tokensOf } from '../support/tokens.js';

/** Each call as `path:context`, with a `?` in front when a `cfg` covers it. */
function calls(nodes: readonly OutlineNode[], isGated = false): string[] {
  return nodes.flatMap(node => {
    const gated = isGated || node.attributes.some(attribute => attribute.code === T.cfg);
    if (node.type === 'call') return [`${gated ? '?' : ''}${pathText(node.path)}:${node.syntax}`];
    return calls(node.type === 'item' ? itemContents(node) : node.children, gated);
  });
}

const callsIn = (text: string) => calls(outline(tokensOf(text), 'items'));

test.each([
  '#[cfg(a)] fn f<const N: usize = { on!() }>() -> A<{ 1 }> where on!{}: B { on!() } off!();',
  '#[cfg(a)] const A: B = if c { on!() } else { on!() }; off!();',
  '#[cfg(a)] struct A(on!()) where B: C; off!();',
  'struct A { #[cfg(a)] b: C<D, on!()>, e: off!() }',
  'struct A(#[cfg(a)] fn(B) -> C<D, on!()>, off!());',
  'enum A { #[cfg(a)] B = 1 << on!(), C = off!() }',
  'impl A { #[cfg(a)] fn f() { on!() } off!(); }',
  'fn f(#[cfg(a)] b: C<D, on!()>, e: off!()) {}',
  'fn f() { #![cfg(a)] on!() } off!();',
  'fn f() { #[cfg(a)] let b = |c, d| on!(); off!() }',
  'fn f() { #[cfg(a)] let b: C<D>= on!(); off!() }',
  'fn f() { #[cfg(a)] let B(c) = d else { on!() }; off!() }',
  'fn f() { #[cfg(a)] if b { on!() } else if c { on!() } else { on!() } off!() }',
  'fn f() { #[cfg(a)] { on!() } (off!()) }',
  'fn f() { #[cfg(a)] unsafe { b }.c(on!()); off!() }',
  "fn f() { #[cfg(a)] 'b: loop { on!() } off!() }",
  'fn f() { #[cfg(a)] on!{} off!{} }',
  'fn f() { match a { #[cfg(a)] B { c } | D if on!() => { on!() } (e, f) => off!() } }',
  'fn f() { match a { #[cfg(a)] 1..=2 => b::<C, D>(on!()), _ => off!() } }',
  'fn f() { A { #[cfg(a)] b: c < on!(), d: off!() } }',
  'fn f() { g(#[cfg(a)] b::<C, D>(on!()), off!()) }',
  'fn f() { [#[cfg(a)] on!(), off!()] }',
  'fn f() { let g = |#[cfg(a)] b: on!()| off!(); }',
  'fn f() { let g = |#[cfg(a)] b| off!(); }',
])('the cfg covers each `on!` and no `off!` in: %s', text => {
  const written = [...text.matchAll(/\b(on|off)!/g)].map(([, name]) => (name === 'on' ? '?on' : 'off'));
  expect(callsIn(text).map(call => call.split(':')[0])).toEqual(written);
});

test.each([
  ['::a::b!(); impl A { c!(); }', ['::a::b:items', 'c:members']],
  ['fn f() { a!(); b!{} c!().d; e![] }', ['a:statements', 'b:statements', 'c:expression', 'e:statements']],
  ["fn f() { if !(a) { break 'b !(c) } return !(d) != (e) }", []],
  ['fn f() { a!(b!()) }', ['a:statements']],
  ['fn f() -> ! { union!(); default!(); }', ['union:statements', 'default:statements']],
])('the calls of %s', (text, expected) => {
  expect(callsIn(text)).toEqual(expected);
});

test('a use tree has a leaf for each name and glob', () => {
  const { tokens, end } = tokensOf('::a::{self, b as _, c::{*, d as e}, {f},}');
  const leaves = readUseTree(tokens, 0, end).map(
    ({ path, binding }) => `${pathText(path)} ${binding ? identText(binding) : '*'}`,
  );
  expect(leaves).toEqual(['::a a', '::a::b _', '::a::c *', '::a::c::d e', '::a::f f']);
});
