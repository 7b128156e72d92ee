/** Whether a dependency's own documentation tells its users to write something that it hides. */
import { join } from 'node:path';
import { cachesByOwner, memoize } from '../../base/memoize.js';
import { textOf } from '../../base/source-file.js';
import type { Crate } from '../../resolve/crate.js';
import { targetFiles } from '../../resolve/externs/target-files.js';
import { hasAttribute, readAttributes, type Attribute } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import { identText } from '../../syntax/paths.js';
import { Kind, type TokenRange } from '../../syntax/tokens.js';
import type { HiddenUse } from './hidden-api.js';

const EXAMPLE = /^[ \t]*```.*\r?\n([^]*?)^[ \t]*```/gm;

const answersOf = cachesByOwner<Crate, string, boolean>();

export function isInOwnersDocs({ ident, kind, owner }: HiddenUse): boolean {
  const name = identText(ident);
  const known = answersOf(owner);
  return memoize(known, `${kind} ${name}`, () => {
    const use = new RegExp(kind === 'macro' ? `\\b${name}!` : `\\b${owner.target.crateName}::(\\w+::)*${name}::`);
    // Prose that names `__helper!` more likely warns against it.
    const countsProse = kind === 'macro' && !name.startsWith('_');
    const texts = (page: string): string[] =>
      countsProse ? [page] : [...page.matchAll(EXAMPLE)].map(([, code]) => code);
    // rustdoc leaves out the lines of an example that start with `# `.
    return (
      pagesNaming(owner, name)
        .flatMap(texts)
        .some(text => use.test(text.replace(/^[ \t]*# .*/gm, ''))) || isInlined(owner, name)
    );
  });
}

/** The doc comments and attributes that stand above one item, or a module's own. */
interface Preamble {
  readonly attributes: readonly Attribute[];
  readonly text: string;
  /** From the item's start to the end of its file. */
  readonly rest: TokenRange;
}

/** The README, and the doc comments of the items that are not hidden. */
function pagesNaming(crate: Crate, name: string): string[] {
  const { fileSystem } = crate.session.sources;
  const readme = join(crate.owner.directory, 'README.md');
  const comments = preamblesIn(crate, name)
    .filter(({ attributes }) => !hasAttribute(attributes, T.doc, T.hidden))
    .map(({ text }) => text);
  return fileSystem.kind(readme) === 'file' ? [fileSystem.read(readme).toString(), ...comments] : comments;
}

/** `#[doc(inline)] pub use crate::width;` lists a hidden `width!` after all. */
function isInlined(crate: Crate, name: string): boolean {
  return preamblesIn(crate, name).some(({ attributes, rest: { tokens, start, end } }) => {
    const isReexport = tokens.code(start) === T.pub && tokens.code(start + 1) === T.use;
    if (!isReexport || !hasAttribute(attributes, T.doc, T.inline)) return false;
    for (let index = start, last = tokens.find(T.semicolon, start, end); index < last; index++) {
      const isLeaf = tokens.code(index + 1) !== T.pathSeparator && tokens.code(index + 1) !== T.as;
      if (isLeaf && tokens.isIdentifier(index) && tokens.text(index) === name) return true;
    }
    return false;
  });
}

/** Those of the files that hold the name. */
function preamblesIn({ owner, session: { sources }, target }: Crate, name: string): Preamble[] {
  const preambles: Preamble[] = [];
  for (const [path, bytes] of targetFiles(sources.fileSystem, owner, target)) {
    const tokens = bytes.includes(name) ? sources.load(path).tokens : undefined;
    for (let start = 0; tokens && start < tokens.length;) {
      const attributes: Attribute[] = [];
      const afterOuter = readAttributes(tokens, start, false, attributes);
      const end = afterOuter > start ? afterOuter : readAttributes(tokens, start, true, attributes);
      const lines: string[] = [];
      for (let index = start; index < end; index++) {
        if (tokens.kind(index) === Kind.OuterDoc || tokens.kind(index) === Kind.InnerDoc)
          lines.push(textOf(sources.tokenSpan(tokens, index)).replace(/^\/[/*][/*!] ?/, ''));
      }
      if (end > start)
        preambles.push({ attributes, text: lines.join('\n'), rest: { tokens, start: end, end: tokens.length } });
      start = Math.max(end, start + 1);
    }
  }
  return preambles;
}
