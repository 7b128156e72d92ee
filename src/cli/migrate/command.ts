import type { Command, Flags } from '../command.js';
import { analysisFlags } from '../project-options.js';

const GOAL = 'Goal (give --to or --export):';
const WRITING = 'Writing:';

const flags = {
  to: {
    type: 'string',
    choices: ['imports', 'path', 'macro-v', 'pub'],
    group: GOAL,
    describe: 'Stable imports, #[macro_v], or the proposed `pub macro_rules!`',
  },
  only: { type: 'string', array: true, group: GOAL, describe: 'With --to, migrate just this macro' },
  export: { type: 'string', array: true, group: GOAL, describe: "Make this macro public at its module's path" },
  write: { type: 'boolean', group: WRITING, describe: 'Change the files, all or none, in place of printing a diff' },
  'allow-dirty': { type: 'boolean', group: WRITING, describe: 'Write despite uncommitted changes, or no repository' },
  verify: {
    type: 'boolean',
    group: WRITING,
    describe: 'Run `cargo check` afterwards, and restore the files if it fails',
  },
  format: { type: 'string', choices: ['pretty', 'json'], default: 'pretty', describe: 'A diff, or the plan as JSON' },
  package: { ...analysisFlags.package, group: undefined },
  edition: { ...analysisFlags.edition, group: undefined },
} as const satisfies Flags;

export type MigrateFlags = typeof flags;

export const migrateCommand: Command<MigrateFlags> = {
  name: 'migrate',
  describe: 'Rewrite macros from #[macro_use] to path scope',
  operand: { name: 'path', describe: 'A folder, a manifest or a .rs file; "." if none', count: 'optional' },
  flags,
  examples: [
    ['migrate --to path', 'Print the rewrite as a diff'],
    ['migrate --to path --write --verify', 'Apply it, and undo it if cargo objects'],
    ['migrate --to path --only kib --write', 'Migrate one macro'],
    ['migrate --export kib --write', 'Let other crates call an internal macro'],
  ],
  run: async (line, terminal) => (await import('./migrate.js')).migrate(line, terminal),
};
