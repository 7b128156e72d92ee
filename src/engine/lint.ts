/**
 * Runs the rules over a project.
 *
 * Invariant: a result holds no analysis, so memory stays flat however many packages there are.
 */
import { lintPackage, type PackageOptions } from './lint-package.js';
import { mergeResults, type LintResult } from './merge-results.js';
import { createBoundedAnalyser, type Member, type Project } from './project.js';

export { reportsOn } from './lint-package.js';
export type { LintResult };

export interface LintOptions extends PackageOptions {
  /** Called before each package. */
  readonly onPackage?: (member: Member, index: number) => void;
}

export function lintProject(project: Project, { onPackage, ...options }: LintOptions = {}): LintResult {
  const analyse = createBoundedAnalyser(project);
  const results = project.members.map((member, index) => {
    onPackage?.(member, index);
    return lintPackage(analyse(member), member, project.rules, options);
  });
  return mergeResults(project, results);
}
