/** The settings of `rustfmt.toml` that bear on the lines that a fix or a migration writes. */
import { dirname, join } from 'node:path';
import type { FileSystem } from '../../base/file-system.js';
import { readToml, unlessInvalid } from '../../cargo/toml-file.js';
import type { Edition } from '../../cargo/types.js';

/** How much shares one `use`: `a::b; a::c;`, `a::{b, c}; a::d::e;` or `a::{b, c, d::e};`. */
export type Granularity = 'item' | 'module' | 'crate';

export interface Style {
  /** It decides how names sort. */
  readonly edition: Edition;
  readonly maxWidth: number;
  /** An attribute's arguments go on lines of their own past this width. */
  readonly attributeWidth: number;
  /** One level of indentation, and the columns of a tab. */
  readonly indent: string;
  readonly tabSpaces: number;
  readonly sortsImports: boolean;
  readonly sortsModules: boolean;
  /** `undefined` where rustfmt leaves it to the author. */
  readonly granularity: Granularity | undefined;
}

const CONFIG_NAMES = ['.rustfmt.toml', 'rustfmt.toml'];
const GRANULARITIES: Readonly<Record<string, Granularity>> = { Item: 'item', Module: 'module', Crate: 'crate' };

/** From the nearest config above the file. A config that rustfmt would reject counts as empty. */
export function styleOf(fileSystem: FileSystem, path: string, edition: Edition): Style {
  for (let directory = dirname(path); ; directory = dirname(directory)) {
    const config = CONFIG_NAMES.map(name => join(directory, name)).find(each => fileSystem.kind(each) === 'file');
    if (config !== undefined) return styleFrom(unlessInvalid(() => readToml(fileSystem, config).values) ?? {}, edition);
    if (directory === dirname(directory)) return styleFrom({}, edition);
  }
}

export function styleFrom(settings: Readonly<Record<string, unknown>>, edition: Edition): Style {
  const number = (key: string): number | undefined => {
    const value = settings[key];
    return typeof value === 'number' && Number.isInteger(value) && value > 0 && value < 10_000 ? value : undefined;
  };
  const maxWidth = number('max_width') ?? 100;
  const tabSpaces = number('tab_spaces') ?? 4;
  const scaled = Math.round(70 * Math.max(1, Math.round(maxWidth / 10) / 10));
  const hasHeuristics = !['Max', 'Off'].includes(String(settings.use_small_heuristics));
  const styleEdition = settings.style_edition ?? (settings.version === 'Two' ? 2024 : edition);
  return {
    edition: Number(styleEdition) >= 2024 ? 2024 : 2021,
    maxWidth,
    attributeWidth: number('attr_fn_like_width') ?? (hasHeuristics ? scaled : maxWidth),
    indent: settings.hard_tabs === true ? '\t' : ' '.repeat(tabSpaces),
    tabSpaces,
    sortsImports: settings.reorder_imports !== false,
    sortsModules: settings.reorder_modules !== false,
    granularity: GRANULARITIES[String(settings.imports_granularity)],
  };
}

export function widthOf(text: string, { tabSpaces }: Style): number {
  return [...text.replaceAll('\t', ' '.repeat(tabSpaces))].length;
}
