/**
 * The bare calls that generated code may hold, going by the source of the procedural macro or build script.
 *
 * Invariant: a call counts where it is data, in a string or in a `quote!`. What the generator calls for itself is never
 * emitted.
 */
import { memoize } from '../../base/memoize.js';
import { STD_PRELUDE } from '../../resolve/externs/std.js';
import type { Call, MacroKind } from '../../resolve/types.js';
import { generatorsOf, inputOf } from '../../resolve/unseen/mentions.js';
import { isPathSegment, T } from '../../syntax/codes.js';
import { lex } from '../../syntax/lex/lexer.js';
import { intern, type Name } from '../../syntax/names.js';
import { lastIdent } from '../../syntax/paths.js';
import { Kind, nameOf, type Tokens } from '../../syntax/tokens.js';

export interface EmittedCall {
  readonly name: Name;
  readonly kind: MacroKind;
}

const PATTERNS: readonly (readonly [MacroKind, RegExp])[] = [
  ['bang', /(?<!::\s*|[\w#$])(?:\\[nt])?(\w+)\s*!\s*[([{]/g],
  ['derive', /(?<=\bderive\s*\((?:[^()]{0,200},)?\s*)(\w+)\s*(?=[,)])/g],
  ['attribute', /#\s*\[\s*(\w+)\s*[\](]/g],
];

/** Output that imports a macro for itself needs nothing from its surroundings. */
const IMPORT = /\buse\s[^;"]*::[^;"]*;/g;

const byGenerator = new Map<string, EmittedCall[]>();

/** Not the macro's own name, which it spells in messages such as "expected `sql!(..)`". */
export function emittedCalls(call: Call): EmittedCall[] {
  return generatorsOf(call)
    .flatMap(({ text: source }) => memoize(byGenerator, source, () => callsInData(dataOf(source))))
    .filter(({ name, kind }) => kind !== call.kind || name !== nameOf(lastIdent(call.path).code))
    .concat(
      callsInData(
        stringsGivenTo(call)
          .filter(text => text.includes('!'))
          .join('\n'),
      ),
    );
}

/** Some attributes take code in a string, as in `#[builder(default = "vec![]")]`. */
function stringsGivenTo(call: Call): string[] {
  const ranges = call.kind === 'derive' ? inputOf(call) : call.attribute ? [call.attribute] : [];
  const strings: string[] = [];
  for (const { tokens, start, end } of ranges) {
    for (let index = start; index < end; index++)
      if (tokens.kind(index) === Kind.Literal && tokens.code(index - 2) !== T.doc) strings.push(tokens.text(index));
  }
  return strings;
}

function dataOf(source: string): string {
  const { tokens, fault } = lex(source);
  return fault ? source : [...dataIn(tokens, source)].join('\n');
}

function callsInData(data: string): EmittedCall[] {
  const imported = new Set([...data.matchAll(IMPORT)].flatMap(([tree]) => tree.match(/\w+(?=\s*[,;}])/g) ?? []));
  return PATTERNS.flatMap(([kind, pattern]) =>
    [...new Set([...data.matchAll(pattern)].map(match => match[1]))]
      .filter(name => !imported.has(name))
      .map(name => ({ name: intern(name), kind })),
  );
}

function* dataIn(tokens: Tokens, source: string): Iterable<string> {
  const helpers = plainHelpers(tokens);
  for (let index = 0; index < tokens.length; index++) {
    if (tokens.kind(index) === Kind.Literal) yield tokens.text(index);
    if (!mayQuote(tokens, index) || helpers.has(tokens.name(index - 2))) continue;
    const close = tokens.next(index) - 1;
    yield source.slice(tokens.position(index), tokens.position(close));
    index = close;
  }
}

/** Whether the input of a macro that may turn it into tokens or text opens at `index`. */
function mayQuote(tokens: Tokens, index: number): boolean {
  const isInput =
    tokens.kind(index) === Kind.Open && tokens.code(index - 1) === T.bang && isPathSegment(tokens.code(index - 2));
  return isInput && (!STD_PRELUDE.has(tokens.name(index - 2)) || tokens.text(index - 2) === 'stringify');
}

/** The generator's own macros that only run their input, as a `bail!` does. */
function plainHelpers(tokens: Tokens): Set<Name> {
  const definitions = tokens.indicesOf(T.macro_rules).filter(index => tokens.kind(index + 3) === Kind.Open);
  const quotes = (index: number): boolean => {
    for (let at = index + 4; at < tokens.next(index + 3); at++) if (mayQuote(tokens, at)) return true;
    return false;
  };
  const quoting = new Set(definitions.filter(quotes).map(index => tokens.name(index + 2)));
  return new Set(definitions.map(index => tokens.name(index + 2)).filter(name => !quoting.has(name)));
}
