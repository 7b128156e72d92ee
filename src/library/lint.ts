import { planFixes } from '../engine/fixing/fix.js';
import { lintProject, type LintResult } from '../engine/lint.js';
import type { Project } from '../engine/project.js';
import { Baselines } from '../engine/silencing/baseline.js';
import { constraintNotices, fetchNotices, limitNotices, strayNotices } from '../report/notices.js';
import { toResults } from '../report/results.js';
import { open } from './open.js';
import type { LintOptions, LintReport } from './types.js';

/** What `macroscope check` finds. Rejects with an `InputError` where the command would refuse its input. */
export async function lint(options: LintOptions = {}): Promise<LintReport> {
  const { project, cwd, notices } = await open(options);
  const baselines = new Baselines(project);
  const check = (subject: Project): LintResult => baselines.hideKnown(lintProject(subject));
  const plan = options.fix ? planFixes(project, { allowsUnsafe: options.fix === 'unsafe', lint: check }) : undefined;
  const result = plan?.after ?? check(project);
  return {
    results: toResults(result),
    changes: plan?.changes.map(({ path, after }) => ({ filePath: path, output: after })) ?? [],
    notices: [
      ...notices,
      ...constraintNotices(project),
      ...strayNotices(result, cwd),
      ...limitNotices(result, cwd),
      ...fetchNotices(result),
    ],
  };
}
