import { STRIDE, Tokens, type TokenCode, type Mark, type Position } from './tokens.js';

/** Below this many integers a loop beats making a view to copy from. */
const SHORT_COPY = 96;
/** Short runs share buffers of this many integers: a buffer of its own costs more than most expansions do. */
const SLAB_SIZE = 1 << 16;

/** A growing run of tokens. It keeps its room between uses, so one builder serves many short expansions. */
export class TokenBuilder {
  length = 0;
  private slab = new Int32Array(0);
  private slabUsed = 0;
  private data = new Int32Array(4096 * STRIDE);

  /** Returns the token's index, which `close` needs if it opens a group. */
  push(code: TokenCode, position: Position, mark: Mark): number {
    const at = this.length * STRIDE;
    if (at === this.data.length) this.reserve(1);
    const { data } = this;
    data[at] = code;
    data[at + 1] = 1;
    data[at + 2] = position;
    data[at + 3] = mark;
    return this.length++;
  }

  close(open: number, code: TokenCode, position: Position, mark: Mark): void {
    this.push(code, position, mark);
    this.data[open * STRIDE + 1] = this.length - open;
  }

  /** The run must consist of whole trees. */
  copy(tokens: Tokens, start: number, end: number): void {
    this.reserve(end - start);
    const { data } = this;
    const source = tokens.data;
    let to = this.length * STRIDE;
    if ((end - start) * STRIDE > SHORT_COPY) data.set(source.subarray(start * STRIDE, end * STRIDE), to);
    else for (let from = start * STRIDE; from < end * STRIDE;) data[to++] = source[from++];
    this.length += end - start;
  }

  /** As `copy`, and gives each token the mark. */
  copyMarked(tokens: Tokens, start: number, end: number, mark: Mark): void {
    this.reserve(end - start);
    const { data } = this;
    const source = tokens.data;
    for (let from = start * STRIDE, to = this.length * STRIDE; from < end * STRIDE; from += STRIDE, to += STRIDE) {
      data[to] = source[from];
      data[to + 1] = source[from + 1];
      data[to + 2] = source[from + 2];
      data[to + 3] = mark;
    }
    this.length += end - start;
  }

  code(index: number): TokenCode {
    return this.data[index * STRIDE];
  }

  position(index: number): Position {
    return this.data[index * STRIDE + 2];
  }

  /** Takes the tokens out, and leaves the builder empty. */
  finish(): Tokens {
    const size = this.length * STRIDE;
    this.length = 0;
    if (size > SLAB_SIZE / 8) return new Tokens(this.data.slice(0, size));
    if (this.slabUsed + size > this.slab.length) {
      this.slab = new Int32Array(SLAB_SIZE);
      this.slabUsed = 0;
    }
    const copy = new Int32Array(this.slab.buffer, this.slabUsed * Int32Array.BYTES_PER_ELEMENT, size);
    this.slabUsed += size;
    if (size > SHORT_COPY) copy.set(this.data.subarray(0, size));
    else for (let at = 0; at < size; at++) copy[at] = this.data[at];
    return new Tokens(copy);
  }

  private reserve(count: number): void {
    const needed = (this.length + count) * STRIDE;
    if (needed <= this.data.length) return;
    const larger = new Int32Array(Math.max(needed, this.data.length * 2));
    larger.set(this.data);
    this.data = larger;
  }
}
