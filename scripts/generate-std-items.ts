/**
 * `npm run generate:std-items`: writes the table of the standard library's items other than macros. Needs the rust-docs
 * component.
 *
 * Invariant: the documentation lists the names, and rustc decides the preludes and which paths name one item.
 */
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { STD_MODULES } from '../src/syntax/std/tables.generated.js';
import { generatedHeader, probe, rustcPrint } from './rustc.js';

type Kind = 'traits' | 'types' | 'values';

const DOCS = join(rustcPrint('sysroot'), 'share', 'doc', 'rust', 'html');
const KINDS_OF_PAGE: Partial<Record<string, Kind>> = {
  trait: 'traits',
  struct: 'types',
  enum: 'types',
  union: 'types',
  type: 'types',
  fn: 'values',
  constant: 'values',
  static: 'values',
};
const EDITIONS = [2015, 2021, 2024];

if (!existsSync(DOCS)) throw new Error('The documentation is missing. Run `rustup component add rust-docs`.');

// The intrinsics are tens of thousands, and nobody imports the others.
const modules = Object.keys(STD_MODULES).filter(
  path => /^std\b/.test(path) && !/^std::(arch::|intrinsics|simd|prelude)/.test(path),
);
const items = new Map(modules.map(path => [path, itemsOf(path)] as const).filter(([, names]) => names.size > 0));
const paths = [...items].flatMap(([path, names]) => [...names.keys()].map(name => `${path}::${name}`));
const inCore = sameIn('core');
const inAlloc = sameIn('alloc');
const [notInCore, notInAlloc] = ['core', 'alloc'].map(absentFrom);

const rows = [...items].map(([path, names]) => {
  const ofKind = (kind: Kind): string[] => [...names.keys()].filter(name => names.get(name) === kind);
  const sharedWith = (same: Set<string>): string[] => [...names.keys()].filter(name => same.has(`${path}::${name}`));
  const lists = { traits: ofKind('traits'), types: ofKind('types'), values: ofKind('values') };
  const inner = (same: Set<string>): string[] => (sharedWith(same).length === names.size ? ['*'] : sharedWith(same));
  const shared = { core: inner(inCore), alloc: inner(inAlloc), notCore: inner(notInCore), notAlloc: inner(notInAlloc) };
  return `  '${path.slice('std::'.length)}': ${format({ ...lists, ...shared })},`;
});

writeFileSync(
  new URL('../src/syntax/std/items.generated.ts', import.meta.url),
  `${generatedHeader('generate:std-items')}
/**
 * Names, separated by spaces. \`core\` and \`alloc\` list those that are the same stable item there, and \`notCore\` and
 * \`notAlloc\` those that the module of that path lacks. \`*\` is all.
 */
export type StdItems = Partial<Record<'traits' | 'types' | 'values' | 'core' | 'alloc' | 'notCore' | 'notAlloc', string>>;

/** By the path of a module below \`std\`. */
export const STD_ITEMS: Readonly<Record<string, StdItems>> = {
${rows.join('\n')}
};

/** What each edition adds to the prelude of \`core\`, as paths below the crate. */
export const CORE_PRELUDE_ITEMS: Readonly<Record<number, string>> = {
${EDITIONS.map(edition => `  ${edition}: '${preludeOf('core', edition).join(' ')}',`).join('\n')}
};

/** What the prelude of \`std\` has beyond those. */
export const STD_PRELUDE_ITEMS: string = '${preludeOf('std', 2015)
    .filter(path => !preludeOf('core', 2015).includes(path))
    .join(' ')}';

/** The \`cfg\` predicate of each module that only some platforms have. */
export const PLATFORM_MODULES: Readonly<Record<string, string>> = {
${[...gatedModules('std/os/mod.rs', 'os'), ...gatedModules('core/stdarch/crates/core_arch/src/mod.rs', 'arch')].join('\n')}
};
`,
);

/** Those with a page in the module's folder, and those that its index lists as re-exports. */
function itemsOf(path: string): Map<string, Kind> {
  const folder = join(DOCS, ...path.split('::'));
  if (!existsSync(join(folder, 'index.html'))) return new Map();
  const pages = readdirSync(folder).map(page => page.split('.'));
  const reexports = reexportsOf(folder).map(({ page, name }) => [page, name]);
  return new Map(
    [...pages, ...reexports].flatMap(([page, name]) => (KINDS_OF_PAGE[page] ? [[name, KINDS_OF_PAGE[page]]] : [])),
  );
}

/** `target` is a path below the crate. */
function reexportsOf(folder: string): { name: string; page: string; target: string }[] {
  const index = readFileSync(join(folder, 'index.html'), 'utf8');
  return [...index.matchAll(/id="reexport\.(\w+)[^]*?<\/code>/g)].flatMap(([entry, name]) => {
    const title = [...entry.matchAll(/title="(\w+) \w+::([\w:]+)"/g)].at(-1);
    if (!title) return [];
    // A variant links to its enum.
    return { name, page: title[1], target: title[2].endsWith(`::${name}`) ? title[2] : `${title[2]}::${name}` };
  });
}

/** Two globs that bring different items are ambiguous. The other errors are for one that is missing or unstable. */
function sameIn(crate: string): Set<string> {
  const twin = (path: string): string => path.replace('std', crate);
  // A failed import hides the errors of later passes, so what is left is tried again.
  const passing = (candidates: string[], code: (path: string) => string): string[] => {
    const lines = candidates.map((path, index) => `mod m${index} { ${code(path)} }`);
    const errors = probe('#![deny(ambiguous_glob_imports)] extern crate alloc;', lines);
    const rest = candidates.filter((_, index) => errors[index].length === 0);
    return rest.length === candidates.length ? rest : passing(rest, code);
  };
  const stable = passing(paths, path => `use ::${twin(path)} as _;`);
  const both = (path: string): string =>
    `mod a { pub use ::${path} as x; } mod b { pub use ::${twin(path)} as x; } use a::*; use b::*; use x as _;`;
  return new Set(passing(stable, both));
}

function absentFrom(crate: string): Set<string> {
  const candidates = paths.filter(path => path.replace('std', crate).replace(/::\w+$/, '') in STD_MODULES);
  const errors = probe(
    'extern crate alloc;',
    candidates.map((path, index) => `mod m${index} { use ::${path.replace('std', crate)} as _; }`),
  );
  return new Set(candidates.filter((_, index) => errors[index].some(({ code }) => code === 'E0432')));
}

function preludeOf(crate: string, edition: number): string[] {
  const added = (module: string): string[] =>
    reexportsOf(join(DOCS, crate, 'prelude', module))
      .filter(({ page }) => KINDS_OF_PAGE[page])
      .map(({ target }) => target);
  const earlier = edition === 2024 ? [...added('v1'), ...added('rust_2021')] : edition === 2021 ? added('v1') : [];
  return added(edition === 2015 ? 'v1' : `rust_${edition}`).filter(path => !earlier.includes(path));
}

/** `#[cfg(any(windows, doc))] pub mod windows;`, less what only rustdoc sees. */
function gatedModules(file: string, parent: string): string[] {
  const text = readFileSync(join(DOCS, 'src', `${file}.html`), 'utf8')
    .replace(/<a href=#\d+[^>]*>\d+<\/a>|<[^>]*>/g, '')
    .replace(/\s+/g, ' ');
  const declarations = text.matchAll(/#\[cfg\(([^\]]*)\)\] (?:#\[(?!cfg)[^\]]*\] )*pub mod (\w+)(?:;| \{ )/g);
  return [...declarations].map(([, written, name]) => {
    const predicate = written.replace(/, doc\b ?/, '').replace('( ', '(');
    return `  '${parent}::${name}': '${predicate.replace(/any\(([^,()]*)\)/, '$1')}',`;
  });
}

function format(lists: Record<string, string[]>): string {
  const filled = Object.entries(lists).filter(([, names]) => names.length > 0);
  return `{ ${filled.map(([key, names]) => `${key}: '${names.toSorted().join(' ')}'`).join(', ')} }`;
}
