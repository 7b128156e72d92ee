/** The two ways in which a matcher sees other tokens than were written. */
import { T } from '../syntax/codes.js';
import { TokenBuilder } from '../syntax/token-builder.js';
import { codeOf, Kind, spell, type TokenRange } from '../syntax/tokens.js';

const builder = new TokenBuilder();

/** A doc comment reaches a macro as `#[doc = ".."]`. */
export function desugarDocComments(input: TokenRange): TokenRange {
  const { tokens, start, end } = input;
  const isDoc = (index: number): boolean =>
    tokens.kind(index) === Kind.OuterDoc || tokens.kind(index) === Kind.InnerDoc;
  let first = start;
  // A fragment has been through a matcher already.
  while (first < end && !isDoc(first)) first = tokens.kind(first) === Kind.Fragment ? tokens.next(first) : first + 1;
  if (first === end) return input;
  return rewrite(input, index => {
    if (!isDoc(index)) return false;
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
