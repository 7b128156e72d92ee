import type { Command } from '../command.js';
import { inspectionFlags } from '../project-options.js';

/** A macro's path has its colons in pairs. */
const PLACE = /(?<!:):(?!:)|\.rs$/;
/** Every rule's name has a hyphen, and no macro's does. */
const MACRO = /^[^-]+$/;

export const explainCommand: Command<typeof inspectionFlags> = {
  name: 'explain',
  describe: "Show why a macro is visible or where a name exists, or print a rule's documentation",
  operand: {
    name: 'subject',
    describe: 'FILE:LINE, FILE:LINE:COLUMN, a macro or a rule; with none, the rules are listed',
    count: 'optional',
  },
  flags: inspectionFlags,
  examples: [
    ['explain src/lib.rs:12', 'What the calls and paths on that line mean, and under which cfg'],
    ['explain ticket', 'Where the macro of that name is defined, visible and called'],
    ['explain missing-dollar-crate', 'Why the rule exists, with a wrong and a right example'],
  ],
  async run(line, terminal) {
    const [subject = ''] = line.operands;
    if (PLACE.test(subject)) return (await import('./place.js')).explainPlace(line, terminal);
    if (MACRO.test(subject)) return (await import('./macro.js')).explainMacro(line, terminal);
    return (await import('./rule.js')).explainRule(line.operands[0], terminal);
  },
};
