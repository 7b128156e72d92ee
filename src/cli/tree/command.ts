import type { Command, Flags } from '../command.js';
import { inspectionFlags } from '../project-options.js';

const flags = {
  format: { type: 'string', choices: ['text', 'json', 'mermaid'], default: 'text', describe: 'The form of the tree' },
  all: { type: 'boolean', describe: 'Also list the modules that define, load and export no macro' },
  depth: { type: 'string', describe: 'Levels of modules in the diagram; by default, as many as stay readable' },
  ...inspectionFlags,
} as const satisfies Flags;

export type TreeFlags = typeof flags;

export const treeCommand: Command<TreeFlags> = {
  name: 'tree',
  describe: 'List modules in the order of the walk, with the macros of each',
  operand: { name: 'path', describe: 'A folder, a manifest or a .rs file; "." if none', count: 'optional' },
  flags,
  examples: [
    ['tree', 'What each module defines, lets escape and exports'],
    ['tree --format json', 'The same for a script, with every call and what it means'],
    ['tree --format mermaid', "A diagram of which modules call which others' macros"],
  ],
  run: async (line, terminal) => (await import('./tree.js')).tree(line, terminal),
};
