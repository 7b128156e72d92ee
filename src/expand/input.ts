/** The ways in which a matcher sees other tokens than were written. */
import { T } from '../syntax/codes.js';
import { firstCharacter } from '../syntax/names.js';
import { TokenBuilder } from '../syntax/token-builder.js';
import { codeOf, Kind, spell, STRIDE, type Mark, type TokenRange } from '../syntax/tokens.js';

const LETTER_C = 99;
const builder = new TokenBuilder();

/** A doc comment reaches a macro as `#[doc = ".."]`. */
export function desugarDocComments(input: TokenRange): TokenRange {
  const { tokens } = input;
  if (!hasDocComment(input)) return input;
  return rewrite(input, index => {
    if (tokens.kind(index) !== Kind.OuterDoc && tokens.kind(index) !== Kind.InnerDoc) return false;
    const position = tokens.position(index);
    const mark = tokens.mark(index);
    builder.push(T.pound, position, mark);
    if (tokens.kind(index) === Kind.InnerDoc) builder.push(T.bang, position, mark);
    const open = builder.push(T.openBracket, position, mark);
    builder.push(T.doc, position, mark);
    builder.push(T.equals, position, mark);
    builder.push(codeOf(Kind.DocText, tokens.name(index)), position, mark);
    builder.close(open, T.closeBracket, position + tokens.name(index) - 1, mark);
    return true;
  });
}

function hasDocComment({ tokens: { data }, start, end }: TokenRange): boolean {
  for (let at = start * STRIDE; at < end * STRIDE;) {
    const kind: Kind = data[at] & 15;
    if (kind === Kind.OuterDoc || kind === Kind.InnerDoc) return true;
    // A fragment has been through a matcher already.
    at += kind === Kind.Fragment ? data[at + 1] * STRIDE : STRIDE;
  }
  return false;
}

/** Before edition 2021, `c"text"` is a name and a string. Files are lexed once for all editions, so it is split here. */
export function splitCStrings(input: TokenRange, isBefore2021: (mark: Mark) => boolean): TokenRange {
  const { tokens, start, end } = input;
  const isCString = (index: number): boolean =>
    tokens.kind(index) === Kind.Literal &&
    firstCharacter(tokens.name(index)) === LETTER_C &&
    isBefore2021(tokens.mark(index));
  let first = start;
  while (first < end && !isCString(first))
    first = tokens.kind(first) === Kind.Fragment ? tokens.next(first) : first + 1;
  if (first === end) return input;
  return rewrite(input, index => {
    const parts = isCString(index) ? /^(cr?)(".*)$/s.exec(tokens.text(index)) : null;
    if (!parts) return false;
    builder.push(spell(Kind.Identifier, parts[1]), tokens.position(index), tokens.mark(index));
    builder.push(spell(Kind.Literal, parts[2]), tokens.position(index) + parts[1].length, tokens.mark(index));
    return true;
  });
}

/** Splits the first `>` off a token such as `>>`, as rustc's parser does when a type ends there. */
export function splitToken(input: TokenRange, at: number): TokenRange {
  const { tokens } = input;
  return rewrite(input, index => {
    if (index !== at) return false;
    builder.push(T.greater, tokens.position(at), tokens.mark(at));
    builder.push(spell(Kind.Punctuation, tokens.text(at).slice(1)), tokens.position(at) + 1, tokens.mark(at));
    return true;
  });
}

/** Copies each token for which `replace` has not written something else. */
function rewrite({ tokens, start, end }: TokenRange, replace: (index: number) => boolean): TokenRange {
  const open: number[] = [];
  for (let index = start; index < end; index++) {
    const kind = tokens.kind(index);
    if (kind === Kind.Close)
      builder.close(open.pop() ?? 0, tokens.code(index), tokens.position(index), tokens.mark(index));
    else if (!replace(index)) {
      const copy = builder.push(tokens.code(index), tokens.position(index), tokens.mark(index));
      if (kind === Kind.Open || kind === Kind.Fragment) open.push(copy);
    }
  }
  return builder.finish().all();
}
