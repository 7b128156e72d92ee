/** `macroscope migrate`. The diff or the plan goes to standard output, and the summary to standard error. */
import { rules } from '../../../rules/index.js';
import { InputError } from '../../base/input-error.js';
import { relativePath } from '../../base/relative-path.js';
import { obstacleTo, writeChanges } from '../../engine/fixing/write-files.js';
import { openProject } from '../../engine/project.js';
import { planProject, type Migration } from '../../migrate/index.js';
import { unifiedDiff } from '../../report/diff.js';
import { summaryOf, toPlan } from '../../report/migration.js';
import { printable, printableJson } from '../../report/text.js';
import { diffFor } from '../check/fixes.js';
import type { Line } from '../command.js';
import { projectOptions } from '../project-options.js';
import type { Terminal } from '../terminal.js';
import type { MigrateFlags } from './command.js';
import { requireCommitted, writeVerified } from './safety.js';

type Flags = Line<MigrateFlags>['flags'];

export async function migrate(line: Line<MigrateFlags>, terminal: Terminal): Promise<number> {
  const { flags } = line;
  const { cwd } = terminal;
  const say = (text: string): void => void terminal.stderr.write(`${printable(text)}\n`);
  if (flags.verify && !flags.write)
    throw new InputError('--verify checks the files once they are written: add --write');
  if (flags.verify && flags.to === 'pub')
    throw new InputError('--verify cannot go with --to pub, which no compiler accepts');
  const project = await openProject(
    { ...projectOptions(line, terminal), onSkip: reason => say(`note: ${reason}`) },
    rules,
  );
  const migration = planProject(project, flags, terminal.env);

  const failure = flags.write && migration.changes.length > 0 ? write(migration, flags, terminal) : undefined;
  if (failure !== undefined) {
    for (const text of failure.trimEnd().split(/\r?\n/)) say(text);
    say('error: `cargo check` failed after the migration, so every file is back as it was');
    return 1;
  }
  const plan = toPlan(migration, flags.write);
  if (flags.format === 'json') terminal.stdout.write(`${printableJson(plan, 2)}\n`);
  else if (!flags.write) terminal.stdout.write(diffFor(terminal, unifiedDiff(migration.changes, cwd)));
  for (const text of summaryOf(plan, flags.write, cwd)) say(text);
  return 0;
}

/** Returns what cargo said, if it rejected the result. */
function write(migration: Migration, flags: Flags, terminal: Terminal): string | undefined {
  if (!flags['allow-dirty']) requireCommitted(migration, terminal);
  for (const change of migration.changes) {
    const obstacle = obstacleTo(change);
    if (obstacle !== undefined)
      throw new InputError(`nothing was changed: cannot write ${relativePath(terminal.cwd, change.path)}: ${obstacle}`);
  }
  if (flags.verify) return writeVerified(migration, terminal);
  writeChanges(migration.changes);
  return undefined;
}
