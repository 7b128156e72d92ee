/** `macroscope explain FILE:LINE[:COLUMN]`. */
import { explainSubjects } from '../../inspect/explanation.js';
import { explanationText } from '../../report/views/explanation.js';
import type { Line } from '../command.js';
import { locate } from '../position.js';
import type { inspectionFlags } from '../project-options.js';
import type { Terminal } from '../terminal.js';

export async function explainPlace(line: Line<typeof inspectionFlags>, terminal: Terminal): Promise<number> {
  const { project, member, analysis, subjects } = await locate(line, terminal, { noun: 'macro', accepts: () => true });
  terminal.stdout.write(explanationText(explainSubjects(project, member, analysis, subjects), terminal.cwd));
  return 0;
}
