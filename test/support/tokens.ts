import { lex } from '../../src/syntax/lex/lexer.js';
import { Kind, type TokenRange } from '../../src/syntax/tokens.js';

export function tokensOf(text: string): TokenRange {
  return lex(text).tokens.all();
}

/** One string a token. A fragment's invisible group is `«` and `»`. */
export function spellings({ tokens, start, end }: TokenRange): string[] {
  const special = new Map([
    [Kind.Fragment, '«'],
    [Kind.DollarCrate, '$crate'],
    [Kind.OuterDoc, '///'],
    [Kind.InnerDoc, '//!'],
    [Kind.DocText, '"doc"'],
  ]);
  return Array.from(
    { length: end - start },
    (_, at) => special.get(tokens.kind(start + at)) ?? (tokens.text(start + at) || '»'),
  );
}
