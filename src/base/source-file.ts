/** A file's text, and places in it. Lines are computed only when something asks for one. */

/** Both start at 1. A column counts UTF-16 code units, as ESLint's do. */
export interface LineAndColumn {
  readonly line: number;
  readonly column: number;
}

/** Offsets into `file.text`; `end` is exclusive. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

const BYTE_ORDER_MARK = '\uFEFF';

export class SourceFile {
  /** Without its byte-order mark, and with its line endings as they are. */
  readonly text: string;
  readonly hasByteOrderMark: boolean;
  private starts: number[] | undefined;

  constructor(
    readonly path: string,
    content: string,
  ) {
    this.hasByteOrderMark = content.startsWith(BYTE_ORDER_MARK);
    this.text = this.hasByteOrderMark ? content.slice(1) : content;
  }

  /** The offset at which each line starts. */
  get lineStarts(): readonly number[] {
    if (this.starts) return this.starts;
    const starts = [0];
    for (let at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1)) starts.push(at + 1);
    return (this.starts = starts);
  }

  locate(offset: number): LineAndColumn {
    const starts = this.lineStarts;
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  }

  /** The text of a line, without its ending. */
  lineText(line: number): string {
    return this.text.slice(this.lineStarts[line - 1], this.lineStarts[line]).replace(/\r?\n$/, '');
  }
}

export function textOf(span: Span): string {
  return span.file.text.slice(span.start, span.end);
}

export function lineOf(span: Span): number {
  return span.file.locate(span.start).line;
}

/** Another place that explains a finding: the definition, the call behind an expansion, the `cfg`. */
export interface RelatedPlace {
  readonly span: Span;
  readonly label: string;
}
