/** The two programs that guard a migration: git before it, and cargo after it. */
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { relativePath } from '../../base/relative-path.js';
import type { Package } from '../../cargo/types.js';
import { writeChanges, writeWhole } from '../../engine/fixing/write-files.js';
import type { Migration } from '../../migrate/index.js';
import type { Terminal } from '../terminal.js';

/** Throws unless git could bring back every file of the packages that change. Untracked files that stay are no risk. */
export function requireCommitted({ packages, changes }: Migration, { cwd, env }: Terminal): void {
  const refusal = (cause: string): InputError =>
    new InputError(`nothing was changed: ${cause}. Commit your work first, or pass --allow-dirty`);
  const changed = new Set(changes.map(({ path }) => path));
  for (const { directory, name } of packages) {
    const list = (...gitArguments: string[]): string[] => {
      // A repository's own settings can name a program for git to run.
      const run = spawn('git', ['-c', 'core.fsmonitor=false', ...gitArguments], directory, env);
      if (run.error) throw refusal(`git cannot be run (${run.error.message})`);
      if (run.status !== 0) throw refusal(`\`${name}\` is not in a git repository`);
      return run.stdout
        .split('\0')
        .filter(Boolean)
        .map(path => join(directory, path));
    };
    const untracked = list('ls-files', '-z', '--others', '--', '*.rs', 'Cargo.toml').filter(path => changed.has(path));
    const edited = list('ls-files', '-z', '--modified');
    const staged = list('diff', '-z', '--cached', '--name-only', '--relative', '--no-ext-diff');
    const dirty = [...edited, ...staged, ...untracked].at(0);
    if (dirty !== undefined) throw refusal(`${relativePath(cwd, dirty)} has uncommitted changes`);
  }
}

/** Writes the changes and keeps them if cargo accepts them. Otherwise returns what cargo said. */
export function writeVerified({ packages, changes }: Migration, { env }: Terminal): string | undefined {
  const lone = packages.find(({ manifestPath }) => manifestPath === undefined);
  if (lone) throw new InputError(`nothing was changed: --verify needs a Cargo.toml, and \`${lone.name}\` has none`);
  const { error } = spawn('cargo', ['--version'], packages[0].directory, env);
  if (error) throw new InputError(`nothing was changed: --verify cannot run cargo (${error.message})`);

  const locks = packages.map(({ workspaceDirectory }) => join(workspaceDirectory, 'Cargo.lock'));
  const lockTexts = locks.map(path => (existsSync(path) ? readFileSync(path, 'utf8') : undefined));
  const restore = (): void =>
    writeChanges(changes.map(({ path, before, after }) => ({ path, before: after, after: before })));
  writeChanges(changes);
  const failure = firstFailure(packages, ['--all-targets'], env);
  if (failure === undefined) return undefined;
  restore();
  // Tests or benchmarks that did not build before are not the migration's doing.
  if (firstFailure(packages, ['--all-targets'], env) !== undefined) {
    writeChanges(changes);
    if (firstFailure(packages, [], env) === undefined) return undefined;
    restore();
  }
  for (const [index, path] of locks.entries()) {
    const text = lockTexts[index];
    if (text === undefined) rmSync(path, { force: true });
    else writeWhole(path, text);
  }
  return failure;
}

function firstFailure(
  packages: readonly Package[],
  flags: readonly string[],
  env: NodeJS.ProcessEnv,
): string | undefined {
  for (const { directory } of packages) {
    const run = spawn('cargo', ['check', '--quiet', '--color=never', ...flags], directory, env);
    if (run.status !== 0) return run.error?.message ?? run.stderr;
  }
  return undefined;
}

function spawn(
  program: string,
  programArguments: readonly string[],
  cwd: string,
  env: NodeJS.ProcessEnv,
): SpawnSyncReturns<string> {
  return spawnSync(program, programArguments, { cwd, env, encoding: 'utf8', maxBuffer: Infinity });
}
