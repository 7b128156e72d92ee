/** Findings by cause, in the order in which a maintainer would want them. */
import { groupBy } from '../base/groups.js';
import { relativePath } from '../base/relative-path.js';
import { lineOf } from '../base/source-file.js';
import { compareCosts, type Finding } from '../engine/finding.js';
import { count } from './text.js';

const MAX_FILES = 3;
const MAX_LINES = 4;

export interface Cause {
  /** The finding that stands for it: the costliest, and of those the first. */
  readonly first: Finding;
  readonly others: readonly Finding[];
}

/** `findings` are in the order of their places, which settles ties. */
export function byCause(findings: readonly Finding[]): Cause[] {
  const ranked = byCost(findings);
  const groups = groupBy(ranked, finding => finding.cause);
  // An error is what fails the run, so it never hides behind a costlier warning.
  const isApart = ({ cause, severity }: Finding): boolean =>
    severity !== 'warn' && groups.get(cause)?.[0].severity === 'warn';
  const shown = groupBy(ranked, finding => `${isApart(finding)} ${finding.cause}`);
  return [...shown.values()].map(([first, ...others]) => ({ first, others }));
}

export function byCost(findings: readonly Finding[]): Finding[] {
  return findings.toSorted(compareCosts);
}

/** `4 more places, at src/a.rs:3, 8, 21; src/b.rs:5` */
export function otherPlaces(others: readonly Finding[], cwd: string): string {
  return `${count(others.length, 'more place')}, at ${listOfPlaces(others, cwd)}`;
}

export function listOfPlaces(findings: readonly Finding[], cwd: string): string {
  const files = [...groupBy(findings, ({ span }) => span.file.path)];
  const listed = files.slice(0, MAX_FILES).map(([path, inFile]) => {
    const lines = [...new Set(inFile.map(({ span }) => lineOf(span)))].sort((first, second) => first - second);
    return `${relativePath(cwd, path)}:${lines.slice(0, MAX_LINES).join(', ')}${lines.length > MAX_LINES ? ', ...' : ''}`;
  });
  const rest = files.length > MAX_FILES ? ` and in ${count(files.length - MAX_FILES, 'other file')}` : '';
  return listed.join('; ') + rest;
}
