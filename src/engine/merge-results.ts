/** Puts the results of a project's packages together. It reads no file and needs no analysis. */
import { distinct } from '../base/groups.js';
import { memoize } from '../base/memoize.js';
import type { LimitNote } from '../resolve/faults/limit-notes.js';
import { comparePlaces, type Finding } from './finding.js';
import { Collector, findingKey, type CallCounts, type PackageResult } from './lint-package.js';
import type { Project } from './project.js';
import { Suppressions, unusedSuppression } from './silencing/suppressions.js';

export interface LintResult {
  /** By file, then by place. */
  readonly findings: readonly Finding[];
  /** What the focused preset has kept out of `findings`. */
  readonly heldBack: readonly Finding[];
  /** How many findings a baseline has hidden, and how many of its entries hide nothing any more. */
  readonly baseline?: { readonly hidden: number; readonly stale: number };
  /** The files reported on, sorted. */
  readonly files: readonly string[];
  /** The files and manifests of the selected packages, less the ignored ones. No fix reaches outside them. */
  readonly ownFiles: ReadonlySet<string>;
  /** Files that were asked for by name, and that no target loads. */
  readonly strayFiles: readonly string[];
  readonly missingDependencies: readonly string[];
  readonly fetchCommands: readonly string[];
  readonly limitNotes: readonly LimitNote[];
  /** The limits that ordinary crates reach, and that these have. */
  readonly routineLimits: readonly string[];
  readonly calls: CallCounts;
}

/** `results[i]` is that of `project.members[i]`. */
export function mergeResults(project: Project, results: readonly PackageResult[]): LintResult {
  const keyOf = ({ rule, span }: Finding): string => findingKey(rule, span);
  const findings = distinct(
    [...results.flatMap(result => result.findings), ...unusedComments(project, results)],
    keyOf,
  );
  const heldBack = distinct([...findings, ...results.flatMap(result => result.heldBack)], keyOf).slice(findings.length);

  const files = new Set([...results.flatMap(result => result.files), ...findings.map(({ span }) => span.file.path)]);
  const total = (status: keyof CallCounts): number => results.reduce((sum, { calls }) => sum + calls[status], 0);
  return {
    findings: findings.sort(comparePlaces),
    heldBack,
    files: [...files].sort(),
    ownFiles: new Set(results.flatMap(result => result.ownFiles)),
    strayFiles: project.members.flatMap(member =>
      [...(member.files ?? [])].filter(path => !files.has(path) && !member.config.ignores(path)),
    ),
    missingDependencies: [...new Set(results.flatMap(result => result.missingDependencies))].sort(),
    fetchCommands: [...new Set(results.flatMap(result => result.fetchCommands))].sort(),
    limitNotes: results.flatMap(result => result.limitNotes),
    routineLimits: [...new Set(results.flatMap(result => result.routineLimits))].sort(),
    calls: { resolved: total('resolved'), unresolved: total('unresolved'), unknown: total('unknown') },
  };
}

/** The findings of `unused-suppression`. A file that several packages load is judged by the settings of the last. */
function unusedComments({ members, rules, configuration }: Project, results: readonly PackageResult[]): Finding[] {
  const suppressions = new Map<string, Suppressions>();
  for (const { rule, span } of results.flatMap(result => result.silenced))
    memoize(suppressions, span.file.path, () => new Suppressions(span.file)).silences(rule, span);

  const commented = new Map(
    results.flatMap((result, index) => result.commentedFiles.map(file => [file.path, { file, index }] as const)),
  );
  const names = rules.map(rule => rule.name);
  return [...commented.values()].flatMap(({ file, index }) => {
    const member = members[index];
    const collector = new Collector(member, {}, suppressions);
    // Under cargo's flags, a comment may be there for another configuration.
    const hasRun = (name: string): boolean =>
      !configuration && member.config.settingOf(rules[names.indexOf(name)], file.path) !== 'off';
    collector
      .suppressionsIn(file)
      .reportUnused(names, hasRun, (problem, message) => collector.add(unusedSuppression, problem, message));
    return collector.finish().findings;
  });
}
