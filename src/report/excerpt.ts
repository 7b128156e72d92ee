import { eastAsianWidth } from 'get-east-asian-width';
import type { Span } from '../base/source-file.js';
import { printable } from './text.js';

/** How much of a long line is kept before the span, of the span, and after it. */
const MAX_PART_LENGTH = 100;

export interface Excerpt {
  readonly text: string;
  /** Where the span lies in `text`, in terminal cells. */
  readonly indent: number;
  readonly length: number;
}

/** The first line of a span, fit for a terminal. */
export function excerpt({ file, start, end }: Span): Excerpt {
  const { line, column } = file.locate(start);
  const whole = file.lineText(line);
  const from = Math.min(column - 1, whole.length);
  const to = Math.min(from + end - start, from + MAX_PART_LENGTH, whole.length);
  const left = Math.max(0, from - MAX_PART_LENGTH);
  const right = to + MAX_PART_LENGTH;
  // The bar stands for the gutter, so that a line of Rust that starts with `::` is not taken for a command.
  const shown = (upTo: number): string =>
    printable(`|${left > 0 ? '...' : ''}${whole.slice(left, upTo)}`)
      .slice(1)
      .replaceAll('\t', '    ');
  const indent = cellsOf(shown(from));
  return {
    text: shown(right) + (right < whole.length ? '...' : ''),
    indent,
    length: Math.max(1, cellsOf(shown(to)) - indent),
  };
}

function cellsOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let cells = 0;
  for (const character of text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, ''))
    cells += eastAsianWidth(character.codePointAt(0)!);
  return cells;
}
