import { fullMessage } from '../../engine/finding.js';
import { levelOf, placeOf, printable } from '../text.js';
import type { Report } from './index.js';

/** One line for each finding, as `cargo check --message-format short` has it. */
export function short({ findings, cwd }: Report): string {
  return findings
    .map(
      finding =>
        `${placeOf(finding.span, cwd)}: ${levelOf(finding.severity)}[${finding.rule}]: ${fullMessage(finding)}`,
    )
    .map(line => `${printable(line)}\n`)
    .join('');
}
