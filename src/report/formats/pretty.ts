/** For people: each cause once, the costliest first, on as few screens as will do. */
import { groupBy } from '../../base/groups.js';
import { applicableFix, FEW_FINDINGS, type Finding, type HeldBackReason } from '../../engine/finding.js';
import { byCause, byCost, type Cause } from '../causes.js';
import { renderBriefly, renderFinding, renderMore } from '../finding-text.js';
import { count, placeOf, printable } from '../text.js';
import type { Report } from './index.js';

/** A report that fits on one screen is not shortened. In a longer one, only the start shows source. */
const SCREEN_LINES = 50;
const DETAILED_LINES = 75;
const SUMMARY_LINES = 10;
/** With the blank line that may follow. */
const BRIEF_LINES = 3;

type Selector = (finding: Finding) => boolean;

/** Steps that shorten a report, each taken only if it is still longer than `above`. They sum up a run of like causes. */
const FOLDS: readonly { readonly above: number; readonly folds: Selector }[] = [
  {
    above: 2 * SCREEN_LINES - SUMMARY_LINES,
    folds: ({ cost, severity }) => severity === 'warn' || cost === 'tests' || cost === 'upkeep',
  },
  { above: 3 * SCREEN_LINES - SUMMARY_LINES, folds: () => true },
];
/** A run of like causes keeps its place only if it is short. Of a longer one, the first two do. */
const SHORT_RUN = 3;
const NAMED_PER_KIND = 2;

const HELD_BACK: Readonly<Record<HeldBackReason, string>> = {
  'internal-macro': 'in exported macros that no documentation offers',
  'internal-feature': 'in builds that switch on a `_` feature by itself',
  'rare-test-build': 'in tests and examples, with neither the default features nor all',
};

export function pretty(report: Report): string {
  const { findings, isQuiet, showsAll } = report;
  if (findings.length === 0 && isQuiet) return '';
  const causes = byCause(findings);
  const whole = showsAll
    ? byCost(findings).map(finding => renderFinding(finding, report))
    : causes.map(({ first, others }) => renderFinding(first, report, others));
  const isShortened = !showsAll && linesIn(whole) > SCREEN_LINES;
  const isComplete = showsAll || (!isShortened && causes.length === findings.length);
  return [...(isShortened ? shortened(causes, report) : whole), summary(causes, isComplete, report)].join('\n');
}

function shortened(causes: readonly Cause[], report: Report): string[] {
  // A run that fails shows at least one error.
  const firstError = causes.find(({ first }) => first.severity === 'error');
  const isListed = (cause: Cause): boolean => !cause.first.heldBack || cause === firstError;
  const rank = (cause: Cause): number => Number(!isUrgent(cause));
  const listed = causes.filter(isListed).sort((left, right) => rank(left) - rank(right));
  const list = (folds: Selector): string[] => listing(listed, firstError, folds, report);
  const blocks = FOLDS.reduce(
    (last, { above, folds }) => (linesIn(last) > above ? list(folds) : last),
    list(() => false),
  );
  return [
    ...blocks,
    ...summedUp(
      causes.filter(cause => !isListed(cause)),
      report,
    ),
  ];
}

/** A hundred findings about a library's rarer builds, or builds for no chip, must not bury the error in a documented macro. */
function isUrgent({ first: { severity, cost, isChoice, heldBack } }: Cause): boolean {
  return severity === 'error' && !isChoice && !heldBack && (cost === 'library' || cost === 'callers');
}

/** One rule's findings in one package are much alike, so only the first has its source, and others get on the screen. */
function listing(causes: readonly Cause[], featured: Cause | undefined, folds: Selector, report: Report): string[] {
  const blocks: string[] = [];
  let wasBrief = false;
  const add = (text: string, isBrief: boolean): void => {
    if (isBrief && wasBrief) blocks[blocks.length - 1] += text;
    else blocks.push(text);
    wasBrief = isBrief;
  };
  const kindOf = ({ first }: Cause): string =>
    [first.cost, first.severity, first.isChoice, first.rule, first.package].join();
  const postponed: Cause[] = [];
  const runs = [...groupBy(causes, kindOf).values()];
  const namedOf = (alike: readonly Cause[]): number => (alike.length > SHORT_RUN ? NAMED_PER_KIND : alike.length);
  let urgentLeft = runs.flatMap(alike => alike.slice(0, namedOf(alike))).filter(isUrgent).length;
  for (const alike of runs) {
    const named = namedOf(alike);
    for (const cause of alike.slice(0, named)) {
      if (isUrgent(cause)) urgentLeft--;
      // Source gives way to the urgent causes that could still be on the first screen.
      const reserved = urgentLeft * BRIEF_LINES;
      const room = urgentLeft > 0 && reserved < SCREEN_LINES / 2 ? SCREEN_LINES - reserved : DETAILED_LINES;
      const whole = cause === alike[0] ? renderFinding(cause.first, report, cause.others) : undefined;
      if (whole && (cause === featured || linesIn([...blocks, whole]) <= room)) add(whole, false);
      else add(renderBriefly(cause.first, report, cause.others), true);
    }
    const rest = alike.slice(named);
    if (rest.length > 0 && folds(rest[0].first)) add(renderMore(rest, report), true);
    else postponed.push(...rest);
  }
  const tail = postponed.map(({ first, others }) => renderBriefly(first, report, others)).join('');
  return tail === '' ? blocks : [...blocks, `More like those above:\n${tail}`];
}

function summedUp(causes: readonly Cause[], { cwd, project }: Report): string[] {
  if (causes.length === 0) return [];
  const lines = [...groupBy(causes, ({ first }) => first.heldBack as HeldBackReason)].map(([reason, group]) => {
    const findings = group.flatMap(({ first, others }) => [first, ...others]);
    const place = printable(placeOf(group[0].first.span, cwd));
    return `  ${tally(findings)} ${HELD_BACK[reason]} (${count(group.length, 'cause')}, the first at ${place})\n`;
  });
  const way = project.members.some(({ config }) => config.isWritten)
    ? 'To hold them back, set `preset = "focused"` in the configuration.'
    : 'To hold them back, run `macroscope --init`.';
  return [`Also found, and less likely to matter:\n${lines.join('')}${way}\n`];
}

function summary(causes: readonly Cause[], isComplete: boolean, report: Report): string {
  const { findings, heldBack, files, ownFiles } = report;
  const checked = count(files.length, 'file');
  const held =
    heldBack.length > 0
      ? [
          `The focused preset held back ${count(heldBack.length, 'finding')}; \`--preset recommended\` shows ${heldBack.length > 1 ? 'them' : 'it'}.`,
        ]
      : [];
  if (findings.length === 0) return [`No findings in ${checked}.`, ...held, ''].join('\n');
  const errors = findings.filter(finding => finding.severity === 'error').length;
  const countsCauses = !report.showsAll && findings.length > FEW_FINDINGS && causes.length < findings.length;
  const counted = countsCauses ? causes.map(({ first }) => first) : findings;
  const offers = Object.entries({ safe: '--fix', unsafe: '--fix --unsafe-fixes' }).flatMap(([safety, flags]) => {
    const fixable = counted.filter(finding => applicableFix(finding, ownFiles)?.safety === safety).length;
    return fixable === 0 ? [] : `${countsCauses ? count(fixable, 'cause') : fixable} with \`${flags}\``;
  });
  return [
    `${count(errors, 'error')} and ${count(findings.length - errors, 'warning')} in ${checked}` +
      `${causes.length < findings.length ? `, from ${count(causes.length, 'cause')}` : ''}.` +
      `${offers.length > 0 ? ` Fixable: ${offers.join(', ')}.` : ''}`,
    ...held,
    ...(isComplete ? [] : ['For every place in full, add `--show-all`.']),
    `For more about a rule, run \`macroscope explain ${causes[0].first.rule}\`.`,
    '',
  ].join('\n');
}

function tally(findings: readonly Finding[]): string {
  const errors = findings.filter(finding => finding.severity === 'error').length;
  const warnings = findings.length - errors;
  return [...(errors > 0 ? [count(errors, 'error')] : []), ...(warnings > 0 ? [count(warnings, 'warning')] : [])].join(
    ' and ',
  );
}

/** With the blank line after each block. */
function linesIn(blocks: readonly string[]): number {
  return blocks.reduce((sum, block) => sum + block.split('\n').length, 0);
}
