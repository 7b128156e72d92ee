/** `macroscope check`. The report goes to standard output; all else goes to standard error, so a pipe gets only the report. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { rules } from '../../../rules/index.js';
import { InputError } from '../../base/input-error.js';
import { relativePath } from '../../base/relative-path.js';
import { isWithin } from '../../cargo/paths.js';
import type { LintResult } from '../../engine/lint.js';
import { openProject, type Project } from '../../engine/project.js';
import { Baselines } from '../../engine/silencing/baseline.js';
import { FORMATS } from '../../report/formats/index.js';
import { baselineNotices, constraintNotices, fetchNotices, limitNotices, strayNotices } from '../../report/notices.js';
import { statistics } from '../../report/statistics.js';
import { count, printable } from '../../report/text.js';
import type { Line } from '../command.js';
import { projectOptions } from '../project-options.js';
import { usesColour, type Terminal } from '../terminal.js';
import type { CheckFlags } from './command.js';
import { startLinting } from './linting.js';

type Flags = Line<CheckFlags>['flags'];

export async function check(line: Line<CheckFlags>, terminal: Terminal): Promise<number> {
  const started = performance.now();
  const { flags } = line;
  const { cwd } = terminal;
  const say = (text: string): void => void terminal.stderr.write(`${printable(text)}\n`);
  const maxWarnings = validate(flags);
  const onDisk = { ...projectOptions(line, terminal), onSkip: (reason: string) => say(`note: ${reason}`) };
  const settings = flags.staged ? (await import('./staged.js')).asStaged(onDisk) : onDisk;
  const project = await openProject(settings, rules);
  const baselines = openBaselines(project, flags, cwd);

  const { lint: lintAll, reused } = await startLinting(project, settings, flags, terminal, !baselines.isEmpty);
  const lint = (subject: Project): LintResult => baselines.hideKnown(lintAll(subject));
  const requireSources = (result: LintResult): void => {
    const [notice] = flags['require-sources'] ? fetchNotices(result) : [];
    if (notice) throw new InputError(`--require-sources: ${notice}`);
  };

  let result: LintResult;
  let diff: string | undefined;
  if (flags['update-baseline']) {
    const all = lintAll(project);
    requireSources(all);
    const { recorded, left } = baselines.update(all);
    for (const [path, amount] of recorded)
      say(`Recorded ${count(amount, 'finding')} in ${flags.baseline ?? relativePath(cwd, path)}.`);
    result = { ...all, findings: left };
  } else if (flags.fix || flags.diff) {
    const { diffFor, previewFixes, writeFixes } = await import('./fixes.js');
    const options = { allowsUnsafe: flags['unsafe-fixes'], lint };
    if (flags.diff) ({ result, diff } = previewFixes(project, options, cwd, say));
    else result = writeFixes(project, options, cwd, say, flags.staged);
    if (diff && flags.output === undefined) diff = diffFor(terminal, diff);
  } else {
    if (flags['unsafe-fixes']) say('warning: --unsafe-fixes does nothing without --fix or --diff');
    result = lint(project);
  }

  for (const notice of [...constraintNotices(project), ...strayNotices(result, cwd), ...limitNotices(result, cwd)])
    say(`warning: ${notice}`);
  if (result.files.length === 0)
    throw new InputError('nothing to check: every file is ignored, or belongs to no crate');

  const errors = result.findings.filter(finding => finding.severity === 'error');
  const hasColour = flags.output === undefined && usesColour(terminal);
  const shown = flags.quiet ? { ...result, findings: errors } : result;
  const text =
    diff ??
    (await FORMATS[flags.format]())({
      ...shown,
      project,
      cwd,
      root: checkoutOf(terminal),
      hasColour,
      isQuiet: flags.quiet,
      showsAll: flags['show-all'],
    });
  if (flags.output === undefined) terminal.stdout.write(text);
  else writeReport(resolve(cwd, flags.output), text);

  requireSources(result);
  for (const notice of flags.quiet ? [] : [...baselineNotices(result), ...fetchNotices(result)]) say(`note: ${notice}`);
  for (const notice of flags.stats ? result.routineLimits : []) say(`note: ${notice}`);
  if (flags.stats)
    terminal.stderr.write(
      statistics(result, { packages: project.members.length, reused, milliseconds: performance.now() - started }),
    );
  const warnings = result.findings.length - errors.length;
  if (warnings > maxWarnings) say(`error: ${count(warnings, 'warning')}, and --max-warnings allows ${maxWarnings}`);
  return errors.length > 0 || warnings > maxWarnings ? 1 : 0;
}

/** Refuses flags that contradict each other, and returns the number of warnings allowed. */
function validate(flags: Flags): number {
  if (flags['update-baseline'] && (flags.fix || flags.diff))
    throw new InputError('--update-baseline cannot be combined with --fix or --diff');
  if (flags['update-baseline'] && flags.staged)
    throw new InputError('--update-baseline cannot be combined with --staged: it would overwrite what is not staged');
  if (flags.diff && flags.format !== 'pretty')
    throw new InputError('--diff prints a diff, so it cannot be combined with --format');
  const limit = flags['max-warnings'];
  if (limit === undefined || limit === '-1') return Infinity;
  if (!/^\d+$/.test(limit)) throw new InputError(`--max-warnings takes a whole number, not \`${limit}\``);
  return Number(limit);
}

function openBaselines(project: Project, flags: Flags, cwd: string): Baselines {
  const path = flags.baseline === undefined ? undefined : resolve(cwd, flags.baseline);
  const baselines = new Baselines(project, { path, mayBeAbsent: flags['update-baseline'] });
  if (flags['update-baseline'] && baselines.isEmpty)
    throw new InputError('--update-baseline needs --baseline FILE, or `baseline` in the configuration');
  return baselines;
}

/** A job may run in a subfolder, but its service counts paths from the top. */
function checkoutOf({ cwd, env }: Terminal): string {
  return [env.GITHUB_WORKSPACE, env.CI_PROJECT_DIR].find(directory => directory && isWithin(cwd, directory)) ?? cwd;
}

function writeReport(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${(error as Error).message}`);
  }
}
