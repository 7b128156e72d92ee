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
import { requireCommitted } from './git.js';
import { writeVerified, type Verification } from './verify.js';

type Flags = Line<MigrateFlags>['flags'];

export async function migrate(line: Line<MigrateFlags>, terminal: Terminal): Promise<number> {
  const { flags } = line;
  const { cwd } = terminal;
  const say = (text: string): void => void terminal.stderr.write(`${printable(text)}\n`);
  if (flags.verify && !flags.write)
    throw new InputError('--verify checks the files once they are written: add --write');
  if (flags.check && flags.write) throw new InputError('--check changes nothing, so it cannot go with --write');
  if (flags.verify && flags.to === 'pub')
    throw new InputError('--verify cannot go with --to pub, which no compiler accepts');
  const project = await openProject(
    { ...projectOptions(line, terminal), onSkip: reason => say(`note: ${reason}`) },
    rules,
  );
  const planned = planProject(project, flags, { env: terminal.env, findsBuilds: flags.verify });

  const { migration, failure }: Verification =
    flags.write && planned.changes.length > 0 ? write(planned, flags, terminal, say) : { migration: planned };
  if (failure !== undefined) {
    for (const text of failure.output.trimEnd().split(/\r?\n/)) say(text);
    say(`error: \`${failure.command}\` objects to the migration, so every file is back as it was`);
    return 1;
  }
  const plan = toPlan(migration, flags.write);
  if (flags.format === 'json') terminal.stdout.write(`${printableJson(plan, 2)}\n`);
  else if (!flags.write) terminal.stdout.write(diffFor(terminal, unifiedDiff(migration.changes, cwd)));
  for (const text of summaryOf(plan, flags.write, cwd)) say(text);
  return flags.check && plan.changes.length > 0 ? 1 : 0;
}

function write(migration: Migration, flags: Flags, terminal: Terminal, say: (text: string) => void): Verification {
  if (!flags['allow-dirty']) requireCommitted(migration, terminal);
  for (const change of migration.changes) {
    const obstacle = obstacleTo(change);
    if (obstacle !== undefined)
      throw new InputError(`nothing was changed: cannot write ${relativePath(terminal.cwd, change.path)}: ${obstacle}`);
  }
  if (flags.verify) return writeVerified(migration, terminal.env, command => say(`Running \`${command}\``));
  writeChanges(migration.changes);
  return { migration };
}
