/**
 * What a maintainer sees of large workspaces: with no configuration, and after `--init`.
 *
 * fixtures/worth-fixing.tsv is model-labelled. A cause with no place in it counts as not worth fixing.
 */
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { groupBy } from '../../src/base/groups.js';
import type { FileResult } from '../../src/report/result-types.js';
import { CORPUS_DIRECTORY, PROJECT_DIRECTORY } from './crates.js';
import { fail, percent } from './verdicts.js';
import { workspace, WORKSPACES } from './workspaces.js';

const SCREEN_LINES = 50;
const MAX_SCREENS = 3;
const TEST_BUILD = / --(test|example|bench|profile test)\b/;
const OUTPUT = join(CORPUS_DIRECTORY, 'first-run');

const { values, positionals } = parseArgs({ options: { from: { type: 'string' } }, allowPositionals: true });
const labels = readFileSync(join(PROJECT_DIRECTORY, 'fixtures', 'worth-fixing.tsv'), 'utf8')
  .trimEnd()
  .split('\n')
  .map(line => line.split('\t'))
  .map(([name, place, rule, label]) => ({ name, place, rule, label }));

const total = { causes: 0, worthFixing: 0 };
for (const name of positionals.length > 0 ? positionals : Object.keys(WORKSPACES)) {
  const directory = copyOf(name);
  rmSync(join(directory, 'macroscope.toml'), { force: true });
  const plain = check(directory, `${name}.plain.txt`);
  writeFileSync(join(OUTPUT, `${name}.init.txt`), run(directory, '--init'));
  const focused = check(directory, `${name}.focused.txt`);

  const own = labels.filter(label => label.name === name);
  const causes = [...groupBy(focused.findings, finding => finding.cause).values()];
  const worthFixing = causes.filter(findings =>
    findings.some(({ place, ruleId }) => own.some(label => label.place === place && label.rule === ruleId)),
  );
  total.causes += causes.length;
  total.worthFixing += worthFixing.length;

  const firstScreen = plain.lines.slice(0, SCREEN_LINES).join('\n');
  for (const { place } of own.filter(({ label }) => label === 'most useful'))
    if (!firstScreen.includes(`--> ${place}:`)) fail(`${name}: ${place} is not on the first screen`);
  if (focused.lines.length > MAX_SCREENS * SCREEN_LINES) fail(`${name}: the report has ${focused.lines.length} lines`);
  for (const { place, ruleId, message } of plain.findings) {
    const isKept = focused.findings.some(other => other.place === place && other.ruleId === ruleId);
    if (ruleId === 'cfg-gated-macro' && !TEST_BUILD.test(message) && !isKept)
      console.log(`${name}: ${place}, in a library or a binary, is no longer shown: ${message}`);
  }
  console.log(
    `${name}: ${plain.findings.length} findings on ${plain.lines.length} lines; after --init, ${causes.length} causes ` +
      `on ${focused.lines.length} lines, ${worthFixing.length} worth fixing`,
  );
}
console.log(
  `${total.worthFixing} of ${total.causes} causes are worth fixing (${percent(total.worthFixing, total.causes)}).`,
);
console.log(`The reports are in ${OUTPUT}.`);
if (2 * total.worthFixing < total.causes) fail('fewer than half of the causes are worth fixing');

/** It is kept, so that the linter's cache serves the next run. */
function copyOf(name: string): string {
  const directory = join(OUTPUT, name);
  const top = join(directory, '.git');
  if (existsSync(top)) return directory;
  cpSync(workspace(name, values.from), directory, { recursive: true, filter: path => basename(path) !== '.git' });
  mkdirSync(top);
  return directory;
}

function check(directory: string, reportName: string) {
  const report = run(directory);
  writeFileSync(join(OUTPUT, reportName), report);
  const results: FileResult[] = JSON.parse(run(directory, '--format=json'));
  const findings = results.flatMap(({ filePath, messages }) =>
    messages.map(message => ({ ...message, place: `${relative(directory, filePath)}:${message.line}` })),
  );
  return { lines: report.trimEnd().split('\n'), findings };
}

function run(cwd: string, ...flags: string[]): string {
  const command = [join(PROJECT_DIRECTORY, 'dist', 'cli.js'), '--jobs=1', ...flags];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0 && status !== 1) throw new Error(`macroscope ${flags.join(' ')} failed in ${cwd}: ${stderr}`);
  return stdout;
}
