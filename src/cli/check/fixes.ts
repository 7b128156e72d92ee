/** `--fix` and `--diff`, and what they tell the user. */
import { relativePath } from '../../base/relative-path.js';
import { fixProject, planFixes, type FixOptions, type FixPlan } from '../../engine/fixing/fix.js';
import type { LintResult } from '../../engine/lint.js';
import type { Project } from '../../engine/project.js';
import { readableDiff, unifiedDiff } from '../../report/diff.js';
import { count, placeOf } from '../../report/text.js';
import { usesColour, type Terminal } from '../terminal.js';

type Say = (text: string) => void;

/** Returns what is left to report. */
export function writeFixes(
  project: Project,
  options: FixOptions,
  cwd: string,
  say: Say,
  isStaged: boolean,
): LintResult {
  const outcome = fixProject(project, options);
  for (const [path, reason] of outcome.skipped) say(`warning: did not fix ${relativePath(cwd, path)}: ${reason}`);
  if (isStaged && outcome.skipped.size > 0) say('note: under --staged, a file with unstaged changes counts as changed');
  summarise(outcome, 'Applied', cwd, say);
  return outcome.after;
}

/** The result is that of the files as they are, since nothing is written. */
export function previewFixes(
  project: Project,
  options: FixOptions,
  cwd: string,
  say: Say,
): { result: LintResult; diff: string } {
  const plan = planFixes(project, options);
  summarise(plan, 'Would apply', cwd, say);
  const left = plan.after.findings.length;
  if (left > 0) say(`${count(left, 'finding')} would remain${options.allowsUnsafe ? '' : ' without --unsafe-fixes'}.`);
  return { result: plan.before, diff: unifiedDiff(plan.changes, cwd) };
}

function summarise({ withheld, fixedCount, changes }: FixPlan, verb: string, cwd: string, say: Say): void {
  for (const { rule, span } of withheld)
    say(`note: withheld the fix for ${rule} at ${placeOf(span, cwd)}: it would cause another error`);
  if (changes.length > 0) say(`${verb} ${count(fixedCount, 'fix', 'fixes')} to ${count(changes.length, 'file')}.`);
}

/** A terminal or a CI log gets text that it will not act on; anything else gets the exact bytes, which `git apply` needs. */
export function diffFor(terminal: Terminal, diff: string): string {
  return terminal.stdout.isTTY || terminal.env.GITHUB_ACTIONS ? readableDiff(diff, usesColour(terminal)) : diff;
}
