/** Adds to a target's `required-features` in Cargo.toml. */
import type { Edit } from '../../base/edit.js';
import type { SourceFile } from '../../base/source-file.js';
import type { Package, Target } from '../../cargo/types.js';
import { insertAt } from './layout.js';
import { addToList, ifItGives, listLine, sectionsOf, valuesOf, type Values } from './manifest.js';

const KEY = 'required-features';

/** `undefined` where the manifest spells its targets in a way that the entry cannot join. */
export function requireFeatures(
  manifest: SourceFile,
  { edition }: Package,
  { kind, name }: Target,
  features: readonly string[],
): Edit | undefined {
  const expected = valuesOf(manifest.text);
  const tables = (expected[kind] ??= []) as Values[];
  const index = tables.findIndex(table => table.name === name);
  const own = sectionsOf(manifest.text).filter(section => section.name === kind);
  let edit: Edit | undefined;
  if (index >= 0) {
    tables[index][KEY] = [...((tables[index][KEY] ?? []) as string[]), ...features];
    const section = own.at(index);
    edit = section && addToList(manifest, section, KEY, features);
  } else if (edition > 2015 || tables.length > 0) {
    // In 2015, the first such table would stop cargo from finding the other targets of its kind.
    tables.push({ name, [KEY]: features });
    const end = own.at(-1)?.end ?? manifest.text.trimEnd().length;
    edit = insertAt(manifest, end, `\n\n[[${kind}]]\nname = ${JSON.stringify(name)}\n${listLine(KEY, features)}`);
  }
  return ifItGives(edit, expected);
}
