/**
 * `npm run compare -- COMMIT [CRATE or FOLDER...] [--view NAME]... [--verdicts]`: holds the built command to what an
 * earlier commit gives on the corpus. Rules that the commit lacks are switched off. Exits with 1 on any difference.
 */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { cached, digestOf } from '../corpus/cache.js';
import { corpusCrates, PROJECT_DIRECTORY } from '../corpus/crates.js';
import { fail } from '../corpus/verdicts.js';
import { builtCommit, ruleNamesIn } from './built-commit.js';
import { exitDifferences, reportDifferences, textDifferences, type Run } from './differences.js';

const VIEWS: Readonly<Record<string, readonly string[]>> = {
  report: ['check', '--format=json', '--no-cache'],
  strict: ['check', '--format=json', '--no-cache', '--preset=strict'],
  fixes: ['check', '--diff', '--no-cache', '--unsafe-fixes'],
  path: ['migrate', '--to=path'],
  'macro-v': ['migrate', '--to=macro-v'],
  pub: ['migrate', '--to=pub'],
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    view: { type: 'string', multiple: true, default: ['report', 'fixes', 'path'] },
    verdicts: { type: 'boolean', default: false },
  },
});
const [revision, ...subjects] = positionals;
if (revision === undefined || values.view.some(view => !(view in VIEWS))) {
  console.error(`usage: compare COMMIT [CRATE or FOLDER...] [--view ${Object.keys(VIEWS).join('|')}]... [--verdicts]`);
  process.exit(2);
}

const commit = builtCommit(revision);
const knownRules = ruleNamesIn(commit.directory);
const withoutNewRules = ruleNamesIn(PROJECT_DIRECTORY)
  .filter(name => !knownRules.includes(name))
  .map(name => `--rule=${name}=off`);
const directories = subjects.length > 0 ? subjects.flatMap(directoriesOf) : corpusCrates().map(each => each.directory);

for (const view of values.view) {
  const args = VIEWS[view];
  let equal = 0;
  for (const directory of directories) {
    const key = ['compare', commit.hash, `${basename(directory)}-${digestOf([directory, args])}`];
    const before = cached(key, () => run(commit.directory, directory, args));
    const after = run(PROJECT_DIRECTORY, directory, args[0] === 'check' ? [...args, ...withoutNewRules] : args);
    const differences = [
      ...exitDifferences(before, after),
      ...(args.includes('--format=json')
        ? reportDifferences(directory, before, after, values.verdicts)
        : textDifferences(before, after)),
    ];
    if (differences.length === 0) equal++;
    else fail([`${view} of ${basename(directory)}`, ...differences].join('\n  '));
  }
  console.log(`${view}: ${equal} of ${directories.length} are what ${commit.hash.slice(0, 7)} gives`);
}

function directoriesOf(subject: string): string[] {
  return existsSync(subject) ? [resolve(subject)] : corpusCrates([subject]).map(crate => crate.directory);
}

function run(project: string, cwd: string, args: readonly string[]): Run {
  const { status, signal, stdout } = spawnSync(process.execPath, [join(project, 'dist', 'cli.js'), ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  // An interrupted run must not be kept as the commit's answer.
  if (signal) throw new Error(`macroscope ${args.join(' ')} in ${cwd} ended with ${signal}`);
  return { status, stdout };
}
