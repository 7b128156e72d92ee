/** What a format string names, as `"{LIMIT}"` does. A name in lower case is taken for a local variable. */
import { hasCharacter } from '../names.js';
import type { Ident } from '../paths.js';
import { Kind, spell, type Tokens } from '../tokens.js';

const CAPTURE = /\{\{|\\u\{|\{([\p{XID_Start}_]\p{XID_Continue}*)[:}]/gu;

/** Which argument is the format string, for each of the standard macros that has one. */
const FORMAT_ARGUMENT = new Map<string, number>(
  [
    'eprint eprintln format format_args panic print println todo unimplemented unreachable',
    'assert debug_assert write writeln',
    'assert_eq assert_ne debug_assert_eq debug_assert_ne',
  ].flatMap((names, index) => names.split(' ').map((name): [string, number] => [name, index])),
);

/** Before edition 2021 these take a lone argument as it is, and those of `core` and `std` differ in what it may be. */
export const PANICKING: ReadonlySet<string> = new Set(['panic', 'unreachable', 'assert', 'debug_assert']);

export function formatArgumentOf(macro: string): number | undefined {
  return FORMAT_ARGUMENT.get(macro);
}

/** None for any token but a string literal. */
export function capturedNames(tokens: Tokens, index: number, includesLocals = false): Ident[] {
  if (tokens.kind(index) !== Kind.Literal || !hasCharacter(tokens.name(index), '{')) return [];
  return [...tokens.text(index).matchAll(CAPTURE)]
    .filter(([, name]) => name !== undefined && (includesLocals || /^\p{Lu}/u.test(name)))
    .map(({ 1: name, index: offset }) => ({
      code: spell(Kind.Identifier, name),
      position: tokens.position(index) + offset + 1,
      mark: tokens.mark(index),
    }));
}
