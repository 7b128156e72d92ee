import { checkCommand } from './check/command.js';
import type { Command } from './command.js';
import { expandCommand } from './expand/command.js';
import { explainCommand } from './explain/command.js';
import { migrateCommand } from './migrate/command.js';
import { treeCommand } from './tree/command.js';

/** `--init` is a flag of `check`, because a bare `init` has always meant a path. */
const checkOrInit: typeof checkCommand = {
  ...checkCommand,
  run: async (line, terminal) =>
    line.flags.init ? (await import('./init/init.js')).init(line, terminal) : checkCommand.run(line, terminal),
};

/** In the order of `--help`. The first runs when none is named. */
export const commands = [checkOrInit, migrateCommand, explainCommand, expandCommand, treeCommand] as readonly Command[];
