/** One finding the way rustc prints it: the message, the source, the related places, the way out. */
import picocolors from 'picocolors';
import { lineOf, type Span } from '../base/source-file.js';
import { applicableFix, type Finding } from '../engine/finding.js';
import { listOfPlaces, otherPlaces, type Cause } from './causes.js';
import { excerpt } from './excerpt.js';
import type { Report } from './formats/index.js';
import { count, levelOf, placeOf, printable } from './text.js';

type Style = Pick<Report, 'cwd' | 'hasColour' | 'ownFiles'>;

/** `others` are the findings of the same cause. */
export function renderFinding(
  finding: Finding,
  { cwd, hasColour, ownFiles }: Style,
  others: readonly Finding[] = [],
): string {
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
    ...(others.length > 0 ? [footer('same cause', otherPlaces(others, cwd))] : []),
    ...(finding.help === undefined ? [] : [footer('help', finding.help)]),
    ...(fix ? [footer(fix.safety === 'safe' ? 'fix' : 'unsafe fix', fix.title)] : []),
  ];
  return [
    heading(finding, hasColour),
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

/** In two lines, without its source. */
export function renderBriefly(finding: Finding, { cwd, hasColour }: Style, others: readonly Finding[]): string {
  const { bold, blue } = picocolors.createColors(hasColour);
  const more = others.length > 0 ? `, and ${count(others.length, 'more place')}` : '';
  return `${heading(finding, hasColour)}\n  ${bold(blue('-->'))} ${printable(placeOf(finding.span, cwd))}${more}\n`;
}

/** For causes like those just shown: of one rule, in one package. */
export function renderMore(causes: readonly Cause[], { cwd }: Style): string {
  const firsts = causes.map(({ first }) => first);
  const [{ rule, package: name }] = firsts;
  return `${printable(`  ... and ${count(causes.length, 'more cause')} of ${rule} in ${name}, at ${listOfPlaces(firsts, cwd)}`)}\n`;
}

function heading({ severity, rule, message }: Finding, hasColour: boolean): string {
  const { bold, red, yellow } = picocolors.createColors(hasColour);
  return bold((severity === 'error' ? red : yellow)(`${levelOf(severity)}[${rule}]`)) + bold(`: ${printable(message)}`);
}
