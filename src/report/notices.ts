import { relativePath } from '../base/relative-path.js';
import { lineOf } from '../base/source-file.js';
import { isBrokenBy } from '../cfg/constraints.js';
import { FeatureGraph } from '../cfg/features.js';
import type { LintResult } from '../engine/lint.js';
import type { Project } from '../engine/project.js';
import { count } from './text.js';

const MAX_LISTED = 5;

export function strayNotices({ strayFiles }: LintResult, cwd: string): string[] {
  return strayFiles.map(
    path => `${relativePath(cwd, path)} belongs to no crate: no target of its package loads it, so it was not checked`,
  );
}

export function limitNotices({ limitNotes }: LintResult, cwd: string): string[] {
  const notices = limitNotes.map(
    ({ span, limit }) =>
      `${relativePath(cwd, span.file.path)}:${lineOf(span)}: this code, and any like it, was not checked: ${limit}`,
  );
  return [...new Set(notices)];
}

/** Where cargo's flags name a build that a constraint forbids, the check of the package is silent for that reason alone. */
export function constraintNotices({ members, configuration }: Project): string[] {
  if (!configuration) return [];
  const { features, allFeatures, noDefaultFeatures } = configuration;
  return members.flatMap(({ package: owner, config }) => {
    const named = features.map(name => (name.startsWith(`${owner.name}/`) ? name.slice(owner.name.length + 1) : name));
    const enabled = new FeatureGraph(owner).closure(
      allFeatures ? owner.features.keys() : [...named, ...(noDefaultFeatures ? [] : ['default'])],
    );
    const broken = config.constraintsOf(owner).find(constraint => isBrokenBy(enabled, constraint));
    if (!broken) return [];
    return `these flags break the constraint \`${broken.kind}\` on ${broken.features.join(', ')}, so that build of \`${owner.name}\` was not checked`;
  });
}

export function baselineNotices({ baseline }: LintResult): string[] {
  if (!baseline) return [];
  const { hidden, stale } = baseline;
  const way = stale > 0 ? ': --update-baseline drops what is stale' : '';
  return [
    `the baseline hid ${count(hidden, 'finding')}, and has ${count(stale, 'stale entry', 'stale entries')}${way}`,
  ];
}

/** One line, however many are missing. */
export function fetchNotices({
  missingDependencies,
  fetchCommands,
}: Pick<LintResult, 'missingDependencies' | 'fetchCommands'>): string[] {
  if (missingDependencies.length === 0) return [];
  const commands = listOf(fetchCommands.map(command => `\`${command}\``));
  const advice =
    commands === ''
      ? 'Its folder is gone, its manifest cannot be read, or what needs it is no member of its workspace.'
      : `Run ${commands}.`;
  return [
    `no source for ${listOf(missingDependencies)}, so calls that may come from there were not checked. ${advice}`,
  ];
}

function listOf(entries: readonly string[]): string {
  const more = entries.length - MAX_LISTED;
  return entries.slice(0, MAX_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
