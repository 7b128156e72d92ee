import { checkCommand } from './check-command.js';
import type { Command } from './command.js';
import { explainCommand } from './explain-command.js';

/** In the order of `--help`. The first runs when none is named. */
export const commands = [checkCommand, explainCommand] as readonly Command[];
