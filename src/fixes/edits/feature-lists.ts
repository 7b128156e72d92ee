/** Switches features on in Cargo.toml. Each gives `undefined` where the manifest is spelled in a way that it cannot join. */
import type { Edit } from '../../base/edit.js';
import type { SourceFile } from '../../base/source-file.js';
import type { Dependency } from '../../cargo/types.js';
import { insertAt } from './layout.js';
import { addToList, entryIn, extendList, ifItGives, listLine, sectionsOf, valuesOf, type Values } from './manifest.js';

const TABLES = { normal: 'dependencies', dev: 'dev-dependencies', build: 'build-dependencies' } as const;

/** Adds entries to a feature. One that only stands for an optional dependency is written out first. */
export function implyEntries(manifest: SourceFile, feature: string, added: readonly string[]): Edit | undefined {
  const expected = valuesOf(manifest.text);
  const features = (expected.features ??= {}) as Partial<Record<string, string[]>>;
  const entries = features[feature] ? added : [`dep:${feature}`, ...added];
  features[feature] = [...(features[feature] ?? []), ...entries];
  const section = sectionsOf(manifest.text).find(({ name }) => name === 'features');
  const edit = section
    ? addToList(manifest, section, feature, entries)
    : insertAt(manifest, manifest.text.trimEnd().length, `\n\n[features]\n${listLine(feature, entries)}`);
  return ifItGives(edit, expected);
}

/** Adds to the `features` of a dependency, whether it is a version, an inline table or a section. */
export function enableInDependency(
  manifest: SourceFile,
  { key, kind, platform }: Dependency,
  added: readonly string[],
): Edit | undefined {
  const expected = valuesOf(manifest.text);
  const owner = platform === undefined ? expected : ((expected.target as Values)[platform] as Values);
  const table = owner[TABLES[kind]] as Values | undefined;
  if (!table) return undefined;
  const before = table[key];
  const details = (typeof before === 'string' ? { version: before } : before) as { features?: string[] };
  table[key] = { ...details, features: [...(details.features ?? []), ...added] };
  const edits = sectionsOf(manifest.text).map(section => {
    if (section.name.endsWith(`${TABLES[kind]}.${key}`)) return addToList(manifest, section, 'features', added);
    const value = section.name.endsWith(TABLES[kind]) ? entryIn(manifest, section, key) : undefined;
    return value === undefined ? undefined : extendValue(manifest, value, added);
  });
  return edits.find(edit => ifItGives(edit, expected));
}

function extendValue(manifest: SourceFile, start: number, added: readonly string[]): Edit | undefined {
  const rest = manifest.text.slice(start);
  const version = /^("[^"]*"|'[^']*')/.exec(rest)?.[0];
  const entry = listLine('features', added);
  if (version !== undefined)
    return { span: { file: manifest, start, end: start + version.length }, text: `{ version = ${version}, ${entry} }` };
  const table = /^\{[^}]*?(?=\s*\})/.exec(rest)?.[0];
  if (table === undefined) return undefined;
  const list = /[{,]\s*features\s*=\s*\[/.exec(table);
  return list
    ? extendList(manifest, start + list.index + list[0].length, added)
    : insertAt(manifest, start + table.length, `, ${entry}`);
}
