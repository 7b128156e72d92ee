import { checkCommand } from './check-command.js';
import type { Command } from './command.js';

/** In the order of `--help`. The first runs when none is named. */
export const commands = [checkCommand] as readonly Command[];
