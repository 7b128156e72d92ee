import { createHash } from 'node:crypto';
import type { Finding } from '../../engine/finding.js';
import { identityOf, keyOf } from '../../engine/silencing/identity.js';

/** One for each finding, all different. Services track findings by these, so the recipe must not change. */
export function fingerprints(findings: readonly Finding[], root: string): string[] {
  const occurrences = new Map<string, number>();
  return findings.map(finding => {
    const key = keyOf(identityOf(finding, root));
    const occurrence = (occurrences.get(key) ?? 0) + 1;
    occurrences.set(key, occurrence);
    return createHash('sha256').update(`${key}${occurrence}`).digest('hex').slice(0, 32);
  });
}
