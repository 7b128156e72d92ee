import type { Command, Flags } from '../command.js';
import { analysisFlags } from '../project-options.js';

const GOAL = 'Goal:';
const WRITING = 'Writing:';

const flags = {
  to: {
    type: 'string',
    choices: ['imports', 'path', 'macro-v', 'pub'],
    group: GOAL,
    describe: 'imports (the default) just removes the legacy attributes; path also ends what modules inherit',
  },
  only: { type: 'string', array: true, group: GOAL, describe: 'Migrate just this macro' },
  export: { type: 'string', array: true, group: GOAL, describe: "Make this macro public at its module's path" },
  write: { type: 'boolean', group: WRITING, describe: 'Change the files, all or none, in place of printing a diff' },
  check: { type: 'boolean', group: WRITING, describe: 'Exit with 1 if there is something to migrate' },
  'allow-dirty': { type: 'boolean', group: WRITING, describe: 'Write despite uncommitted changes, or no repository' },
  verify: {
    type: 'boolean',
    group: WRITING,
    describe: 'Run rustfmt, `cargo check` and `cargo doc`, and restore the files if one objects',
  },
  format: { type: 'string', choices: ['pretty', 'json'], default: 'pretty', describe: 'A diff, or the plan as JSON' },
  package: { ...analysisFlags.package, group: undefined },
  edition: { ...analysisFlags.edition, group: undefined },
} as const satisfies Flags;

export type MigrateFlags = typeof flags;

export const migrateCommand: Command<MigrateFlags> = {
  name: 'migrate',
  describe: 'Replace #[macro_use] with imports',
  operand: { name: 'path', describe: 'A folder, a manifest or a .rs file; "." if none', count: 'optional' },
  flags,
  examples: [
    ['migrate', 'Print the rewrite as a diff'],
    ['migrate --write --verify', 'Apply it, and undo it if cargo objects'],
    ['migrate --check', 'Fail in CI if #[macro_use] comes back'],
    ['migrate --only kib --write', 'Migrate one macro'],
    ['migrate --export kib --write', 'Let other crates call an internal macro'],
  ],
  run: async (line, terminal) => (await import('./migrate.js')).migrate(line, terminal),
};
