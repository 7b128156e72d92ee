import { expect, test } from 'vitest';
import { lex } from '../../src/syntax/lex/lexer.js';
import { stringValue } from '../../src/syntax/literals.js';
import { spellings, tokensOf } from '../support/tokens.js';

test.each([
  ['a /* b /* c */ d */ e', ['a', 'e']],
  ['/**/ /***/ //// a\n/*** b */ c', ['c']],
  ['/// a\n/** b */ //! c\n/*! d */', ['///', '///', '//!', '//!']],
  ['"// a" "/* \\" */" "\\\\" b', ['"// a"', '"/* \\" */"', '"\\\\"', 'b']],
  ['r"\\" r##"a"#b"## br#"""# cr"c" c"d" b"e"', ['r"\\"', 'r##"a"#b"##', 'br#"""#', 'cr"c"', 'c"d"', 'b"e"']],
  [`'a' 'a '\\'' '"' b'}' '🦀' 'é 'r#fn '_`, [`'a'`, `'a`, `'\\''`, `'"'`, `b'}'`, `'🦀'`, `'é`, `'r#fn`, `'_`]],
  ["<'a,'b>", ['<', "'a", ',', "'b", '>']],
  [
    '1..2 1.f() 1. 1e-3 0xe-1 1_u8 "a"b',
    ['1', '..', '2', '1', '.', 'f', '(', ')', '1.', '1e-3', '0xe', '-', '1', '1_u8', '"a"b'],
  ],
  ['r#match r #a', ['match', 'r', '#', 'a']],
  ['a>>=b..=c!=!d&&&e', ['a', '>>=', 'b', '..=', 'c', '!=', '!', 'd', '&&', '&', 'e']],
  ['a+/**/=b', ['a', '+', '=', 'b']],
  ['cafe\u0301 名前', ['caf\u00e9', '名前']],
  ['a\u0085b\u200ec\u2028d\ve\ff', ['a', 'b', 'c', 'd', 'e', 'f']],
  ['#!/usr/bin/env rust "\na', ['a']],
  ['#![a]', ['#', '!', '[', 'a', ']']],
  ['#! /* * /* b */ */ // c\n[a]', ['#', '!', '[', 'a', ']']],
])('%j is these tokens', (text, expected) => {
  expect(lex(text).fault).toBeUndefined();
  expect(spellings(tokensOf(text))).toEqual(expected);
});

test.each([
  ['a "b', 2, 'this string is never closed'],
  ['a r#"b"', 2, 'this raw string is never closed'],
  ['a /* /* */', 2, 'this block comment is never closed'],
  ["a '\n'", 2, 'this character literal is never closed'],
  ['a )', 2, '`)` closes nothing'],
  ['{ ( }', 4, '`}` does not match the open `(`'],
  ['{ a\n\n', 2, 'the file ends with an unclosed `{`'],
  ['a\u00a0b', 1, 'no token starts with the character U+00A0'],
  ['a 🦀', 2, 'no token starts with the character U+1F980'],
  ['a\n<<<<<<< HEAD\n{', 2, 'the file has merge-conflict markers'],
])('%j has a fault at offset %i: %s', (text, start, cause) => {
  expect(lex(text).fault).toMatchObject({ start, cause });
});

test.each([
  [String.raw`"a\x41\u{1_F980}\n\\\""`, 'aA🦀\n\\"'],
  ['"a\\\r\n   b"', 'ab'],
  [String.raw`r#"a\n"b"#`, String.raw`a\n"b`],
  ['b"a"', undefined],
  ['"a" "b"', undefined],
])('the value of %s is %j', (text, value) => {
  expect(stringValue(tokensOf(text))).toBe(value);
});
