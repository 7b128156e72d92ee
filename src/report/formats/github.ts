/** GitHub Actions workflow commands, one line for each finding, which become annotations. */
import { relativePath } from '../../base/relative-path.js';
import { fullMessage, type Finding } from '../../engine/finding.js';
import { byCause, otherPlaces } from '../causes.js';
import { rangeOf } from '../results.js';
import { levelOf, placeOf, printable } from '../text.js';
import type { Report } from './index.js';

/** GitHub shows only the first ten errors and ten warnings of a step, so each cause comes once before any comes again. */
export function github({ findings, root }: Report): string {
  const causes = byCause(findings);
  return [
    ...causes.map(({ first, others }) =>
      annotation(first, root, others.length > 0 ? [`The same cause: ${otherPlaces(others, root)}.`] : []),
    ),
    ...causes.flatMap(({ others }) => others.map(finding => annotation(finding, root, []))),
  ].join('');
}

function annotation(finding: Finding, root: string, notes: readonly string[]): string {
  const { line, column, endLine, endColumn } = rangeOf(finding.span);
  const properties = {
    file: relativePath(root, finding.span.file.path),
    line,
    endLine,
    // GitHub takes columns only within one line.
    ...(line === endLine && { col: column, endColumn }),
    title: `macroscope (${finding.rule})`,
  };
  const list = Object.entries(properties).map(([name, value]) => `${name}=${escaped(String(value), /[%:,\r\n]/g)}`);
  // The log shows only the message, so it repeats the place.
  const lines = [
    `${placeOf(finding.span, root)}: ${fullMessage(finding)}`,
    ...finding.related.map(({ span, label }) => `${placeOf(span, root)}: ${label}`),
    ...notes,
  ];
  return `::${levelOf(finding.severity)} ${list.join(',')}::${lines.map(text => escaped(printable(text), /%/g)).join('%0A')}\n`;
}

function escaped(text: string, reserved: RegExp): string {
  return printable(text.replace(reserved, encodeURIComponent));
}
