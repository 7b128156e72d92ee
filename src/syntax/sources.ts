/**
 * The Rust files of one run, each read and lexed once.
 *
 * Invariant: files take consecutive ranges of one space of positions, so one integer in a token names a file and an
 * offset, however many expansions the token has been through.
 */
import { whyUndecodable } from '../base/encoding.js';
import { readInterface, shared, type FileSystem } from '../base/file-system.js';
import { memoize } from '../base/memoize.js';
import { SourceFile, type Span } from '../base/source-file.js';
import { lex, type LexFault } from './lex/lexer.js';
import { identifierEnd } from './lex/scanning.js';
import { nameText } from './names.js';
import { Kind, kindOf, nameOf, type TokenCode, type Position, type TokenRange, type Tokens } from './tokens.js';

export interface LexedFile {
  readonly file: SourceFile;
  readonly base: Position;
  readonly tokens: Tokens;
  /** Why it cannot be read, decoded or lexed to its end. */
  readonly fault: LexFault | undefined;
}

/** A file is lexed only once its tokens are wanted. */
interface ReadFile {
  readonly bytes: number;
  readonly file: SourceFile;
  /** Why it cannot be read or decoded. */
  readonly cause: string | undefined;
  lexed: LexedFile | undefined;
}

export class Sources {
  private readonly byPath = new Map<string, () => ReadFile>();
  private readonly inOrder: LexedFile[] = [];
  private nextBase = 1;

  constructor(readonly fileSystem: FileSystem) {}

  load(path: string): LexedFile {
    this.fileSystem.relyOnWhole?.(path);
    return this.loadInterface(path);
  }

  /** For a dependency's module, of which only what `interfaceOf` keeps may be looked at. A span in it asks for more. */
  loadInterface(path: string): LexedFile {
    const read = this.read(path);
    return (read.lexed ??= this.add(read));
  }

  /** In bytes. A file's interface tells that only roughly. */
  sizeOf(path: string): number {
    return this.read(path).bytes;
  }

  /** For a file that has changed. It takes new positions when it is next loaded, so no older token may be in use. */
  forget(path: string): void {
    const index = this.byPath.delete(path) ? this.inOrder.findIndex(({ file }) => file.path === path) : -1;
    if (index >= 0) this.inOrder.splice(index, 1);
  }

  /** The characters of all files that were ever loaded. */
  get size(): number {
    return this.nextBase;
  }

  /** Forgotten positions are not used again, and a position must fit a token's 32 bits. */
  get isHalfFull(): boolean {
    return this.nextBase > 2 ** 30;
  }

  fileAt(position: Position): LexedFile {
    const lexed = this.identifyFileAt(position);
    this.fileSystem.relyOnWhole?.(lexed.file.path);
    return lexed;
  }

  /** As `fileAt`, only to tell which file it is. */
  identifyFileAt(position: Position): LexedFile {
    let low = 0;
    for (let high = this.inOrder.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.inOrder[middle].base <= position) low = middle;
      else high = middle - 1;
    }
    return this.inOrder[low];
  }

  /** Where a token was written. */
  spanAt(position: Position, code: TokenCode): Span {
    const { file, base } = this.fileAt(position);
    const start = position - base;
    return { file, start, end: tokenEnd(file.text, start, code) };
  }

  tokenSpan(tokens: Tokens, index: number): Span {
    return this.spanAt(tokens.position(index), tokens.code(index));
  }

  /** From a run's first token to its last; just the first, when an expansion put the run together from two places. */
  rangeSpan({ tokens, start, end }: TokenRange): Span {
    const first = this.tokenSpan(tokens, start);
    const last = this.tokenSpan(tokens, Math.max(start, end - 1));
    const isOnePiece =
      first.file === last.file && last.end >= first.end && tokens.mark(start) === tokens.mark(Math.max(start, end - 1));
    return isOnePiece ? { file: first.file, start: first.start, end: last.end } : first;
  }

  private read(path: string): ReadFile {
    return memoize(this.byPath, path, () => shared(this.fileSystem, fileSystem => readFile(fileSystem, path)))();
  }

  private add({ file, cause }: ReadFile): LexedFile {
    const base = this.nextBase;
    const { tokens, fault } = lex(file.text, base);
    const lexed = { file, base, tokens, fault: cause === undefined ? fault : { cause, start: 0, end: 0 } };
    this.nextBase += file.text.length + 1;
    this.inOrder.push(lexed);
    return lexed;
  }
}

function readFile(fileSystem: FileSystem, path: string): ReadFile {
  let bytes: Buffer;
  try {
    bytes = readInterface(fileSystem, path);
  } catch (error) {
    const cause = `the file cannot be read (${(error as NodeJS.ErrnoException).code ?? String(error)})`;
    return { bytes: 0, file: new SourceFile(path, ''), cause, lexed: undefined };
  }
  const cause = whyUndecodable(bytes);
  const file = new SourceFile(path, cause === undefined ? bytes.toString('utf8') : '');
  return { bytes: bytes.length, file, cause, lexed: undefined };
}

export function tokenEnd(text: string, start: number, code: TokenCode): number {
  switch (kindOf(code)) {
    case Kind.Identifier:
      // The `doc` of a desugared doc comment has no identifier behind it.
      return Math.max(identifierEnd(text, start), start + 1);
    case Kind.RawIdentifier:
      return identifierEnd(text, start + 2);
    case Kind.DollarCrate:
      return text.indexOf('crate', start) + 'crate'.length;
    case Kind.OuterDoc:
    case Kind.InnerDoc:
    case Kind.DocText:
      return start + nameOf(code);
    case Kind.Fragment:
    case Kind.Close:
      return start + 1;
    default:
      return start + nameText(nameOf(code)).length;
  }
}
