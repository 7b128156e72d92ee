/**
 * `npm run test:migrate -- [--to imports|path|macro-v|pub] [--against path] [--all-targets] [--no-build]
 * [--light CRATE]... [CRATE...]`
 *
 * Migrates each corpus crate, or any release given as `name@version`. Fails if a second run would change it; if it
 * breaks or gains a warning with default, no or all features, or in its docs, wherever it built before; or if a file
 * that rustfmt accepted no longer is. A `--light` crate is built with its default features only.
 * `--against` also counts the calls that another goal rewrites. `--to pub` must
 * satisfy `--model path`, and is turned back with `--to path` before it is built.
 */
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { diffLines } from 'diff';
import { lint, planMigration, type MigrationOptions, type MigrationPlan } from '../../src/index.js';
import { FEATURE_SETS } from './builds.js';
import { corpusCrates, isNamedBy, type CorpusCrate } from './crates.js';
import { judgeBuilds, judgeDocs, judgeFormatting, type Verdict } from './migration-checks.js';
import { release } from './releases.js';
import { fail } from './verdicts.js';

type Overlay = Record<string, string>;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    to: { type: 'string', default: 'imports' },
    against: { type: 'string' },
    'all-targets': { type: 'boolean', default: false },
    light: { type: 'string', multiple: true, default: [] },
    'no-build': { type: 'boolean' },
  },
});
const to = options.to as MigrationOptions['to'];
const against = options.against as MigrationOptions['to'];
const totals = { changed: 0, builds: 0, docs: 0, files: 0, legacy: 0, freed: 0, calls: 0, otherCalls: 0 };
const reasons = new Map<string, string[]>();
const named = positionals.flatMap(name => (name.includes('@') ? release(name) : corpusCrates([name])));

for (const crate of named.length > 0 ? named : corpusCrates()) {
  const cwd = crate.directory;
  const plan = await planMigration({ cwd, to });
  const { attributes, changes, leftovers } = plan;
  let overlay = overlayOf(plan);
  if (changes.length > 0 && (await planMigration({ cwd, to, overlay })).changes.length > 0)
    fail(`${crate.id}: a second run changes it again`);
  if (to === 'pub') {
    const errors = await errorsUnderPathModel(cwd, overlay);
    if (errors > 0 && leftovers.length === 0) fail(`${crate.id}: ${errors} errors under --model path`);
    overlay = { ...overlay, ...overlayOf(await planMigration({ cwd, to: 'path', overlay })) };
  }
  const edition = /^edition = "(\d+)"/m.exec(readFileSync(join(cwd, 'Cargo.toml'), 'utf8'))?.[1] ?? '2015';
  const size = sizeOf(plan);
  const other = against && sizeOf(await planMigration({ cwd, to: against }));
  totals.calls += size.calls;
  totals.otherCalls += other?.calls ?? 0;
  if (changes.length > 0) totals.changed++;
  if (edition !== '2015' && attributes.before > 0) totals.legacy++;
  if (edition !== '2015' && attributes.before > 0 && attributes.after === 0) totals.freed++;
  for (const reason of new Set(leftovers.map(leftover => leftover.reason)))
    reasons.set(reason, [...(reasons.get(reason) ?? []), crate.id]);
  console.log(
    `${crate.id}: attributes ${attributes.before} -> ${attributes.after}, ${size.text}` +
      (other ? ` (--to ${against}: ${other.text})` : ''),
  );
  if (changes.length > 0) judge(crate, overlay, edition);
}
console.log(
  `${totals.changed} crates changed; judged ${totals.builds} builds, ${totals.docs} docs, ${totals.files} formatted files`,
);
console.log(`Edition 2018 and later: ${totals.freed} of ${totals.legacy} crates with legacy attributes end with none`);
console.log(`${totals.calls} calls rewritten${against ? `, and ${totals.otherCalls} under --to ${against}` : ''}`);
for (const [reason, crates] of reasons) console.log(`Left for ${reason}: ${crates.join(', ')}`);

function overlayOf({ changes }: MigrationPlan): Overlay {
  return Object.fromEntries(changes.map(({ filePath, output }) => [filePath, output]));
}

async function errorsUnderPathModel(cwd: string, overlay: Overlay): Promise<number> {
  const { results } = await lint({ cwd, overlay, model: 'path' });
  const rules = /^(legacy-syntax|duplicate-macro|macro-not-in-scope|private-macro)$/;
  return results.flatMap(({ messages }) => messages).filter(({ ruleId }) => rules.test(ruleId ?? '')).length;
}

/** A call is rewritten when its file has one fewer of that spelling: `kib!(`, or `Size` in a `derive`. */
function sizeOf({ changes }: MigrationPlan): { calls: number; text: string } {
  const spellings = (text: string): string[] => [
    ...(text.match(/[$\w:#]+(?=!\s*[([{])/g) ?? []),
    ...(text.match(/(?<=\bderive\()[^)]*/g) ?? []).flatMap(list => list.match(/[\w:]+/g) ?? []),
  ];
  let [calls, added, removed] = [0, 0, 0];
  for (const { filePath, output } of changes) {
    const before = readFileSync(filePath, 'utf8');
    const left = new Map<string, number>();
    for (const spelling of spellings(before)) left.set(spelling, (left.get(spelling) ?? 0) + 1);
    for (const spelling of spellings(output)) left.set(spelling, (left.get(spelling) ?? 0) - 1);
    for (const count of left.values()) calls += Math.max(count, 0);
    for (const hunk of diffLines(before, output)) {
      if (hunk.added) added += hunk.count;
      if (hunk.removed) removed += hunk.count;
    }
  }
  return { calls, text: `${changes.length} files, +${added} -${removed} lines, ${calls} calls rewritten` };
}

function judge(crate: CorpusCrate, overlay: Overlay, edition: string): void {
  const texts = Object.entries(overlay)
    .map(([path, text]) => [relative(crate.directory, path), text] as const)
    .sort();
  const tally = (total: 'builds' | 'docs' | 'files', { judged, faults }: Verdict): void => {
    totals[total] += judged;
    if (faults.length > 0) fail([`${crate.id}: ${faults.length} faults`, ...faults.slice(0, 8)].join('\n  '));
  };
  tally('files', judgeFormatting(crate, texts, edition));
  if (options['no-build']) return;
  const featureSets = isNamedBy(crate, options.light) ? [FEATURE_SETS.default] : Object.values(FEATURE_SETS);
  tally('builds', judgeBuilds(crate, texts, featureSets, options['all-targets']));
  if (!options['all-targets']) tally('docs', judgeDocs(crate, texts, featureSets));
}
