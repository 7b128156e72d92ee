/**
 * Runs the rules over one package.
 *
 * Invariant: a result holds only plain data, sets, maps and `SourceFile`s, so it can be stored and sent to a thread.
 */
import type { Fix } from '../base/edit.js';
import { distinct, groupBy } from '../base/groups.js';
import { memoize } from '../base/memoize.js';
import type { SourceFile, Span } from '../base/source-file.js';
import type { LimitNote } from '../resolve/faults/limit-notes.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import { assess, focusedMessage } from './causes/assessment.js';
import { withTestAdvice } from './causes/test-advice.js';
import { compareCosts, comparePlaces, FEW_FINDINGS, type Finding, type Severity } from './finding.js';
import { areDisjoint } from './fixing/apply-edits.js';
import type { Member } from './project.js';
import type { Problem, Rule } from './rules/create-rule.js';
import { runRules } from './rules/run-rules.js';
import { Suppressions } from './silencing/suppressions.js';

export interface CallCounts {
  readonly resolved: number;
  readonly unresolved: number;
  readonly unknown: number;
}

export interface PackageResult {
  /** In the order in which the rules reported them. */
  readonly findings: readonly Finding[];
  /** What the focused preset has kept out of `findings`. These have no fixes. */
  readonly heldBack: readonly Finding[];
  /** What comments have silenced. Another package may load the same file, so only all results tell which are unused. */
  readonly silenced: readonly { readonly rule: string; readonly span: Span }[];
  /** The files reported on that may hold such comments. */
  readonly commentedFiles: readonly SourceFile[];
  /** The files reported on. */
  readonly files: readonly string[];
  /** The package's files and its manifest, less the ignored ones. */
  readonly ownFiles: readonly string[];
  readonly missingDependencies: readonly string[];
  readonly fetchCommands: readonly string[];
  readonly limitNotes: readonly LimitNote[];
  readonly routineLimits: readonly string[];
  readonly calls: CallCounts;
}

/** Plain data, since they are part of what a stored result is filed under. */
export interface PackageOptions {
  /** Reports what comments silence, too. */
  readonly ignoresComments?: boolean;
  /** Without it `calls` is all zero. */
  readonly countsCalls?: boolean;
  /**
   * The findings that get their fixes, which may take longer to work out than they did. The default is all.
   * `leading` is for a report that shows each cause once: of many findings, only those that stand for a cause.
   */
  readonly repairs?: 'all' | 'leading' | 'errors' | 'none';
}

export function lintPackage(
  analysis: PackageAnalysis,
  member: Member,
  rules: readonly Rule[],
  options: PackageOptions,
): PackageResult {
  const collector = new Collector(member, options);
  const needed = rules.filter(rule => member.config.needs(rule));
  runRules(analysis, needed, (rule, problem, message) => collector.add(rule, problem, message));
  const ownFiles = analysis.files.filter(file => !member.config.ignores(file.path));
  const files = ownFiles.filter(file => reportsOn(member, file.path));
  const { manifestPath } = member.package;
  return {
    silenced: collector.silenced,
    commentedFiles: options.ignoresComments ? [] : files.filter(file => Suppressions.mayBeIn(file)),
    files: files.map(file => file.path),
    ownFiles: [...ownFiles.map(file => file.path), ...(manifestPath === undefined ? [] : [manifestPath])],
    limitNotes: analysis.limitNotes,
    routineLimits: [...analysis.session.routineLimits],
    missingDependencies: analysis.missingDependencies,
    fetchCommands: analysis.fetchCommands,
    calls: options.countsCalls ? analysis.callStatistics() : { resolved: 0, unresolved: 0, unknown: 0 },
    // Last, since weighing a problem may read packages that the check itself did not need.
    ...collector.finish(),
  };
}

export function reportsOn({ files, config }: Member, path: string): boolean {
  return (files?.has(path) ?? true) && !config.ignores(path);
}

/** Several targets or packages may load one file. Of the findings that share this key, the first stands. */
export function findingKey(rule: string, { file, start, end }: Span): string {
  return `${rule} ${start} ${end} ${file.path}`;
}

const detachedFixes = new WeakMap<Fix, Fix>();

/** An edit may carry the tokens that it was made from. Findings that share a fix still do, and it is stored once. */
function detached(fix: Fix): Fix {
  return memoize(detachedFixes, fix, () => ({ ...fix, edits: fix.edits.map(({ span, text }) => ({ span, text })) }));
}

function fixesOf(problem: Problem): Fix[] {
  return (problem.fixes?.() ?? []).filter(fix => areDisjoint(fix.edits)).map(detached);
}

type Unrepaired = Omit<Finding, 'fixes'>;

interface Reported {
  readonly rule: Rule;
  readonly severity: Severity;
  readonly problem: Problem;
  readonly message: string;
}

/** Turns a package's problems into findings. */
export class Collector {
  readonly silenced: { rule: string; span: Span }[] = [];
  private readonly reported: Reported[] = [];

  constructor(
    private readonly member: Member,
    private readonly options: PackageOptions,
    private readonly suppressions = new Map<string, Suppressions>(),
  ) {}

  add(rule: Rule, problem: Problem, message: string): void {
    const { span } = problem;
    if (!reportsOn(this.member, span.file.path)) return;
    const severity = this.member.config.settingOf(rule, span.file.path);
    const yields = problem.yieldsTo && this.member.config.settingOf(problem.yieldsTo, span.file.path) !== 'off';
    if (severity === 'off' || yields) return;
    if (!this.options.ignoresComments && this.suppressionsIn(span.file).silences(rule.name, span))
      this.silenced.push({ rule: rule.name, span });
    else this.reported.push({ rule, severity, problem, message });
  }

  finish(): Pick<PackageResult, 'findings' | 'heldBack'> {
    const { package: owner, config } = this.member;
    const problems = withTestAdvice(this.reported.map(({ problem }) => problem));
    const advised = this.reported.map((each, index) => ({ ...each, problem: problems[index] }));
    const shown: [Unrepaired, Problem][] = [];
    const heldBack: Finding[] = [];
    for (const atOnePlace of groupBy(advised, ({ rule, problem }) => findingKey(rule.name, problem.span)).values()) {
      const assessed = atOnePlace.map(each => ({ ...each, assessment: assess(owner, each.rule, each.problem) }));
      const { rule, severity, problem, message, assessment } =
        assessed.find(each => !each.assessment.heldBack) ?? assessed[0];
      const { span, messageId, help, related = [] } = problem;
      const finding = {
        rule: rule.name,
        package: owner.name,
        severity,
        messageId,
        message: config.preset === 'focused' ? focusedMessage(problem, message) : message,
        help,
        span,
        related,
        ...assessment,
      };
      if (assessment.heldBack && config.preset === 'focused') heldBack.push({ ...finding, fixes: [] });
      else shown.push([finding, problem]);
    }
    // Last, since a repair may read more of a dependency, and nothing else may depend on whether it was wanted.
    const repaired = new Set(this.toRepair(shown.map(([finding]) => finding)));
    const findings = shown.map(([finding, problem]) => ({
      ...finding,
      fixes: repaired.has(finding) ? fixesOf(problem) : [],
    }));
    return { findings, heldBack };
  }

  private toRepair(findings: readonly Unrepaired[]): readonly Unrepaired[] {
    const { repairs = 'all' } = this.options;
    if (repairs === 'none') return [];
    if (repairs === 'errors') return findings.filter(({ severity }) => severity === 'error');
    if (repairs === 'all' || findings.length <= FEW_FINDINGS) return findings;
    const ranked = findings.toSorted((left, right) => compareCosts(left, right) || comparePlaces(left, right));
    return distinct(ranked, ({ severity, cause }) => `${severity} ${cause}`);
  }

  suppressionsIn(file: SourceFile): Suppressions {
    return memoize(this.suppressions, file.path, () => new Suppressions(file));
  }
}
