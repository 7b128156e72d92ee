/**
 * Lints packages from a description that is plain data, on any thread, and notes what each result was made from.
 *
 * It reads the manifests and the configuration anew, so that nothing reaches a result by way of an earlier read.
 */
import { diskFileSystem } from '../base/file-system.js';
import { InputError } from '../base/input-error.js';
import type { Input, Surroundings } from './cache/inputs.js';
import { Recorder } from './cache/recorder.js';
import { toBytes } from './cache/serialise.js';
import { lintPackage, type PackageOptions, type PackageResult } from './lint-package.js';
import { createBoundedAnalyser, startProject, type Member, type ProjectOptions } from './project.js';
import type { Rule } from './rules/create-rule.js';
import { serve } from './threads/pool.js';

export interface Task {
  /** The manifest, or the one file that stands in for a package. */
  readonly path: string;
  readonly isLoneFile: boolean;
  readonly files: Member['files'];
}

export interface TaskSetup {
  readonly projectOptions: ProjectOptions;
  readonly packageOptions: PackageOptions;
  /** Without it an outcome has no inputs. */
  readonly isRecorded: boolean;
}

export interface Outcome {
  /** The `PackageResult`. */
  readonly bytes: Uint8Array;
  readonly inputs: readonly Input[];
}

export function taskOf({ package: { manifestPath, targets }, files }: Member): Task {
  return { path: manifestPath ?? targets[0].rootFile, isLoneFile: manifestPath === undefined, files };
}

export function surroundingsOf({ fileSystem = diskFileSystem, env = process.env }: ProjectOptions): Surroundings {
  return { fileSystem, env };
}

export function createTaskLinter(setup: TaskSetup, rules: readonly Rule[]): (task: Task) => Outcome {
  const { projectOptions, packageOptions } = setup;
  const recorder = setup.isRecorded ? new Recorder(surroundingsOf(projectOptions)) : undefined;
  const { project, cargo, loader } = startProject({ ...projectOptions, ...recorder?.lasting }, rules);
  const analyse = createBoundedAnalyser({ ...project, fileSystem: recorder?.fileSystem ?? project.fileSystem });

  function lint({ path, isLoneFile, files }: Task): PackageResult {
    const pkg = isLoneFile ? cargo.loneFile(path) : cargo.packageAt(path);
    if (!pkg) throw new InputError(`${path}: the manifest changed while it was being checked`);
    const member = { package: pkg, files, config: loader.configOf(pkg) };
    return lintPackage(analyse(member), member, project.rules, packageOptions);
  }

  return task => {
    const { value, inputs } = recorder?.record(() => lint(task)) ?? { value: lint(task), inputs: [] };
    return { bytes: toBytes(value), inputs };
  };
}

/** A file system cannot be sent to a worker. */
export interface WorkerSetup extends TaskSetup {
  readonly lacksFileSystem: boolean;
}

/** What a worker runs. `withFileSystem` makes the one that the project was opened with, when that is not the disk. */
export function serveTasks(
  rules: readonly Rule[],
  withFileSystem: (options: ProjectOptions) => ProjectOptions,
  onCoresBusy: () => void,
): void {
  serve(
    ({ lacksFileSystem, projectOptions, ...setup }: WorkerSetup) =>
      createTaskLinter(
        { ...setup, projectOptions: lacksFileSystem ? withFileSystem(projectOptions) : projectOptions },
        rules,
      ),
    onCoresBusy,
  );
}
