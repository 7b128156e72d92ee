import { relativePath } from '../../base/relative-path.js';
import { fullMessage } from '../../engine/finding.js';
import { rangeOf } from '../results.js';
import { printableJson } from '../text.js';
import { fingerprints } from './fingerprints.js';
import type { Report } from './index.js';

/** A GitLab Code Quality report. */
export function gitlab({ findings, root }: Report): string {
  const prints = fingerprints(findings, root);
  const issues = findings.map((finding, index) => {
    const { line, endLine } = rangeOf(finding.span);
    return {
      description: fullMessage(finding),
      check_name: finding.rule,
      fingerprint: prints[index],
      severity: finding.severity === 'error' ? 'major' : 'minor',
      location: { path: relativePath(root, finding.span.file.path), lines: { begin: line, end: endLine } },
    };
  });
  return `${printableJson(issues, 2)}\n`;
}
