import type { Command, Flags } from '../command.js';
import { inspectionFlags } from '../project-options.js';

const flags = {
  all: { type: 'boolean', describe: 'Expand the calls in the result too, to the end' },
  ...inspectionFlags,
} as const satisfies Flags;

export type ExpandFlags = typeof flags;

export const expandCommand: Command<ExpandFlags> = {
  name: 'expand',
  describe: 'Print what a macro call expands to',
  operand: { name: 'place', describe: 'FILE:LINE or FILE:LINE:COLUMN', count: 'one' },
  flags,
  examples: [
    ['expand src/lib.rs:12', 'One step of the first call on that line'],
    ['expand src/lib.rs:12:20 --all', 'Every step of the call at that column'],
  ],
  run: async (line, terminal) => (await import('./expand.js')).expand(line, terminal),
};
