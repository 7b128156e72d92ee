/** Findings the way rustc prints them: the message, the source, the related places, the way out. */
import picocolors from 'picocolors';
import { lineOf, type Span } from '../../base/source-file.js';
import { applicableFix, type Finding } from '../../engine/finding.js';
import { excerpt } from '../excerpt.js';
import { count, levelOf, placeOf, printable } from '../text.js';
import type { Report } from './index.js';

export function pretty(report: Report): string {
  if (report.findings.length === 0 && report.isQuiet) return '';
  return [...report.findings.map(finding => renderFinding(finding, report)), summary(report)].join('\n');
}

export function renderFinding(finding: Finding, { cwd, hasColour, ownFiles }: Report): string {
  const { bold, blue, cyan, red, yellow } = picocolors.createColors(hasColour);
  const tint = finding.severity === 'error' ? red : yellow;
  const frame = (text: string): string => bold(blue(text));
  const width = String(Math.max(lineOf(finding.span), ...finding.related.map(({ span }) => lineOf(span)))).length;
  const margin = ' '.repeat(width);
  const place = (arrow: string, span: Span): string[] => [
    `${margin}${frame(arrow)} ${printable(placeOf(span, cwd))}`,
    frame(`${margin} |`),
  ];
  const source = (span: Span, mark: string, paint: (text: string) => string, label = ''): string[] => {
    const { text, indent, length } = excerpt(span);
    const underline = `${mark.repeat(length)} ${printable(label)}`.trimEnd();
    return [
      `${frame(`${String(lineOf(span)).padStart(width)} |`)} ${text}`.trimEnd(),
      `${frame(`${margin} |`)} ${' '.repeat(indent)}${bold(paint(underline))}`,
    ];
  };
  const footer = (kind: string, text: string): string =>
    `${margin} ${frame('=')} ${bold(cyan(kind))}: ${printable(text)}`;

  const fix = applicableFix(finding, ownFiles);
  const footers = [
    ...(finding.help === undefined ? [] : [footer('help', finding.help)]),
    ...(fix ? [footer(fix.safety === 'safe' ? 'fix' : 'unsafe fix', fix.title)] : []),
  ];
  return [
    bold(tint(`${levelOf(finding.severity)}[${finding.rule}]`)) + bold(`: ${printable(finding.message)}`),
    ...place('-->', finding.span),
    ...source(finding.span, '^', tint),
    ...finding.related.flatMap(({ span, label }) => [
      frame(`${margin} |`),
      ...place(':::', span),
      ...source(span, '-', blue, label),
    ]),
    ...(footers.length > 0 ? [frame(`${margin} |`), ...footers] : []),
    '',
  ].join('\n');
}

function summary({ findings, files, ownFiles }: Report): string {
  const checked = count(files.length, 'file');
  if (findings.length === 0) return `No findings in ${checked}.\n`;
  const errors = findings.filter(finding => finding.severity === 'error').length;
  const fixable = (safety: string): number =>
    findings.filter(finding => applicableFix(finding, ownFiles)?.safety === safety).length;
  const offers = [
    ...(fixable('safe') > 0 ? [`${fixable('safe')} with \`--fix\``] : []),
    ...(fixable('unsafe') > 0 ? [`${fixable('unsafe')} with \`--fix --unsafe-fixes\``] : []),
  ];
  return (
    `${count(errors, 'error')} and ${count(findings.length - errors, 'warning')} in ${checked}.` +
    `${offers.length > 0 ? ` Fixable: ${offers.join(', ')}.` : ''}\n` +
    `For more about a rule, run \`macroscope explain ${findings[0].rule}\`.\n`
  );
}
