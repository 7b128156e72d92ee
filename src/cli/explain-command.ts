import type { Command, Flags } from './command.js';

const flags = {} as const satisfies Flags;

export const explainCommand: Command<typeof flags> = {
  name: 'explain',
  describe: "Print a rule's documentation",
  operand: { name: 'subject', describe: 'A rule; with none, the rules are listed', count: 'optional' },
  flags,
  examples: [['explain missing-dollar-crate', 'Why the rule exists, with a wrong and a right example']],
  run: async ({ operands: [subject] }, terminal) => (await import('./explain-rule.js')).explainRule(subject, terminal),
};
