/**
 * Finds items in Rust text, for the proofs that edit crates.
 *
 * Invariant: this shares no code with the linter, so that a fault in the linter cannot choose its own tests.
 */

export interface Range {
  readonly start: number;
  readonly end: number;
}

const COMMENT_OR_LITERAL = /\/\/.*|\/\*[^]*?\*\/|\b[bc]?r(#*)"[^]*?"\1|"(?:\\[^]|[^"\\])*"|'(?:\\.[^']*|[^'\\])'/gu;
const DOC_COMMENT = /^\/(\/\/(?!\/)|\*\*(?![*/]))/;

export class RustText {
  /** The text with comments and literals blanked. An outer doc comment becomes `#[   ]`, the attribute that it is. */
  readonly code: string;
  private readonly partners = new Map<number, number>();
  private readonly openings: number[] = [];

  constructor(readonly text: string) {
    this.code = text.replace(COMMENT_OR_LITERAL, found =>
      DOC_COMMENT.test(found) ? `#[${' '.repeat(found.length - 3)}]` : ' '.repeat(found.length),
    );
    const open: number[] = [];
    for (const { 0: delimiter, index } of this.code.matchAll(/[()[\]{}]/g)) {
      if ('([{'.includes(delimiter)) {
        open.push(index);
        this.openings.push(index);
      } else {
        const start = open.pop() ?? index;
        this.partners.set(start, index).set(index, start);
      }
    }
  }

  find(pattern: RegExp): (Range & { groups: string[] })[] {
    return [...this.code.matchAll(pattern)].map(match => ({
      start: match.index,
      end: match.index + match[0].length,
      groups: match.slice(1),
    }));
  }

  /** Each `macro_rules!` item, with its attributes. */
  get definitions(): (Range & { name: string })[] {
    return this.find(/\bmacro_rules\s*!\s*([\w#$]+)\s*[([{]/g).map(({ start, end, groups }) => ({
      ...this.item(start, this.after(end - 1)),
      name: groups[0],
    }));
  }

  /** The range, widened over the attributes before it and a semicolon after it. */
  item(start: number, end: number): Range {
    const before = this.code.slice(0, start).trimEnd();
    const opening = before.endsWith(']') ? this.partners.get(before.length - 1) : undefined;
    if (opening !== undefined && this.code[opening - 1] === '#') return this.item(opening - 1, end);
    return { start, end: this.code[end] === ';' ? end + 1 : end };
  }

  /** The end of the group that opens at `opening`. */
  after(opening: number): number {
    return (this.partners.get(opening) ?? this.code.length - 1) + 1;
  }

  /** Where the innermost group around `offset` opens. */
  openingAround(offset: number): number | undefined {
    return this.openings.findLast(opening => opening < offset && this.after(opening) > offset);
  }

  lineOf(offset: number): number {
    return this.text.slice(0, offset).split('\n').length;
  }

  offsetOf(line: number, column: number): number {
    return this.text.split('\n', line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
  }
}

/** The text with a range blanked, so that every other offset and line stays as it is. */
export function blank(text: string, { start, end }: Range): string {
  return text.slice(0, start) + text.slice(start, end).replace(/[^\r\n]/g, ' ') + text.slice(end);
}
