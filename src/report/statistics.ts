import type { LintResult } from '../engine/lint.js';
import { count } from './text.js';

/** The table of `--stats`. */
export function statistics(
  { files, calls, findings }: LintResult,
  { packages, reused, milliseconds }: { packages: number; reused: number; milliseconds: number },
): string {
  const total = calls.resolved + calls.unresolved + calls.unknown;
  const byRule = new Map<string, number>();
  for (const { rule } of findings) byRule.set(rule, (byRule.get(rule) ?? 0) + 1);
  const rows = [
    ['packages', packages],
    ['files', files.length],
    ['calls', total],
    ['  resolved', calls.resolved],
    ['  unresolved', calls.unresolved],
    ['  unknown', `${calls.unknown} (${((100 * calls.unknown) / (total || 1)).toFixed(1)}%)`],
    ['findings', findings.length],
    ...[...byRule].sort((left, right) => right[1] - left[1]).map(([rule, amount]) => [`  ${rule}`, amount] as const),
    ['time', `${Math.round(milliseconds)} ms${reused > 0 ? ` (${count(reused, 'package')} from the cache)` : ''}`],
  ] as const;
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, value]) => `${label.padEnd(width)}  ${value}\n`).join('');
}
