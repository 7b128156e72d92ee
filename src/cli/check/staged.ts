/**
 * `--staged`: the files as git would commit them.
 *
 * Invariant: only what differs between the index and the disk is laid over the disk. So ignored files, submodules and
 * all that lies outside the repository are read as they are.
 */
import { spawnSync } from 'node:child_process';
import { basename, dirname, join, resolve } from 'node:path';
import { diskFileSystem, type EntryKind, type FileSystem } from '../../base/file-system.js';
import { InputError } from '../../base/input-error.js';
import { memoize } from '../../base/memoize.js';
import { ancestorsOf, isWithin, MANIFEST_NAME } from '../../cargo/paths.js';
import { repositoryOf } from '../../cargo/repository.js';
import type { ProjectOptions } from '../../engine/project.js';

/** `:100644 100644 <the index's object> <zeros> M\0path\0` */
const CHANGE = /:(\d+) \d+ (\w+) \w+ (\w)\d*\0([^\0]+)\0/g;
const REGULAR_FILE = /^100/;

type Git = (...gitArguments: string[]) => Buffer;

interface Differences {
  /** The object of each file that the disk has changed or lost. */
  readonly objects: ReadonlyMap<string, string>;
  /** What the commit would lack, with all that is inside. */
  readonly absent: ReadonlySet<string>;
  /** Folders with nothing tracked in them. An ignored file in one can still be read by its path. */
  readonly absentFolders: ReadonlySet<string>;
}

export function asStaged(options: ProjectOptions): ProjectOptions {
  const { cwd, env } = options;
  const root = repositoryOf(diskFileSystem, cwd);
  if (root === undefined) throw new InputError(`--staged needs a git repository, and ${cwd} is in none`);
  const git: Git = (...gitArguments) => runGit(gitArguments, root, env);
  const differences = differencesIn(root, git);
  if (differences.objects.size + differences.absent.size === 0) return options;

  // Discovery walks the disk, so it would pass over a package whose deletion is not staged.
  const paths = options.paths?.length ? options.paths : ['.'];
  const deleted = [...differences.objects.keys()].filter(
    path =>
      basename(path) === MANIFEST_NAME &&
      !diskFileSystem.kind(path) &&
      paths.some(each => isWithin(path, resolve(cwd, each))),
  );
  return { ...options, paths: [...paths, ...deleted], fileSystem: stagedFileSystem(differences, git) };
}

function differencesIn(root: string, git: Git): Differences {
  const others = (...flags: string[]): string[] => {
    const names = git('ls-files', '-z', '--others', '--exclude-standard', ...flags)
      .toString()
      .split('\0');
    return names.filter(Boolean).map(name => resolve(root, name));
  };
  const absent = new Set(others());
  const objects = new Map<string, string>();
  // This lists a file that was merely touched, too, where `git diff` would run the repository's filters to make sure.
  const changes = git('diff-files', '-z', '--raw', '--no-abbrev', '--ita-invisible-in-index', '--ignore-submodules');
  for (const [, mode, object, status, name] of changes.toString().matchAll(CHANGE)) {
    if (status === 'U') throw new InputError(`${name} has a merge conflict, so git has nothing to commit yet`);
    // `git add --intent-to-add` stages nothing.
    if (status === 'A') absent.add(join(root, name));
    else if (REGULAR_FILE.test(mode)) objects.set(join(root, name), object);
  }
  return {
    objects,
    absent,
    absentFolders: new Set(absent.size > 0 ? others('--directory', '--no-empty-directory') : []),
  };
}

function stagedFileSystem({ objects, absent, absentFolders }: Differences, git: Git): FileSystem {
  const contents = new Map<string, Buffer>();
  /** By folder, the names on the way to those objects. */
  const entries = new Map<string, Set<string>>();
  for (const path of [...objects.keys()].flatMap(file => [...ancestorsOf(file)])) {
    if (dirname(path) !== path) memoize(entries, dirname(path), () => new Set<string>()).add(basename(path));
  }
  const isAbsent = (path: string): boolean =>
    absentFolders.has(path) || [...ancestorsOf(path)].some(each => absent.has(each));
  const kind = (path: string): EntryKind | undefined =>
    objects.has(path)
      ? 'file'
      : entries.has(path)
        ? 'directory'
        : isAbsent(path)
          ? undefined
          : diskFileSystem.kind(path);
  return {
    kind,
    read(path) {
      const object = objects.get(path);
      if (object !== undefined) return memoize(contents, object, () => git('cat-file', 'blob', object));
      if (isAbsent(path)) throw Object.assign(new Error(`git does not track ${path}`), { code: 'ENOENT' });
      return diskFileSystem.read(path);
    },
    list(path) {
      const onDisk = diskFileSystem.list(path).filter(name => !isAbsent(join(path, name)));
      return [...new Set([...onDisk, ...(entries.get(path) ?? [])])].sort();
    },
    realPath: diskFileSystem.realPath,
  };
}

/** `env` matters: during `git commit --all`, `GIT_INDEX_FILE` names the index that will be committed. */
function runGit(gitArguments: readonly string[], cwd: string, env: NodeJS.ProcessEnv | undefined): Buffer {
  // A repository's own settings can name a program for git to run.
  const run = spawnSync('git', ['-c', 'core.fsmonitor=false', ...gitArguments], { cwd, env, maxBuffer: Infinity });
  if (run.error) throw new InputError(`--staged cannot run git: ${run.error.message}`);
  if (run.status !== 0)
    throw new InputError(`--staged: \`git ${gitArguments[0]}\` failed: ${run.stderr.toString().trim()}`);
  return run.stdout;
}
