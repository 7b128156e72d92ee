/**
 * `npm run test:hygiene-mutants -- [CRATE...] [--seed TEXT] [--per-crate N]`
 *
 * Removes one `$crate::` from an exported macro, or turns it into `crate::`. The mutant is caught when that line
 * gets an error or a `leaked-dependency` that it did not have before. The crate is edited in memory.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { rules } from '../../rules/index.js';
import { withOverlay } from '../../src/base/file-system.js';
import { lineOf } from '../../src/base/source-file.js';
import { lintProject } from '../../src/engine/lint.js';
import { openProject, type Project } from '../../src/engine/project.js';
import { digestOf } from './cache.js';
import { corpusCrates, type CorpusCrate } from './crates.js';
import { RustText } from './rust-text.js';
import { fail, percent } from './verdicts.js';

interface Mutant {
  readonly kind: keyof typeof REPLACEMENTS;
  readonly path: string;
  readonly source: RustText;
  readonly offset: number;
}

const MIN_MUTANTS = 150;
const MIN_CAUGHT_SHARE = 0.95;
const PREFIX = '$crate::';
const REPLACEMENTS = { removed: '', 'crate::': 'crate::' };

const { values: options, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: { seed: { type: 'string', default: '1' }, 'per-crate': { type: 'string', default: '8' } },
});

const tallies = { removed: { caught: 0, missed: 0 }, 'crate::': { caught: 0, missed: 0 } };
for (const crate of corpusCrates(filters)) {
  const mutants = mutantsOf(crate).slice(0, Number(options['per-crate']));
  if (mutants.length === 0) continue;
  const project = await openProject(
    { cwd: crate.directory, paths: ['Cargo.toml'], env: process.env },
    rules.filter(({ name, meta }) => meta.docs.level === 'error' || name === 'leaked-dependency'),
  );
  const before = reportedLines(project);
  for (const { kind, path, source, offset } of mutants) {
    const text = source.text.slice(0, offset) + REPLACEMENTS[kind] + source.text.slice(offset + PREFIX.length);
    const after = reportedLines({ ...project, fileSystem: withOverlay(project.fileSystem, new Map([[path, text]])) });
    const line = source.lineOf(offset);
    const onLine = (findings: readonly string[]): string =>
      findings.filter(each => each.startsWith(`${path}:${line} `)).join();
    const isCaught = onLine(after) !== '' && onLine(after) !== onLine(before);
    tallies[kind][isCaught ? 'caught' : 'missed']++;
    if (!isCaught)
      console.log(
        `missed: ${crate.id}${path.slice(crate.directory.length)}:${line}: ${text.split('\n')[line - 1].trim()}`,
      );
  }
}

console.table(tallies);
const caught = tallies.removed.caught + tallies['crate::'].caught;
const total = caught + tallies.removed.missed + tallies['crate::'].missed;
console.log(`caught ${caught} of ${total} mutants (${percent(caught, total)})`);
if (filters.length === 0 && total < MIN_MUTANTS) fail(`There are fewer than ${MIN_MUTANTS} mutants.`);
if (caught < total * MIN_CAUGHT_SHARE) fail('Too many mutants were missed.');

function reportedLines(project: Project): string[] {
  return lintProject(project).findings.map(({ rule, span }) => `${span.file.path}:${lineOf(span)} ${rule}`);
}

/** In an order that the seed decides. */
function mutantsOf(crate: CorpusCrate): Mutant[] {
  const files = readdirSync(join(crate.directory, 'src'), { recursive: true, encoding: 'utf8' }).filter(name =>
    name.endsWith('.rs'),
  );
  return files
    .flatMap(file => {
      const path = join(crate.directory, 'src', file);
      const source = new RustText(readFileSync(path, 'utf8'));
      const exported = source.definitions.filter(({ start, end }) =>
        /^[^!]*#\[macro_export/.test(source.code.slice(start, end)),
      );
      return exported.flatMap(({ start, end }) => {
        const body = source.code.slice(start, end);
        return [...body.matchAll(/\$crate::/g)].flatMap(({ index }) =>
          (['removed', 'crate::'] as const)
            .filter(kind => kind !== 'removed' || !isEquivalent(body, index))
            .map(kind => ({
              kind,
              path,
              source,
              offset: start + index,
              rank: digestOf([options.seed, crate.id, file, start + index, kind]),
            })),
        );
      });
    })
    .sort((a, b) => (a.rank < b.rank ? -1 : 1));
}

/** Without the prefix, `core::x` is still the standard library's, and `local_inner_macros` puts it back before a call. */
function isEquivalent(body: string, index: number): boolean {
  const rest = body.slice(index + PREFIX.length);
  return /^(core|std)::/.test(rest) || (body.includes('local_inner_macros') && /^\w+!/.test(rest));
}
