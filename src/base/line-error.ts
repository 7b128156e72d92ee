import { InputError } from './input-error.js';
import type { SourceFile, Span } from './source-file.js';

/** An `InputError` at a line of a file, which an editor can underline. */
export class LineError extends InputError {
  readonly span: Span;

  constructor(
    readonly reason: string,
    file: SourceFile,
    line: number,
    column?: number,
  ) {
    super(`${file.path}:${line}${column === undefined ? '' : `:${column}`}: ${reason}`);
    const start = file.lineStarts[line - 1];
    this.span = { file, start, end: start + file.lineText(line).length };
  }
}
