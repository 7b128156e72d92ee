/**
 * Runs the rules over a project.
 *
 * Invariant: a result holds no analysis, so memory stays flat however many packages there are.
 */
import { memoize } from '../base/memoize.js';
import type { SourceFile } from '../base/source-file.js';
import type { LimitNote } from '../resolve/faults/limit-notes.js';
import type { Finding } from './finding.js';
import { areDisjoint } from './fixing/apply-edits.js';
import { createAnalyser, type Member, type Project } from './project.js';
import type { Problem, Rule } from './rules/create-rule.js';
import { runRules } from './rules/run-rules.js';
import { Suppressions, unusedSuppression } from './silencing/suppressions.js';

export interface LintResult {
  /** By file, then by place. */
  readonly findings: readonly Finding[];
  /** The files reported on, sorted. */
  readonly files: readonly string[];
  /** The files of the selected packages, less the ignored ones. No fix reaches outside them. */
  readonly ownFiles: ReadonlySet<string>;
  /** Files that were asked for by name, and that no target loads. */
  readonly strayFiles: readonly string[];
  readonly missingDependencies: readonly string[];
  readonly limitNotes: readonly LimitNote[];
  readonly calls: { readonly resolved: number; readonly unresolved: number; readonly unknown: number };
}

export interface LintOptions {
  /** Called before each package. */
  readonly onPackage?: (member: Member, index: number) => void;
  /** Reports what comments silence, too. */
  readonly ignoresComments?: boolean;
  /** Without it `calls` is all zero. */
  readonly countsCalls?: boolean;
}

export function lintProject(project: Project, options: LintOptions = {}): LintResult {
  const analyse = createAnalyser(project);
  const collector = new Collector(project, options);
  const files = new Set<string>();
  const ownFiles = new Set<string>();
  const missingDependencies = new Set<string>();
  const limitNotes: LimitNote[] = [];
  const calls = { resolved: 0, unresolved: 0, unknown: 0 };

  for (const [index, member] of project.members.entries()) {
    options.onPackage?.(member, index);
    const analysis = analyse(member);
    const rules = project.rules.filter(rule => member.config.needs(rule));
    runRules(analysis, rules, (rule, problem, message) => collector.add(member, rule, problem, message));
    for (const file of analysis.files) {
      if (!member.config.ignores(file.path)) ownFiles.add(file.path);
      if (!reportsOn(member, file.path)) continue;
      files.add(file.path);
      collector.watchComments(member, file);
    }
    limitNotes.push(...analysis.limitNotes);
    for (const name of analysis.missingDependencies) missingDependencies.add(name);
    if (!options.countsCalls) continue;
    const counted = analysis.callStatistics();
    for (const status of ['resolved', 'unresolved', 'unknown'] as const) calls[status] += counted[status];
  }

  const findings = collector.finish();
  for (const { span } of findings) files.add(span.file.path);
  const strayFiles = project.members.flatMap(member =>
    [...(member.files ?? [])].filter(path => !files.has(path) && !member.config.ignores(path)),
  );
  return {
    findings,
    files: [...files].sort(),
    ownFiles,
    strayFiles,
    missingDependencies: [...missingDependencies].sort(),
    limitNotes,
    calls,
  };
}

export function reportsOn({ files, config }: Member, path: string): boolean {
  return (files?.has(path) ?? true) && !config.ignores(path);
}

/** Turns problems into findings. Several targets or packages may load one file, so it works across all of them. */
class Collector {
  private readonly findings = new Map<string, Finding>();
  private readonly suppressions = new Map<string, Suppressions>();
  private readonly commentedFiles = new Map<string, { member: Member; file: SourceFile }>();

  constructor(
    private readonly project: Project,
    private readonly options: LintOptions,
  ) {}

  add(member: Member, rule: Rule, problem: Problem, message: string): void {
    const { span, messageId, help, related = [] } = problem;
    const key = `${rule.name} ${span.start} ${span.end} ${span.file.path}`;
    if (this.findings.has(key) || !reportsOn(member, span.file.path)) return;
    const severity = member.config.settingOf(rule, span.file.path);
    if (severity === 'off') return;
    if (!this.options.ignoresComments && this.suppressionsIn(span.file).silences(rule.name, span)) return;
    const fixes = problem.fixes?.().filter(fix => areDisjoint(fix.edits)) ?? [];
    this.findings.set(key, { rule: rule.name, severity, messageId, message, help, span, related, fixes });
  }

  watchComments(member: Member, file: SourceFile): void {
    if (Suppressions.mayBeIn(file)) this.commentedFiles.set(file.path, { member, file });
  }

  finish(): Finding[] {
    const { rules, configuration } = this.project;
    const names = rules.map(rule => rule.name);
    for (const { member, file } of this.options.ignoresComments ? [] : this.commentedFiles.values()) {
      // Under cargo's flags, a comment may be there for another configuration.
      const hasRun = (name: string): boolean =>
        !configuration && member.config.settingOf(rules[names.indexOf(name)], file.path) !== 'off';
      this.suppressionsIn(file).reportUnused(names, hasRun, (problem, message) =>
        this.add(member, unusedSuppression, problem, message),
      );
    }
    return [...this.findings.values()].sort(byPlace);
  }

  private suppressionsIn(file: SourceFile): Suppressions {
    return memoize(this.suppressions, file.path, () => new Suppressions(file));
  }
}

function byPlace({ span: left }: Finding, { span: right }: Finding): number {
  if (left.file.path === right.file.path) return left.start - right.start;
  return left.file.path < right.file.path ? -1 : 1;
}
