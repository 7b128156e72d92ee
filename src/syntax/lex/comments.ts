import type { SourceFile, Span } from '../../base/source-file.js';
import { lex } from './lexer.js';

/** The file's `//` comments, without their line endings. Doc comments and text inside literals are not among them. */
export function lineComments(file: SourceFile): Span[] {
  const spans: Span[] = [];
  lex(file.text, 0, (start, end) => {
    if (file.text[start + 1] === '/') spans.push({ file, start, end });
  });
  return spans;
}
