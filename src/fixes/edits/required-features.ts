/** Adds to a target's `required-features` in Cargo.toml. */
import type { Edit } from '../../base/edit.js';
import { memoize } from '../../base/memoize.js';
import type { SourceFile } from '../../base/source-file.js';
import type { Package, Target } from '../../cargo/types.js';
import { insertAt } from './layout.js';
import { addToList, ifItGives, listLine, sectionsOf, valuesOf, type Section, type Values } from './manifest.js';

const KEY = 'required-features';

const readings = new WeakMap<SourceFile, { readonly values: Values; readonly sections: readonly Section[] }>();

/** `undefined` where the manifest spells its targets in a way that the entry cannot join. */
export function requireFeatures(
  manifest: SourceFile,
  { edition }: Package,
  { kind, name }: Target,
  features: readonly string[],
): Edit | undefined {
  const { values, sections } = memoize(readings, manifest, () => ({
    values: valuesOf(manifest.text),
    sections: sectionsOf(manifest.text),
  }));
  const tables = (values[kind] ?? []) as Values[];
  const index = tables.findIndex(table => table.name === name);
  const own = sections.filter(section => section.name === kind);
  if (index >= 0) {
    const table = { ...tables[index], [KEY]: [...((tables[index][KEY] ?? []) as string[]), ...features] };
    const section = own.at(index);
    const edit = section && addToList(manifest, section, KEY, features);
    // With hundreds of examples, parsing the whole manifest for each would take seconds.
    return (
      ifItGives(edit, { [kind]: [table] }, section) ?? ifItGives(edit, { ...values, [kind]: tables.with(index, table) })
    );
  }
  // In 2015, the first such table would stop cargo from finding the other targets of its kind.
  if (edition === 2015 && tables.length === 0) return undefined;
  const end = own.at(-1)?.end ?? manifest.text.trimEnd().length;
  const edit = insertAt(manifest, end, `\n\n[[${kind}]]\nname = ${JSON.stringify(name)}\n${listLine(KEY, features)}`);
  return ifItGives(edit, { ...values, [kind]: [...tables, { name, [KEY]: features }] });
}
