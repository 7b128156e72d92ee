/** `--write` changes only what git can bring back. */
import { join } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { relativePath } from '../../base/relative-path.js';
import type { Migration } from '../../migrate/index.js';
import type { Terminal } from '../terminal.js';
import { spawn } from './spawn.js';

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
