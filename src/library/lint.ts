import { planFixes } from '../engine/fixing/fix.js';
import { lintProject } from '../engine/lint.js';
import { fetchNotices, limitNotices, strayNotices } from '../report/notices.js';
import { toResults } from '../report/results.js';
import { open } from './open.js';
import type { LintOptions, LintReport } from './types.js';

/** What `macroscope check` finds. Rejects with an `InputError` where the command would refuse its input. */
export async function lint(options: LintOptions = {}): Promise<LintReport> {
  const { project, cwd, notices } = await open(options);
  const plan = options.fix ? planFixes(project, { allowsUnsafe: options.fix === 'unsafe' }) : undefined;
  const result = plan?.after ?? lintProject(project);
  return {
    results: toResults(result),
    changes: plan?.changes.map(({ path, after }) => ({ filePath: path, output: after })) ?? [],
    notices: [
      ...notices,
      ...strayNotices(result, cwd),
      ...limitNotices(result, cwd),
      ...fetchNotices(result.missingDependencies),
    ],
  };
}
