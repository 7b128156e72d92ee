/**
 * The bare calls that generated code may hold, going by the source of the procedural macro or build script.
 *
 * Invariant: a call counts where it is data, in a string or in a `quote!`. What the generator calls for itself is never
 * emitted.
 */
import { generatorsOf } from '../resolve/mentions.js';
import type { Call, MacroKind } from '../resolve/model.js';
import { STD_PRELUDE } from '../resolve/std.js';
import { T } from '../syntax/codes.js';
import { lex } from '../syntax/lexer.js';
import { intern, type Name } from '../syntax/names.js';
import { Kind, type TokenRange } from '../syntax/tokens.js';

export interface EmittedCall {
  readonly name: Name;
  readonly kind: MacroKind;
}

const PATTERNS: readonly (readonly [MacroKind, RegExp])[] = [
  ['bang', /(?<!::\s*|[\w#$])(?:\\[nt])?(\w+)\s*!\s*[([{]/g],
  ['derive', /(?<=\bderive\s*\((?:[^()]{0,200},)?\s*)(\w+)\s*(?=[,)])/g],
  ['attribute', /#\s*\[\s*(\w+)\s*[\](]/g],
];

const byGenerator = new Map<string, EmittedCall[]>();

export function emittedCalls(call: Call): EmittedCall[] {
  return generatorsOf(call).flatMap(({ text: source }) => {
    const calls = byGenerator.get(source) ?? callsInData(source);
    byGenerator.set(source, calls);
    return calls;
  });
}

function callsInData(source: string): EmittedCall[] {
  const { tokens, fault } = lex(source);
  const data = fault ? source : [...dataIn(tokens.all(), source)].join('\n');
  return PATTERNS.flatMap(([kind, pattern]) =>
    [...new Set([...data.matchAll(pattern)].map(match => match[1]))].map(name => ({ name: intern(name), kind })),
  );
}

function* dataIn({ tokens, start, end }: TokenRange, source: string): Iterable<string> {
  for (let index = start; index < end; index++) {
    if (tokens.kind(index) === Kind.Literal) yield tokens.text(index);
    const isInput =
      tokens.kind(index) === Kind.Open && tokens.code(index - 1) === T.bang && tokens.isIdentifier(index - 2);
    if (!isInput || (STD_PRELUDE.has(tokens.name(index - 2)) && tokens.text(index - 2) !== 'stringify')) continue;
    const close = tokens.next(index) - 1;
    yield source.slice(tokens.position(index), tokens.position(close));
    index = close;
  }
}
