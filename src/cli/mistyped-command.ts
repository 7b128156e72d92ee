/** A first word that is no command stands for a path. Where there is no such path, it may be a slip. */
import { resolve } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { diskFileSystem } from '../base/file-system.js';
import { InputError } from '../base/input-error.js';
import type { Command } from './command.js';

/** The commands that yargs adds. */
export const BUILT_IN_COMMANDS = ['help', 'completion'];

/** Flags that other tools have as commands. */
const MODES = ['init', 'fix', 'lsp', 'version'];

export function refuseMistypedCommand(args: readonly string[], commands: readonly Command[], cwd: string): void {
  const [word = ''] = args;
  const names = [...commands.map(command => command.name), ...BUILT_IN_COMMANDS];
  if (!/^[a-z]+$/i.test(word) || names.includes(word) || args.some(arg => /^(--help|-h|--version|-V)$/.test(arg)))
    return;
  if (diskFileSystem.kind(resolve(cwd, word))) return;
  const slips = (name: string): number =>
    word.length > 2 && name.startsWith(word) ? 1 : distance(word.toLowerCase(), name);
  const [nearest] = [...names, ...MODES].sort((first, second) => slips(first) - slips(second));
  if (slips(nearest) > Math.max(2, word.length / 3) || slips(nearest) >= word.length) return;
  const meant = `macroscope ${MODES.includes(nearest) ? '--' : ''}${nearest}`;
  throw new InputError(`${word}: no such file or folder, and no such command; the nearest is \`${meant}\``);
}
