/** Adds to a target's `required-features` in Cargo.toml. Invariant: parsed again, the manifest differs in nothing else. */
import { isDeepStrictEqual } from 'node:util';
import { parse } from 'smol-toml';
import type { Edit } from '../../base/edit.js';
import type { SourceFile } from '../../base/source-file.js';
import type { Package, Target } from '../../cargo/types.js';
import { insertAt } from './layout.js';

const KEY = 'required-features';
const HEADER = /^[ \t]*\[\[?\s*([^[\],=\n]+?)\s*\]\]?[ \t]*(?:#.*)?\r?$/gm;

type Values = Record<string, unknown>;

/** A header, and the lines below it up to the last that is neither blank nor a comment. */
interface Section {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** `undefined` where the manifest spells its targets in a way that the entry cannot join. */
export function requireFeatures(
  manifest: SourceFile,
  { edition }: Package,
  { kind, name }: Target,
  features: readonly string[],
): Edit | undefined {
  const expected: Values = structuredClone(parse(manifest.text));
  const tables = (expected[kind] ??= []) as Values[];
  const index = tables.findIndex(table => table.name === name);
  const sections = sectionsOf(manifest.text);
  const own = sections.filter(section => section.name === kind);
  const list = features.map(feature => JSON.stringify(feature));
  const entry = `${KEY} = [${list.join(', ')}]`;
  let edit: Edit | undefined;
  if (index >= 0) {
    tables[index][KEY] = [...((tables[index][KEY] ?? []) as string[]), ...features];
    const section = own.at(index);
    edit = section && (extendList(manifest, section, list) ?? insertAt(manifest, section.end, `\n${entry}`));
  } else if (edition > 2015 || tables.length > 0) {
    // In 2015, the first such table would stop cargo from finding the other targets of its kind.
    tables.push({ name, [KEY]: features });
    const end = own.at(-1)?.end ?? manifest.text.trimEnd().length;
    edit = insertAt(manifest, end, `\n\n[[${kind}]]\nname = ${JSON.stringify(name)}\n${entry}`);
  }
  return edit && gives(edit, expected) ? edit : undefined;
}

function sectionsOf(text: string): Section[] {
  return [...text.matchAll(HEADER)].map(({ 1: name, index: start }, at, headers) => {
    const lines = text.slice(start, headers.at(at + 1)?.index).split('\n');
    const last = lines.findLastIndex(line => !/^\s*(#|$)/.test(line));
    return {
      name,
      start,
      end:
        start +
        lines
          .slice(0, last + 1)
          .join('\n')
          .trimEnd().length,
    };
  });
}

/** After the last entry, and on lines of their own if the others are. */
function extendList(manifest: SourceFile, { start, end }: Section, list: readonly string[]): Edit | undefined {
  const match = /^([ \t]*required-features\s*=\s*\[)([^\]]*)\]/m.exec(manifest.text.slice(start, end));
  if (!match) return undefined;
  const inside = start + match.index + match[1].length;
  const last = [...match[2].matchAll(/#.*|((?:\n[ \t]*)?)("[^"]*"|'[^']*')/g)].findLast(each => each[2]);
  if (!last) return insertAt(manifest, inside, list.join(', '));
  return insertAt(
    manifest,
    inside + last.index + last[0].length,
    list.map(each => `,${last[1] || ' '}${each}`).join(''),
  );
}

function gives({ span: { file, start }, text }: Edit, expected: Values): boolean {
  try {
    return isDeepStrictEqual(
      structuredClone(parse(file.text.slice(0, start) + text + file.text.slice(start))),
      expected,
    );
  } catch {
    return false;
  }
}
