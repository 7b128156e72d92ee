/**
 * `npm run generate:std`: writes the table of the standard library's macros. Needs the rust-docs component.
 *
 * Invariant: the documentation only suggests names. rustc decides each one, except in another platform's modules.
 */
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { generatedHeader, probe, rustcPrint, type ProbeError } from './rustc.js';

type Kind = 'bang' | 'derive' | 'attribute';
type Macros = Record<Kind, string[]>;

const CRATES = ['std', 'core', 'alloc', 'proc_macro', 'test'];
const EXTERN_CRATES = 'extern crate alloc; extern crate proc_macro; extern crate test;';
const DOCS = join(rustcPrint('sysroot'), 'share', 'doc', 'rust', 'html');
const KINDS_OF_PAGE: Partial<Record<string, Kind>> = { macro: 'bang', derive: 'derive', attr: 'attribute' };
const UNDOCUMENTED_ATTRIBUTES = [
  'macro_escape',
  'pin_v2',
  'reexport_test_harness_main',
  'force_target_feature',
  'type_const',
];
const USES: Record<Kind, (name: string) => string> = {
  bang: name => `fn f() { r#${name}!(); }`,
  derive: name => `#[derive(r#${name})] struct S;`,
  attribute: name => `#[r#${name}] struct S;`,
};

if (!existsSync(DOCS)) throw new Error('The documentation is missing. Run `rustup component add rust-docs`.');

const pages = CRATES.flatMap(htmlFilesIn);
const sources = [...CRATES, 'std_detect']
  .flatMap(name => htmlFilesIn(`src/${name}`))
  .map(file => ({ file, text: textOf(file) }));
const macroNames = distinct([
  ...pages.flatMap(page => /\/(?:macro|derive|attr)\.(\w+)\.html$/.exec(page)?.[1] ?? []),
  ...sources.flatMap(({ text }) => captures(text, /(?:macro_rules!|pub macro)\s+(?:r#)?(\w+)/g)),
]);
const modulesHere = reachableModules();
const modules = new Map([...macrosByModule(modulesHere), ...otherPlatformsModules()]);
const attributeMacros = new Set([...modules.values()].flatMap(macros => macros.attribute));
const moduleRows = [...modules]
  .sort(([a], [b]) => (a < b ? -1 : 1))
  .map(([path, macros]) => `  '${path}': ${format(macros)},`);

writeFileSync(
  new URL('../src/syntax/std/tables.generated.ts', import.meta.url),
  `${generatedHeader('generate:std')}
/** Names, separated by spaces. */
export interface StdMacros {
  readonly bang: string;
  readonly derive: string;
  readonly attribute: string;
}

/** Every public module, with the macros that a path through it reaches. Globs are already followed. */
export const STD_MODULES: Readonly<Record<string, Partial<StdMacros>>> = {
${moduleRows.join('\n')}
};

/** What a bare name reaches. */
export const STD_PRELUDE_MACROS: StdMacros = ${format(preludeMacros(''), true)};

/** The same under \`#![no_std]\`. */
export const CORE_PRELUDE_MACROS: StdMacros = ${format(preludeMacros('#![no_std]'), true)};

/** The same under \`#[no_implicit_prelude]\`. */
export const NO_IMPLICIT_PRELUDE_MACROS: StdMacros = ${format(preludeMacros('#![no_implicit_prelude]'), true)};

/** The attributes that are not macros, except those that start with \`rustc_\`. */
export const BUILTIN_ATTRIBUTES: string = '${builtinAttributes().join(' ')}';
`,
);

/** Hidden modules have no page, so the sources suggest them. `std` re-exports much of `core` and `alloc`. */
function reachableModules(): string[] {
  const declared = sources.flatMap(({ file, text }) => {
    const segments = file.replace(/^src\/|(\/mod|\/lib)?\.rs\.html$/g, '').split('/');
    const parents = [segments, segments.slice(0, -1)].filter(parent => CRATES.includes(parent[0]));
    return captures(text, /pub mod (\w+)/g).flatMap(name => parents.map(parent => [...parent, name].join('::')));
  });
  const own = [...documentedModules(), ...declared].filter(path => /^[\w:]+$/.test(path));
  const candidates = distinct([...own, ...own.map(path => path.replace(/^(core|alloc)::/, 'std::'))]);
  // A failed import hides the privacy errors of the others.
  const withoutErrors = (paths: string[], codes: RegExp): string[] => {
    const errors = probe(
      EXTERN_CRATES,
      paths.map((path, index) => `mod m${index} { use ::${path}::{self as _}; }`),
    );
    return paths.filter((_, index) => !errors[index].some(({ code }) => codes.test(code ?? '')));
  };
  return withoutErrors(withoutErrors(candidates, /E043[23]/), /E0603/);
}

function documentedModules(): string[] {
  return pages
    .filter(page => page.endsWith('/index.html') && !textOf(page).includes('Redirecting to'))
    .map(page => page.split('/').slice(0, -1).join('::'));
}

function otherPlatformsModules(): [string, Macros][] {
  return documentedModules()
    .filter(path => !modulesHere.includes(path) && /^\w+::(os|arch)::/.test(path))
    .flatMap(path => {
      const macros = noMacros();
      for (const page of readdirSync(join(DOCS, ...path.split('::')))) {
        const [prefix, name] = page.split('.');
        const kind = KINDS_OF_PAGE[prefix];
        if (kind && !name.endsWith('!')) macros[kind].push(name);
      }
      const paths = path.startsWith('core::arch') ? [path, path.replace('core', 'std')] : [path];
      return paths.map((each): [string, Macros] => [each, macros]);
    });
}

/** A glob of a module is ambiguous with a glob of stand-ins for just the names that the module has. */
function macrosByModule(paths: readonly string[]): Map<string, Macros> {
  const standIns = macroNames.map(name => `pub(crate) use crate::nothing as r#${name};`).join(' ');
  const preamble = [
    `${EXTERN_CRATES} #[macro_export] macro_rules! nothing { () => {} } mod stand_ins { ${standIns} }`,
    ...paths.map((path, index) => `mod m${index} { pub(crate) use crate::stand_ins::*; pub(crate) use ::${path}::*; }`),
  ];
  const pairs = paths.flatMap((path, index) => macroNames.map(name => ({ path, index, name })));
  const ambiguities = probe(
    preamble.join('\n'),
    pairs.map(({ index, name }) => `m${index}::r#${name}!();`),
  );
  const found = pairs.filter((_, index) => ambiguities[index].some(({ message }) => message.includes('is ambiguous')));
  const misuses = probe(
    EXTERN_CRATES,
    found.map(({ path, name }, index) => `#[::${path}::r#${name}] struct S${index};`),
  );
  const result = new Map(paths.map(path => [path, noMacros()]));
  for (const [index, { path, name }] of found.entries()) {
    const says = (words: string): boolean => misuses[index].some(({ message }) => message.includes(words));
    result.get(path)?.[says('found derive macro') ? 'derive' : says('found macro') ? 'bang' : 'attribute'].push(name);
  }
  return result;
}

function preludeMacros(preamble: string): Macros {
  const reached = (kind: Kind): string[] =>
    inScope(preamble, kind, distinct([...modules.values()].flatMap(macros => macros[kind])));
  return { bang: reached('bang'), derive: reached('derive'), attribute: reached('attribute') };
}

/** An import reaches a built-in attribute, and checks nothing else about it. */
function builtinAttributes(): string[] {
  const books = ['reference', 'unstable-book', 'error_codes', 'rustc'].flatMap(htmlFilesIn).map(textOf);
  const texts = [...UNDOCUMENTED_ATTRIBUTES.map(name => `#[${name}]`), ...books, ...sources.map(({ text }) => text)];
  const candidates = distinct(
    texts.flatMap(text => captures(text, /(?:#!?\[|unsafe\(|feature\(|`)([a-z]\w*)/g)),
  ).filter(name => !/^(rustc_.*|crate|self|super)$/.test(name) && !attributeMacros.has(name));
  const lines = candidates.map((name, index) => `mod m${index} { use r#${name} as a; #[a] struct S; }`);
  const errors = probe('#![no_implicit_prelude]', lines);
  const isBuiltin = (index: number): boolean =>
    errors[index].some(({ message }) => message.includes('built-in attribute'));
  // A macro of the same name hides the attribute from an import.
  const hidden = candidates.filter(name => macroNames.includes(name));
  return distinct([...candidates.filter((_, index) => isBuiltin(index)), ...inScope('', 'attribute', hidden)]);
}

/** One name at a time: a built-in macro that rejects its input stops the compiler before it reports the others. */
function inScope(preamble: string, kind: Kind, names: readonly string[]): string[] {
  const isMissing = ({ message }: ProbeError): boolean => message.startsWith('cannot find');
  return names.filter(name => !probe(preamble, [USES[kind](name)])[0].some(isMissing));
}

function format(macros: Macros, withEmptyKinds = false): string {
  const kinds = Object.entries(macros).filter(([, names]) => withEmptyKinds || names.length > 0);
  return kinds.length === 0 ? '{}' : `{ ${kinds.map(([kind, names]) => `${kind}: '${names.join(' ')}'`).join(', ')} }`;
}

function noMacros(): Macros {
  return { bang: [], derive: [], attribute: [] };
}

function htmlFilesIn(folder: string): string[] {
  return readdirSync(join(DOCS, folder), { recursive: true, encoding: 'utf8' })
    .filter(file => file.endsWith('.html'))
    .map(file => `${folder}/${file.replaceAll(sep, '/')}`);
}

function textOf(file: string): string {
  return readFileSync(join(DOCS, file), 'utf8')
    .replaceAll('<code>', '`')
    .replace(/<[^>]*>/g, '');
}

function captures(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map(match => match[1]);
}

function distinct(names: readonly string[]): string[] {
  return [...new Set(names)].sort();
}
