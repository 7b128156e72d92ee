/** `npm run generate:features`: writes the names that `#![feature(..)]` takes. Needs the rust-docs component. */
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generatedHeader, probe, rustcPrint } from './rustc.js';

const BOOK = join(rustcPrint('sysroot'), 'share', 'doc', 'rust', 'html', 'unstable-book');

const documented = ['language-features', 'library-features']
  .flatMap(folder => readdirSync(join(BOOK, folder)))
  .map(page => page.replace(/\.html$/, '').replaceAll('-', '_'))
  .sort();
// The book keeps the pages of some that were removed.
const errors = probe(
  '',
  documented.map(name => `#![feature(${name})]`),
);
const features = documented.filter((_, index) => !errors[index].some(({ code }) => code === 'E0557'));

writeFileSync(
  new URL('../src/syntax/std/features.generated.ts', import.meta.url),
  `${generatedHeader('generate:features')}
/** The unstable features of the language and the standard library, separated by spaces. */
export const UNSTABLE_FEATURES: string = '${[...new Set(features)].join(' ')}';
`,
);
