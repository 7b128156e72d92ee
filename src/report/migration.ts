/** What a migration tells its user. */
import { groupBy } from '../base/groups.js';
import { relativePath } from '../base/relative-path.js';
import { EXPLANATIONS, type Migration } from '../migrate/index.js';
import type { MigrationPlan } from './migration-types.js';
import { count } from './text.js';

/** Places are those of the files as they are on disk: with the changes if `isWritten`, and else without. */
export function toPlan(
  { changes, leftovers, before, after, notices, tooWide }: Migration,
  isWritten: boolean,
): MigrationPlan {
  return {
    changes: changes.map(change => ({ filePath: change.path, output: change.after })),
    leftovers: leftovers.map(leftover => ({
      filePath: leftover.path,
      ...(isWritten ? leftover.after : leftover.before),
      subject: leftover.subject,
      reason: leftover.reason,
      ...EXPLANATIONS[leftover.reason],
    })),
    attributes: { before: before.attributes, after: after.attributes },
    macros: { before: before.macros, after: after.macros },
    notices: [
      ...notices,
      ...(tooWide.length > 0
        ? [`these lines have grown too wide, so wrap them or run \`cargo fmt\`: ${tooWide.join(', ')}`]
        : []),
    ],
  };
}

/** The lines of the summary. */
export function summaryOf(
  { changes, leftovers, attributes, macros, notices }: MigrationPlan,
  isWritten: boolean,
  cwd: string,
): string[] {
  const left = [...groupBy(leftovers, ({ reason }) => reason).values()].flatMap(group => [
    `Left, because ${group[0].message}:`,
    ...group.map(
      ({ filePath, line, column, subject }) => `  ${relativePath(cwd, filePath)}:${line}:${column}  ${subject}`,
    ),
    `  help: ${group[0].help}`,
    '',
  ]);
  const progress = [
    ...(macros.before > 0
      ? [`${macros.before - macros.after} of ${count(macros.before, 'macro')} moved to path scope`]
      : []),
    ...(attributes.before > 0
      ? [`${attributes.before - attributes.after} of ${count(attributes.before, 'legacy attribute')} removed`]
      : []),
  ];
  const files =
    changes.length === 0
      ? 'Nothing to change'
      : `${isWritten ? 'Changed' : 'Would change'} ${count(changes.length, 'file')}`;
  return [
    ...left,
    ...notices.map(notice => `note: ${notice}`),
    `${files}${progress.length > 0 ? `: ${progress.join(', ')}` : ''}.`,
    ...(isWritten || changes.length === 0 ? [] : ['Add --write to apply it.']),
  ];
}
