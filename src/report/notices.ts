import { relativePath } from '../base/relative-path.js';
import { lineOf } from '../base/source-file.js';
import { isBrokenBy } from '../cfg/constraints.js';
import { FeatureGraph } from '../cfg/features.js';
import type { LintResult } from '../engine/lint.js';
import type { Project } from '../engine/project.js';
import { count } from './text.js';

const MAX_NAMED_DEPENDENCIES = 5;

export function strayNotices({ strayFiles }: LintResult, cwd: string): string[] {
  return strayFiles.map(
    path => `${relativePath(cwd, path)} belongs to no crate: no target of its package loads it, so it was not checked`,
  );
}

export function limitNotices({ limitNotes }: LintResult, cwd: string): string[] {
  const notices = limitNotes.map(
    ({ span, limit }) =>
      `${relativePath(cwd, span.file.path)}:${lineOf(span)}: this call, and any like it, was not checked: ${limit}`,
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
export function fetchNotices(missing: readonly string[]): string[] {
  if (missing.length === 0) return [];
  const more = missing.length - MAX_NAMED_DEPENDENCIES;
  const list = missing.slice(0, MAX_NAMED_DEPENDENCIES).join(', ') + (more > 0 ? ` and ${more} more` : '');
  return [`no source for ${list}, so calls that may come from there were not checked. Run \`cargo fetch\`.`];
}
