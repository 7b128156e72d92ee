/** One-edit breakages of a corpus crate, and what rustc says about each. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { baselineBuild, FEATURE_SETS } from './builds.js';
import { cached, digestOf } from './cache.js';
import type { CorpusCrate } from './crates.js';
import { cargoCheck, type Diagnostic } from './run-cargo.js';
import { blank, RustText, type Range } from './rust-text.js';

export interface Mutant {
  readonly kind: string;
  readonly file: string;
  /** Of the edit, in the original. */
  readonly line: number;
  mutate(): string;
}

interface Edit {
  readonly range: Range;
  /** Where the range moves to; with none it is dropped. */
  readonly destination?: number;
}

interface CrateNames {
  /** Those that it calls or derives. */
  readonly macros: ReadonlySet<string>;
  /** Those that it imports, or names as `crate::x`. */
  readonly byPath: ReadonlySet<string>;
}

const EDITS: Record<string, (source: RustText, names: CrateNames) => Edit[]> = {
  'drop #[macro_use]': source => source.find(/#!?\[macro_use\b[^\]]*]/g).map(range => ({ range })),
  'drop a use': (source, names) => macroImports(source, names.macros).map(range => ({ range })),
  'drop #[macro_export]': (source, names) => exportsOf(source, names.byPath).map(range => ({ range })),
  'move a module down': source => macroUseModules(source).flatMap(range => toEndOfModule(source, range)),
  'move a definition down': source => source.definitions.flatMap(range => toEndOfModule(source, range)),
};

export const KINDS = Object.keys(EDITS);

/** Names that are more often a module, a trait of `std` or a function than an imported macro. */
const STD_NAMES = /^(Clone|Copy|Debug|Default|Eq|Hash|Ord|PartialEq|PartialOrd|env|file|format|panic|vec|write|self)$/;

/** At most `perKind` of each kind, from the files under src. The same seed gives the same choice. */
export function chooseMutants(crate: CorpusCrate, seed: string, perKind: number): Mutant[] {
  const sources = readdirSync(join(crate.directory, 'src'), { recursive: true, encoding: 'utf8' })
    .filter(name => name.endsWith('.rs'))
    .map(name => `src/${name.replaceAll(sep, '/')}`)
    .map(file => ({ file, source: new RustText(readFileSync(join(crate.directory, file), 'utf8')) }));
  const names = {
    macros: new Set(sources.flatMap(({ source }) => macroNamesIn(source))),
    byPath: new Set(sources.flatMap(({ source }) => pathNamesIn(source))),
  };
  return KINDS.flatMap(kind =>
    sources
      .flatMap(({ file, source }) =>
        EDITS[kind](source, names).map(edit => ({
          file,
          source,
          edit,
          rank: digestOf([seed, crate.id, kind, file, edit.range.start]),
        })),
      )
      .sort((a, b) => (a.rank < b.rank ? -1 : 1))
      .slice(0, perKind)
      .map(({ file, source, edit }) => ({
        kind,
        file,
        line: source.lineOf(edit.range.start),
        mutate: () => apply(source.text, edit),
      })),
  );
}

/** The widest feature set in which the untouched crate builds. */
export function flagsFor(crate: CorpusCrate): readonly string[] | undefined {
  return [FEATURE_SETS.all, FEATURE_SETS.default].find(flags => baselineBuild(crate, flags).passed);
}

/** Runs `use` with the mutant written into `copy`, a scratch copy of its crate. */
export function withMutant<T>(copy: string, mutant: Mutant, use: () => T): T {
  const path = join(copy, mutant.file);
  const original = readFileSync(path);
  writeFileSync(path, mutant.mutate());
  try {
    return use();
  } finally {
    writeFileSync(path, original);
  }
}

export function rustcErrors(
  crate: CorpusCrate,
  copy: string,
  mutant: Mutant,
  flags: readonly string[],
): readonly Diagnostic[] {
  return cached(['mutants', crate.id, digestOf([flags, mutant.file, mutant.mutate()])], () =>
    withMutant(copy, mutant, () => cargoCheck(copy, flags).errors),
  );
}

function apply(text: string, { range, destination }: Edit): string {
  const rest = blank(text, range);
  if (destination === undefined) return rest;
  return `${rest.slice(0, destination)}\n${text.slice(range.start, range.end)}\n${rest.slice(destination)}`;
}

function macroNamesIn(source: RustText): string[] {
  const called = source.find(/\b(\w+)!\s*[([{]/g).map(({ groups }) => groups[0]);
  const derived = source.find(/\bderive\(([^)]*)\)/g).flatMap(({ groups }) => groups[0].split(/\s*,\s*/));
  return [...called, ...derived].filter(name => !STD_NAMES.test(name));
}

function pathNamesIn(source: RustText): string[] {
  return source.find(/\buse\s([^;]*);|\bcrate::(\w+)/g).flatMap(({ groups }) => groups.join(' ').split(/\W+/));
}

/** Only of the macros that the crate itself reaches by path: it builds without exporting the others. */
function exportsOf(source: RustText, names: ReadonlySet<string>): Range[] {
  const definitions = source.definitions.filter(({ name }) => names.has(name));
  return source
    .find(/#\[macro_export\b[^\]]*]/g)
    .filter(({ start }) => definitions.some(definition => definition.start <= start && start < definition.end));
}

/** A whole `use` of one macro, or one macro of a `use` of several names. */
function macroImports(source: RustText, macroNames: ReadonlySet<string>): Range[] {
  return source.find(/(?:\bpub(?:\s*\([^)]*\))?\s+)?\buse\s[^;$]*;/g).flatMap(({ start, end }) => {
    const text = source.code.slice(start, end);
    if (!text.includes('{')) return macroNames.has(/(\w*)\s*;/.exec(text)?.[1] ?? '') ? [source.item(start, end)] : [];
    return [...text.matchAll(/(?<=[{,]\s*)(?:\w+::)*(?:\w+\s+as\s+)?(\w+)\s*(?:,|(?=}))/g)]
      .filter(leaf => macroNames.has(leaf[1]))
      .map(leaf => ({ start: start + leaf.index, end: start + leaf.index + leaf[0].length }));
  });
}

function macroUseModules(source: RustText): Range[] {
  return source
    .find(/(?:\bpub(?:\s*\([^)]*\))?\s+)?\bmod\s+\w+\s*[;{]/g)
    .map(({ start, end }) => ({
      head: end,
      ...source.item(start, source.code[end - 1] === '{' ? source.after(end - 1) : end),
    }))
    .filter(({ start, head }) => source.code.slice(start, head).includes('macro_use'));
}

/** Nothing for an item in a function or a macro, where the end may be no place for an item. */
function toEndOfModule(source: RustText, range: Range): Edit[] {
  const opening = source.openingAround(range.start);
  if (opening !== undefined && !/\bmod\s+\w+\s*$/.test(source.code.slice(Math.max(0, opening - 100), opening)))
    return [];
  const destination = opening === undefined ? source.text.length : source.after(opening) - 1;
  // Moving a definition that its own module never mentions again breaks nothing.
  const name = 'name' in range ? String(range.name) : '';
  const passed = source.code.slice(range.end, destination);
  return passed.includes(name) || /\bmod\s+\w+\s*;/.test(passed) ? [{ range, destination }] : [];
}
