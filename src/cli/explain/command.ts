import type { Command } from '../command.js';
import { inspectionFlags } from '../project-options.js';

/** No rule's name has either. */
const PLACE = /:|\.rs$/;

export const explainCommand: Command<typeof inspectionFlags> = {
  name: 'explain',
  describe: "Show why a macro is visible, or print a rule's documentation",
  operand: {
    name: 'subject',
    describe: 'FILE:LINE, FILE:LINE:COLUMN or a rule; with none, the rules are listed',
    count: 'optional',
  },
  flags: inspectionFlags,
  examples: [
    ['explain src/lib.rs:12', 'What the calls on that line mean and why, or where a definition is visible'],
    ['explain missing-dollar-crate', 'Why the rule exists, with a wrong and a right example'],
  ],
  run: async (line, terminal) =>
    PLACE.test(line.operands[0] ?? '')
      ? (await import('./place.js')).explainPlace(line, terminal)
      : (await import('./rule.js')).explainRule(line.operands[0], terminal),
};
