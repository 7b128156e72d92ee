/** A multi-file crate in one string, in the format of fixtures/cases (see docs/contributing.md). */
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

const HEADERS = [
  ...(['about', 'edition', 'rules', 'flags', 'says', 'avoids', 'exit'] as const),
  ...(['cargo', 'caller', 'doc', 'unreported', 'fixable', 'fixes', 'migrate', 'goal', 'keeps'] as const),
];

export type Header = (typeof HEADERS)[number];

export interface Mark {
  /** `path:line` */
  readonly place: string;
  /** Any one of them will do. */
  readonly rules: readonly string[];
}

export interface Case {
  /** The values of the `// key: value` lines above the first file. */
  header(key: Header): string[];
  /** The keys of those lines that are no header: a slip there would silently drop a claim. */
  readonly unknownHeaders: readonly string[];
  /** Without their marks. */
  readonly files: ReadonlyMap<string, string>;
  readonly marks: readonly Mark[];
}

export interface Crate extends Case {
  /** The package `demo`. Its siblings hold `../name/` dependencies and the `caller` package. */
  readonly directory: string;
  path(name: string): string;
  read(name: string): string;
  write(name: string, content: string | Buffer): void;
}

/** Text with no `//- PATH` line is all src/lib.rs. */
export function parseCase(text: string): Case {
  const [preamble, ...sections] = text.split(/^\/\/- (\S+)\n/m);
  const headers = [...preamble.matchAll(/^\/\/ (\w+): (.*)$/gm)];
  if (sections.length === 0) sections.push('src/lib.rs', text.replace(/^\n/, ''));
  const files = new Map<string, string>();
  const marks: Mark[] = [];
  for (let index = 0; index < sections.length; index += 2) {
    const name = sections[index];
    const lines = sections[index + 1].split('\n').map((line, number) => {
      const [code, ...expected] = line.split(/ *\/\/~ /);
      for (const rules of expected) marks.push({ place: `${name}:${number + 1}`, rules: rules.trim().split('|') });
      return code;
    });
    files.set(name, lines.join('\n'));
  }
  return {
    header: key => headers.filter(match => match[1] === key).map(match => match[2].trim()),
    unknownHeaders: headers.map(match => match[1]).filter(key => !HEADERS.includes(key as Header)),
    files,
    marks,
  };
}

/** The words of every line with that key. */
export function wordsOf(parsed: Case, key: Header): string[] {
  return parsed.header(key).flatMap(value => value.split(/\s+/));
}

/** Writes the crate to a folder that lasts as long as the current test. */
export function createCrate(text: string): Crate {
  return writeCrate(text, temporaryDirectory());
}

/** Writes the crate to `root`/demo. */
export function writeCrate(text: string, root: string): Crate {
  const parsed = parseCase(text);
  const directory = join(root, 'demo');
  const path = (name: string) => join(name.startsWith('caller/') ? root : directory, name);
  const write = (name: string, content: string | Buffer) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  write('Cargo.toml', manifest('demo', parsed.header('edition')[0]));
  if ([...parsed.files.keys()].some(name => name.startsWith('caller/'))) {
    write('caller/Cargo.toml', `${manifest('caller')}[dependencies]\ndemo = { path = "../demo" }\n`);
  }
  for (const [name, content] of parsed.files) write(name, content);
  return { ...parsed, directory, path, write, read: name => readFileSync(path(name), 'utf8') };
}

/** The text of the package's own files, as they are now. */
export function ownSources(crate: Crate): Record<string, string> {
  const names = ['Cargo.toml', ...crate.files.keys()].filter(name => !/^(caller|\.\.)\//.test(name));
  return Object.fromEntries(names.map(name => [name, crate.read(name)]));
}

export function manifest(name: string, edition = '2021'): string {
  return `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "${edition}"\n`;
}

/** Removed when the current test ends. */
export function temporaryDirectory(): string {
  const directory = realpathSync.native(mkdtempSync(join(tmpdir(), 'macroscope-')));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}
