/**
 * What is asked of a dependency's file with no walk.
 *
 * Invariant: each is a function of the bytes, and `interfaceText` holds every answer. So the cache knows which edits to a
 * member of the workspace can matter to the others.
 */
import { whyUndecodable } from '../../base/encoding.js';
import { readInterface, type FileSystem } from '../../base/file-system.js';
import { SourceFile } from '../../base/source-file.js';
import type { Package } from '../../cargo/types.js';
import { interfaceOf } from '../../syntax/interface.js';
import { lex } from '../../syntax/lex/lexer.js';

const DEFINITION = /macro_rules\s*!\s*(?:r#)?([^\s({[]+)/g;
const EMITTED_DEFINITION = /macro_rules\s*!\s*(\w+)|"(\w+)!"/g;
/** `macro_rules! #name` in a `quote!`, and `macro_rules! {name}` in a format string. */
const COMPUTED_DEFINITION = /macro_rules\s*!\s*(?:r#|(?!r#))(\w*[#"]|\w*\{\w*\}|\[<)/;
const HIDDEN_MODULE = /doc\(hidden\)\][^;{}]*?\bpub mod (\w+)/g;

export const FILE_SEARCHES = {
  size: (bytes: Buffer): number => roughly(bytes.length),

  /** The macros that it defines, if it exports any. */
  exports: (bytes: Buffer): string[] =>
    bytes.includes('macro_export') ? [...bytes.toString().matchAll(DEFINITION)].map(([, name]) => name) : [],

  hiddenModules: (bytes: Buffer): string[] =>
    bytes.includes('doc(hidden)') ? [...bytes.toString().matchAll(HIDDEN_MODULE)].map(([, name]) => name) : [],

  /** The macros that code which it generates may define, and whether it may compute the names of more. */
  generatedMacros(bytes: Buffer): { names: string[]; computesNames: boolean } {
    // This is asked of every library below a generator, and most of their files need not even be decoded.
    const text = bytes.includes('macro_rules') || bytes.includes('!"') ? withoutComments(bytes) : '';
    return { names: wordsMatching(text, EMITTED_DEFINITION), computesNames: COMPUTED_DEFINITION.test(text) };
  },
};

/** The bytes of one of the package's files, for one of the searches above and nothing else. */
export function readForSearch(fileSystem: FileSystem, owner: Package, path: string): Buffer {
  return owner.origin === 'local' ? readInterface(fileSystem, path) : fileSystem.read(path);
}

/** Two files with the same one look alike to a dependent. `undefined` for a file with a fault. */
export function interfaceText(bytes: Buffer): string | undefined {
  if (whyUndecodable(bytes) !== undefined) return undefined;
  const { text } = new SourceFile('', bytes.toString());
  const { tokens, fault } = lex(text);
  if (fault) return undefined;
  const answers = Object.values(FILE_SEARCHES).map(search => search(bytes));
  return JSON.stringify([answers, roughly(tokens.length), interfaceOf(text, tokens)]);
}

/** The nearest power of two. A limit that goes by it is seldom moved by an edit. */
export function roughly(size: number): number {
  return 2 ** Math.round(Math.log2(Math.max(size, 256)));
}

export function withoutComments(bytes: Buffer): string {
  return bytes.toString().replace(/^[ \t]*\/\/.*/gm, '');
}

/** The words in the pattern's first group, or else in its second. */
export function wordsMatching(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].flatMap(([, first, second]) => (first ?? second).match(/\w+/g) ?? []);
}
