import type { LintOptions } from '../../engine/lint.js';
import { printable } from '../../report/text.js';
import type { Terminal } from '../terminal.js';

/** A run shorter than this shows nothing. */
const DELAY_MS = 500;
const ERASE_LINE = '\r\x1b[K';

/** Shows which package a long run has reached, on a terminal only. */
export function showProgress(
  { stderr, env }: Terminal,
  total: number,
): { onPackage: LintOptions['onPackage']; erase: () => void } {
  const started = performance.now();
  let isShown = false;
  return {
    onPackage(member, index) {
      if (!stderr.isTTY || env.TERM === 'dumb' || performance.now() - started < DELAY_MS) return;
      isShown = true;
      const text = `Checking ${index + 1}/${total} ${printable(member.package.name)}`;
      stderr.write(ERASE_LINE + text.slice(0, (stderr.columns || Infinity) - 1));
    },
    erase() {
      if (isShown) stderr.write(ERASE_LINE);
      isShown = false;
    },
  };
}
