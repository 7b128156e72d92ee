/**
 * Gives what `lintProject` gives, sooner: it takes what it can from the cache, and shares the rest between threads.
 *
 * Invariant: a stored result is used only by the same build, with the same options, while all its inputs still hold.
 */
import { homedir } from 'node:os';
import { digestOf } from './cache/digest.js';
import { CacheFolder } from './cache/folder.js';
import { ResultCache, type Subject } from './cache/result-cache.js';
import { fromBytes, toBytes } from './cache/serialise.js';
import type { PackageOptions, PackageResult } from './lint-package.js';
import {
  createTaskLinter,
  surroundingsOf,
  taskOf,
  type Outcome,
  type Task,
  type TaskSetup,
  type WorkerSetup,
} from './lint-task.js';
import { lintProject, type LintOptions, type LintResult } from './lint.js';
import { mergeResults } from './merge-results.js';
import type { Member, Project, ProjectOptions } from './project.js';
import { shareOut } from './threads/pool.js';
import { planThreads } from './threads/workload.js';

export interface Means {
  /** `build` is equal only for builds that behave alike. */
  readonly cache?: { readonly directory: string; readonly build: string };
  /** `script` calls `serveTasks` with the project's rules. With no `count`, as many threads work as pay. */
  readonly threads?: { readonly script: string; readonly count: number | undefined };
}

/** `projectOptions` are those that the project was opened with. `reused` counts the packages that the cache had. */
export async function lintSparingly(
  project: Project,
  projectOptions: ProjectOptions,
  options: LintOptions,
  means: Means,
): Promise<{ result: LintResult; reused: number }> {
  const { onPackage, ...packageOptions } = options;
  const cache = means.cache && openCache(means.cache, projectOptions, packageOptions);
  const results = new Map(project.members.map(member => [member, cache?.find(subjectOf(member))]));
  const stale = project.members.filter(member => !results.get(member));
  const reused = results.size - stale.length;

  const { threads } = means;
  const { order, workers } = planThreads(stale, threads ? threads.count : 1);
  if (!cache && workers === 0) return { result: lintProject(project, options), reused };

  if (stale.length > 0) {
    const setup = { projectOptions, packageOptions, isRecorded: cache !== undefined };
    const lint = createTaskLinter(setup, project.rules);
    const outcomes = await shareOut<Task, Outcome>({
      script: threads?.script ?? '',
      workers,
      setup: forWorkers(setup),
      tasks: order.map(taskOf),
      perform: (task, index) => (onPackage?.(order[index], reused + index), lint(task)),
    });
    for (const [index, member] of order.entries()) {
      results.set(member, outcomes[index].bytes);
      cache?.add(subjectOf(member), outcomes[index]);
    }
    cache?.save();
  }
  const inOrder = [...results.values()].map(bytes => fromBytes<PackageResult>(bytes as Uint8Array));
  return { result: mergeResults(project, inOrder), reused };
}

function forWorkers({ projectOptions, ...setup }: TaskSetup): WorkerSetup {
  return {
    ...setup,
    projectOptions: { ...settingsOf(projectOptions), env: { ...surroundingsOf(projectOptions).env } },
    lacksFileSystem: projectOptions.fileSystem !== undefined,
  };
}

function openCache(
  { directory, build }: NonNullable<Means['cache']>,
  projectOptions: ProjectOptions,
  packageOptions: PackageOptions,
): ResultCache {
  // Cargo's home lies in the user's, unless a variable says otherwise.
  const key = digestOf(toBytes([build, process.version, homedir(), settingsOf(projectOptions), packageOptions]));
  return new ResultCache(new CacheFolder(directory), key, surroundingsOf(projectOptions));
}

/** Every option, but for those that only choose packages and those whose use is recorded. */
function settingsOf(options: ProjectOptions): ProjectOptions {
  return {
    ...options,
    paths: undefined,
    packages: undefined,
    onSkip: undefined,
    env: undefined,
    fileSystem: undefined,
  };
}

function subjectOf(member: Member): Subject {
  const { path, files } = taskOf(member);
  return { package: path, part: files ? digestOf(JSON.stringify([...files].sort())) : '' };
}
