/** How `check` lints: with the cache, threads and a progress line. */
import { readFileSync } from 'node:fs';
import { InputError } from '../../base/input-error.js';
import { digestOf } from '../../engine/cache/digest.js';
import { cacheDirectory } from '../../engine/cache/folder.js';
import type { PackageOptions } from '../../engine/lint-package.js';
import { lintSparingly, type Means } from '../../engine/lint-sparingly.js';
import { lintProject, type LintResult } from '../../engine/lint.js';
import type { Project, ProjectOptions } from '../../engine/project.js';
import type { Line } from '../command.js';
import type { Terminal } from '../terminal.js';
import type { CheckFlags } from './command.js';
import { showProgress } from './progress.js';

type Flags = Line<CheckFlags>['flags'];

const FORMATS_WITHOUT_FIXES: readonly Flags['format'][] = ['short', 'github', 'gitlab'];

export interface Linting {
  /** The project itself is linted already. Any other is a trial of some fixes, which is not worth storing. */
  lint(subject: Project): LintResult;
  /** How many packages' results came from the cache. */
  readonly reused: number;
}

export async function startLinting(
  project: Project,
  projectOptions: ProjectOptions,
  flags: Flags,
  terminal: Terminal,
  hasBaseline: boolean,
): Promise<Linting> {
  const options = { countsCalls: flags.stats, repairs: repairsFor(flags, hasBaseline) };
  const means = meansOf(flags, terminal);
  const { onPackage, erase } = showProgress(terminal, project.members.length);
  const { result, reused } = await lintSparingly(project, projectOptions, { ...options, onPackage }, means).finally(
    erase,
  );
  return {
    reused,
    lint(subject) {
      try {
        return subject === project ? result : lintProject(subject, { ...options, onPackage });
      } finally {
        erase();
      }
    },
  };
}

function repairsFor(flags: Flags, hasBaseline: boolean): PackageOptions['repairs'] {
  if (flags.fix || flags.diff) return 'all';
  if (flags['update-baseline'] || FORMATS_WITHOUT_FIXES.includes(flags.format)) return 'none';
  if (flags.quiet) return 'errors';
  // A baseline may hide the finding that would stand for a cause.
  return flags.format === 'pretty' && !flags['show-all'] && !hasBaseline ? 'leading' : 'all';
}

function meansOf({ jobs, 'no-cache': isUncached }: Flags, { build, cwd, env }: Terminal): Means {
  if (jobs !== undefined && !/^0*[1-9]\d*$/.test(jobs))
    throw new InputError(`--jobs takes a whole number above 0, not \`${jobs}\``);
  if (!build) return {};
  const directory = isUncached ? undefined : cacheDirectory(env, cwd);
  return {
    cache: directory === undefined ? undefined : { directory, build: digestOf(readFileSync(build.bundle)) },
    threads: { script: build.worker, count: jobs === undefined ? undefined : Number(jobs) },
  };
}
