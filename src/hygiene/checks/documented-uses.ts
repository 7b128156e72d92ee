/** Whether a dependency's own documentation tells its users to write something that it hides. */
import { join } from 'node:path';
import { memoize } from '../../base/memoize.js';
import type { Crate } from '../../resolve/crate.js';
import { targetFiles } from '../../resolve/externs/target-files.js';
import { identText } from '../../syntax/paths.js';
import type { HiddenUse } from './hidden-api.js';

/** A module's own docs, or the run of doc comments and attributes that stands above one item. */
const PREAMBLE = /(?:^[ \t]*\/\/!.*\r?\n)+|(?:^[ \t]*(?:\/\/\/|#\[).*\r?\n)+/gm;
const DOC_LINE = /^[ \t]*\/\/[/!] ?(.*)/gm;
const EXAMPLE = /^[ \t]*```.*\r?\n([^]*?)^[ \t]*```/gm;

const answers = new WeakMap<Crate, Map<string, boolean>>();

export function isInOwnersDocs({ ident, kind, owner }: HiddenUse): boolean {
  const name = identText(ident);
  const known = memoize(answers, owner, () => new Map<string, boolean>());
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

/** The README, and the doc comments of the items that are not hidden. */
function pagesNaming(crate: Crate, name: string): string[] {
  const { fileSystem } = crate.session.sources;
  const readme = join(crate.owner.directory, 'README.md');
  const comments = preamblesIn(crate, name)
    .filter(({ preamble }) => !preamble.includes('doc(hidden)'))
    .map(({ preamble }) => [...preamble.matchAll(DOC_LINE)].map(([, text]) => text).join('\n'));
  return fileSystem.kind(readme) === 'file' ? [fileSystem.read(readme).toString(), ...comments] : comments;
}

/** `#[doc(inline)] pub use crate::width;` lists a hidden `width!` after all. */
function isInlined(crate: Crate, name: string): boolean {
  const reexport = new RegExp(`^\\s*pub use [^;]*\\b${name}\\s*[,;}]`);
  return preamblesIn(crate, name).some(({ preamble, rest }) => preamble.includes('doc(inline)') && reexport.test(rest));
}

/** Those of the files that hold the name, each with the text after it. */
function preamblesIn({ owner, session, target }: Crate, name: string): { preamble: string; rest: string }[] {
  return [...targetFiles(session.sources.fileSystem, owner, target)].flatMap(([, bytes]) => {
    const text = bytes.includes(name) ? bytes.toString() : '';
    return [...text.matchAll(PREAMBLE)].map(({ 0: preamble, index }) => ({
      preamble,
      rest: text.slice(index + preamble.length),
    }));
  });
}
