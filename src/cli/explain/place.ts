/** `macroscope explain FILE:LINE[:COLUMN]`. */
import { explainSubjects } from '../../inspect/explanation.js';
import { explainPaths } from '../../inspect/paths.js';
import { subjectsAt, subjectsIn } from '../../inspect/place.js';
import { explanationText } from '../../report/views/explanation.js';
import { pathsText } from '../../report/views/paths.js';
import type { Line } from '../command.js';
import { nothingAt, openPosition } from '../position.js';
import type { inspectionFlags } from '../project-options.js';
import type { Terminal } from '../terminal.js';

export async function explainPlace(line: Line<typeof inspectionFlags>, terminal: Terminal): Promise<number> {
  const opened = await openPosition(line, terminal);
  const { project, member, analysis, position } = opened;
  const all = subjectsIn(analysis, position.path);
  const paths = explainPaths(analysis, position);
  // A column in a call's arguments points at the path there.
  const isPathMeant = position.column !== undefined && paths.length > 0;
  const subjects = subjectsAt(all, position).filter(({ type }) => !isPathMeant || type === 'import');
  if (subjects.length + paths.length === 0) throw nothingAt(opened, 'macro or path', all, terminal);
  const parts = [
    subjects.length > 0 ? explanationText(explainSubjects(project, member, analysis, subjects), terminal.cwd) : '',
    pathsText(paths, terminal.cwd),
  ];
  terminal.stdout.write(parts.filter(Boolean).join('\n'));
  return 0;
}
