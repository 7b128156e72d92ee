import { checkCommand } from './check/command.js';
import type { Command } from './command.js';
import { expandCommand } from './expand/command.js';
import { explainCommand } from './explain/command.js';
import { migrateCommand } from './migrate/command.js';
import { treeCommand } from './tree/command.js';

/** In the order of `--help`. The first runs when none is named. */
export const commands = [
  checkCommand,
  migrateCommand,
  explainCommand,
  expandCommand,
  treeCommand,
] as readonly Command[];
