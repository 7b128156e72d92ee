/** Has cargo prove what a case claims about its builds: as written, after its fixes, and after its migration. */
import { expect } from 'vitest';
import { buildCase, type Build } from './case-builds.js';
import { fixCase, migrateCase } from './case-edits.js';
import { readCases } from './cases.js';
import { createCrate, parseCase, type Crate } from './crate.js';

/** A mark of one of these says that rustc has an error on the line. */
const REJECTED_BY_RUSTC = new Set([
  ...['syntax-error', 'unresolved-module', 'duplicate-macro', 'cfg-gated-macro', 'use-before-definition'],
  ...['macro-not-in-scope', 'undefined-macro', 'private-macro', 'ambiguous-macro', 'expanded-export-by-path'],
  ...['cfg-gated-name', 'unresolved-name', 'private-name', 'duplicate-name'],
]);

/** The cases about another visibility model than rustc's have no build. */
export function casesWithBuilds(): [name: string, text: string][] {
  return readCases().filter(([, text]) => parseCase(text).header('cargo').length > 0);
}

export async function proveClaims(text: string): Promise<void> {
  const crate = createCrate(text);
  const builds = buildCase(crate);
  expect([...wrongVerdicts(builds), ...wrongMarks(crate, builds)]).toEqual([]);
  await proveFixes(crate);
  if (crate.header('migrate').length > 0) await proveMigration(createCrate(text), builds);
}

function wrongVerdicts(builds: readonly Build[]): string[] {
  return builds.filter(build => build.passed !== build.shouldPass).map(describe);
}

function wrongMarks(crate: Crate, builds: readonly Build[]): string[] {
  const rejected = new Map(
    builds
      .flatMap(build => (build.kind === 'cargo' ? build.errors : []))
      .map(({ places, message }) => ({
        message,
        places: places.map(({ file, line }) => `${file.replaceAll('\\', '/')}:${line}`),
      }))
      .map(({ message, places }) => [places, message]),
  );
  const marked = new Set(crate.marks.map(mark => mark.place));
  const withError = new Set([...rejected.keys()].flat());
  return [
    ...(crate.header('unreported').length > 0 ? [] : [...rejected])
      .filter(([places]) => !places.some(place => marked.has(place)))
      .map(([places, message]) => `${places[0]} is not marked: ${message}`),
    ...crate.marks
      .filter(({ place, rules }) => REJECTED_BY_RUSTC.has(rules[0]) && !withError.has(place))
      .map(({ place }) => `${place} is marked, but rustc accepts it`),
  ];
}

async function proveFixes(crate: Crate): Promise<void> {
  for (const unsafe of crate.header('fixes')[0] === 'safe' ? [false] : [false, true]) {
    await fixCase(crate, { unsafe });
    const mendsAll = unsafe && crate.header('fixable')[0] === 'yes';
    const failures = buildCase(crate).filter(build => !build.passed && (build.shouldPass || mendsAll));
    expect(failures.map(describe), `after ${unsafe ? 'unsafe' : 'safe'} fixes`).toEqual([]);
  }
}

async function proveMigration(crate: Crate, before: readonly Build[]): Promise<void> {
  await migrateCase(crate);
  const after = buildCase(crate);
  expect(after.filter(build => !build.passed).map(describe), 'after the migration').toEqual([]);
  const warningsOf = (build: Build) => build.warnings.map(warning => warning.message);
  const added = after.flatMap((build, at) => warningsOf(build).filter(each => !warningsOf(before[at]).includes(each)));
  expect(added, 'warnings that the migration adds').toEqual([]);
}

function describe({ line, passed, errors }: Build): string {
  return `\`${line}\`: ${passed ? 'it passes' : errors[0].message}`;
}
