/** Edits to the text of Cargo.toml. Invariant: parsed again, the manifest differs in just what was meant. */
import { isDeepStrictEqual } from 'node:util';
import { parse } from 'smol-toml';
import type { Edit } from '../../base/edit.js';
import { cachesByOwner, memoize } from '../../base/memoize.js';
import { SourceFile } from '../../base/source-file.js';
import type { Crate } from '../../resolve/crate.js';
import { insertAt } from './layout.js';

const HEADER = /^[ \t]*\[\[?\s*((?:target\..*\.)?[^[\],=\n]+?)\s*\]\]?[ \t]*(?:#.*)?\r?$/gm;

export type Values = Record<string, unknown>;

/** A header, and the lines below it up to the last that is neither blank nor a comment. */
export interface Section {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

const manifestsOf = cachesByOwner<Crate['session'], string, SourceFile>();

/** `undefined` for a lone file. There is one for all the package's targets, since a stored result holds each one's text. */
export function manifestOf({ owner: { manifestPath }, session }: Crate): SourceFile | undefined {
  if (manifestPath === undefined) return undefined;
  return memoize(
    manifestsOf(session),
    manifestPath,
    () => new SourceFile(manifestPath, session.sources.fileSystem.read(manifestPath).toString()),
  );
}

export function valuesOf(text: string): Values {
  return structuredClone(parse(text));
}

export function sectionsOf(text: string): Section[] {
  return [...text.matchAll(HEADER)].map(({ 1: name, index: start }, at, headers) => {
    const lines = text.slice(start, headers.at(at + 1)?.index).split('\n');
    const last = lines.findLastIndex(line => !/^\s*(#|$)/.test(line));
    const filled = lines.slice(0, last + 1).join('\n');
    return { name, start, end: start + filled.trimEnd().length };
  });
}

/** Adds to the list under the key, or makes it the section's last line. */
export function addToList(manifest: SourceFile, section: Section, key: string, entries: readonly string[]): Edit {
  const line = entryIn(manifest, section, key);
  const isList = line !== undefined && manifest.text[line] === '[';
  return isList
    ? extendList(manifest, line + 1, entries)
    : insertAt(manifest, section.end, `\n${listLine(key, entries)}`);
}

export function listLine(key: string, entries: readonly string[]): string {
  return `${/^[\w-]+$/.test(key) ? key : JSON.stringify(key)} = [${entries.map(entry => JSON.stringify(entry)).join(', ')}]`;
}

/** The offset of the key's value. */
export function entryIn({ text }: SourceFile, { start, end }: Section, key: string): number | undefined {
  const lines = text.slice(start, end).matchAll(/^[ \t]*["']?([^\s"'=#]+)["']?\s*=\s*/gm);
  const found = [...lines].find(([, name]) => name === key);
  return found && start + found.index + found[0].length;
}

/** After the last entry, and on lines of their own if the others are. `inside` is just after the `[`. */
export function extendList(manifest: SourceFile, inside: number, entries: readonly string[]): Edit {
  const list = entries.map(entry => JSON.stringify(entry));
  const written = /(?:#.*|[^\]])*/y.exec(manifest.text.slice(inside))?.[0] ?? '';
  const last = [...written.matchAll(/#.*|((?:\n[ \t]*)?)("[^"]*"|'[^']*')/g)].findLast(each => each[2]);
  if (!last) return insertAt(manifest, inside, list.join(', '));
  const added = list.map(each => `,${last[1] || ' '}${each}`).join('');
  return insertAt(manifest, inside + last.index + last[0].length, added);
}

/** The edit, if the manifest then has just these values; or the part of it, taken by itself. */
export function ifItGives(edit: Edit | undefined, expected: Values, part?: Section): Edit | undefined {
  if (!edit) return undefined;
  const { file, start, end } = edit.span;
  try {
    const edited = file.text.slice(part?.start, start) + edit.text + file.text.slice(end, part?.end);
    return isDeepStrictEqual(valuesOf(edited), expected) ? edit : undefined;
  } catch {
    return undefined;
  }
}
