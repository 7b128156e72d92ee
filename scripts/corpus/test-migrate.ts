/**
 * `npm run test:migrate -- [--to path|macro-v|pub] [--all-targets] [--no-build] [CRATE...]`
 *
 * Migrates each corpus crate, and fails if a second run would change it, or if it breaks or gains a warning with
 * default, no or all features, wherever it built before. `--to pub` must satisfy `--model path`, and is turned back
 * with `--to path` before it is built.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { lint, planMigration, type MigrationOptions, type MigrationPlan } from '../../src/index.js';
import { baselineBuild, passingFeatureSets } from './builds.js';
import { cached, digestOf } from './cache.js';
import { corpusCrates, withScratchCopy, type CorpusCrate } from './crates.js';
import { cargoCheck, type Diagnostic } from './run-cargo.js';
import { fail } from './verdicts.js';

type Overlay = Record<string, string>;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    to: { type: 'string', default: 'path' },
    'all-targets': { type: 'boolean' },
    'no-build': { type: 'boolean' },
  },
});
const to = options.to as MigrationOptions['to'];
const totals = { changed: 0, builds: 0, legacy: 0, freed: 0, macros: 0, moved: 0 };
const reasons = new Map<string, string[]>();

for (const crate of corpusCrates(positionals)) {
  const cwd = crate.directory;
  const started = performance.now();
  const plan = await planMigration({ cwd, to });
  const seconds = (performance.now() - started) / 1000;
  let overlay = overlayOf(plan);
  if (plan.changes.length > 0 && (await planMigration({ cwd, to, overlay })).changes.length > 0)
    fail(`${crate.id}: a second run changes it again`);
  if (to === 'pub') {
    const errors = await findings(cwd, overlay, 'path');
    if (errors > 0 && plan.leftovers.length === 0) fail(`${crate.id}: ${errors} errors under --model path`);
    overlay = { ...overlay, ...overlayOf(await planMigration({ cwd, to: 'path', overlay })) };
  }
  const isFreed = plan.attributes.after === 0 && (await findings(cwd, overlay, 'rustc')) === 0;
  count(crate, plan, isFreed);
  const { attributes, macros, changes } = plan;
  console.log(
    `${crate.id}: attributes ${attributes.before} -> ${attributes.after}, macros ${macros.before} -> ${macros.after}, ` +
      `${changes.length} files, ${seconds.toFixed(1)} s${isFreed ? '' : ', not free of textual scope'}`,
  );
  if (changes.length > 0 && !options['no-build']) build(crate, overlay);
}
console.log(`${totals.changed} crates changed, ${totals.builds} builds`);
console.log(
  `Edition 2018 and later: ${totals.freed} of ${totals.legacy} crates with legacy attributes end free of them`,
);
console.log(`Edition 2018 and later: ${totals.moved} of ${totals.macros} macros moved to path scope`);
for (const [reason, crates] of reasons) console.log(`Left for ${reason}: ${crates.join(', ')}`);

function overlayOf({ changes }: MigrationPlan): Overlay {
  return Object.fromEntries(changes.map(({ filePath, output }) => [filePath, output]));
}

/** Under the path model its errors, and otherwise the findings of prefer-path-scope. */
async function findings(cwd: string, overlay: Overlay, model: 'rustc' | 'path'): Promise<number> {
  const { results } = await lint({ cwd, overlay, model, rules: { 'prefer-path-scope': 'warn' } });
  const counts = ({ ruleId }: { ruleId: string | null }): boolean =>
    model === 'rustc'
      ? ruleId === 'prefer-path-scope'
      : /^(legacy-syntax|duplicate-macro|macro-not-in-scope|private-macro)$/.test(ruleId ?? '');
  return results.flatMap(({ messages }) => messages).filter(counts).length;
}

function count(crate: CorpusCrate, { attributes, macros, changes, leftovers }: MigrationPlan, isFreed: boolean): void {
  if (changes.length > 0) totals.changed++;
  for (const reason of new Set(leftovers.map(leftover => leftover.reason)))
    reasons.set(reason, [...(reasons.get(reason) ?? []), crate.id]);
  if (!/^edition = "20(18|2\d)"/m.test(readFileSync(join(crate.directory, 'Cargo.toml'), 'utf8'))) return;
  totals.macros += macros.before;
  totals.moved += macros.before - macros.after;
  if (attributes.before > 0) totals.legacy++;
  if (attributes.before > 0 && isFreed) totals.freed++;
}

function build(crate: CorpusCrate, overlay: Overlay): void {
  const texts = Object.entries(overlay)
    .map(([path, text]) => [relative(crate.directory, path), text] as const)
    .sort();
  const builds = options['all-targets']
    ? [['--all-targets'], ['--lib', '--tests'], ['--lib', '--profile=test']]
        .filter(flags => baselineBuild(crate, flags).passed)
        .slice(0, 1)
    : passingFeatureSets(crate);
  totals.builds += builds.length;
  const faults = cached(['migrations', crate.id, digestOf([builds, texts])], () =>
    withScratchCopy(crate, copy => {
      for (const [file, text] of texts) writeFileSync(join(copy, file), text);
      return builds.flatMap(flags => {
        const { passed, errors, warnings, stderr } = cargoCheck(copy, flags);
        const problems = passed ? gained(baselineBuild(crate, flags).warnings, warnings) : errors;
        const lines = problems.map(({ message, places: [place] }) => `${place.file}:${place.line}: ${message}`);
        return (passed || lines.length > 0 ? lines : [stderr]).map(line => `cargo check ${flags.join(' ')}: ${line}`);
      });
    }),
  );
  if (faults.length > 0)
    fail([`${crate.id}: ${faults.length} errors or new warnings`, ...faults.slice(0, 8)].join('\n  '));
}

/** Lines move, so warnings are told apart by their file and their words. */
function gained(before: readonly Diagnostic[], after: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ message, places }: Diagnostic): string => `${places.at(0)?.file} ${message}`;
  const known = new Set(before.map(keyOf));
  return after.filter(warning => !known.has(keyOf(warning)));
}
