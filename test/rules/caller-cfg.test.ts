import { test } from 'vitest';
import rule from '../../rules/caller-cfg.js';
import { checkRule } from '../support/check.js';
import { exported, withFeatures } from '../support/hygiene.js';

const check = (transcriber: string, mark = '') =>
  checkRule(
    rule,
    withFeatures('x = []', `${exported('code', '$($t)*', '$($t:tt)*')}\n${exported('m', transcriber)}${mark}`),
  );

test.each([
  '#[cfg_attr(feature = "x", derive(Debug))] struct _S;',
  'struct _S { #[cfg(all(unix, not(feature = "x")))] a: u8 }',
  'cfg_select! { feature = "x" => { 1 } _ => { 2 } }',
  '$crate::code!(#[cfg(feature = "x")] fn _f() {});',
])('reports %s', transcriber => check(transcriber, ' //~ caller-cfg'));

test.each([
  '#[cfg(feature = "of-the-caller")] struct _S;',
  '#[cfg_attr(docsrs, doc(cfg(feature = "x")))] struct _S;',
  'stringify!(#[cfg(feature = "x")])',
])('is silent on %s', transcriber => check(transcriber));
