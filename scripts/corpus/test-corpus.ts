/**
 * `npm run test:corpus -- [CRATE...] [--only metadata|crates|dependencies] [--unknown] [--no-build]`
 *
 * Fails on a disagreement with `cargo metadata`, a scope error that cargo does not confirm, a crash, or too many
 * unknown calls. A CRATE may be a dependency. `--unknown` lists the unknown calls; `--no-build` lists the scope errors
 * without asking cargo.
 */
import { parseArgs } from 'node:util';
import { confirm, type Verdict } from './confirm.js';
import { corpusCrates, isNamedBy, type CorpusCrate } from './crates.js';
import { dependenciesOf } from './dependencies.js';
import { cargoMetadata, compareWithMetadata } from './metadata.js';
import { callsIn, describe, scopeErrors } from './run-linter.js';
import { fail, percent, summary } from './verdicts.js';

const MAX_UNKNOWN_SHARE = 0.02;
const ERRORS_SHOWN_PER_CRATE = 8;

const { values: options, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, unknown: { type: 'boolean' }, 'no-build': { type: 'boolean' } },
});
const runs = (part: string): boolean => (options.only ?? part) === part;
const isChosen = (crate: CorpusCrate): boolean => filters.length === 0 || isNamedBy(crate, filters);
const corpus = corpusCrates();
const crates = corpus.filter(isChosen);
const namesOnlyCrates = filters.length > 0 && filters.every(name => crates.some(crate => isNamedBy(crate, [name])));
const dependencies = runs('dependencies') && !namesOnlyCrates ? dependenciesOf(corpus).filter(isChosen) : [];

if (!['metadata', 'crates', 'dependencies'].some(runs)) fail(`--only ${options.only}: no such part`);
if (crates.length + dependencies.length === 0) fail(`Not in the corpus: ${filters.join(' ')}`);
if (runs('metadata') && crates.length > 0) checkMetadata();
if (runs('crates') && crates.length > 0) {
  checkScope('crates', crates);
  checkUnknownCalls();
}
// Their dev-dependencies are not fetched, so their share of unknown calls would say little.
if (dependencies.length > 0) checkScope('dependencies', dependencies);

function checkMetadata(): void {
  const totals = { packages: 0, targets: 0, edges: 0, disagreements: 0 };
  for (const crate of crates) {
    const { packages, targets, edges, disagreements } = compareWithMetadata(cargoMetadata(crate.directory));
    for (const disagreement of disagreements) fail(`${crate.id}: ${disagreement}`);
    totals.packages += packages;
    totals.targets += targets;
    totals.edges += edges;
    totals.disagreements += disagreements.length;
  }
  console.log(
    `cargo metadata: ${totals.disagreements} disagreements in ${crates.length} graphs`,
    `(${totals.packages} packages, ${totals.targets} targets, ${totals.edges} dependency edges)`,
  );
}

function checkScope(label: string, group: readonly CorpusCrate[]): void {
  const counts: Record<Verdict, number> = { confirmed: 0, 'not confirmed': 0, 'out of reach': 0 };
  forEach(group, crate => {
    for (const [index, finding] of scopeErrors(crate.directory).entries()) {
      const verdict = options['no-build'] ? 'not confirmed' : confirm(crate, finding);
      counts[verdict]++;
      if (index < ERRORS_SHOWN_PER_CRATE || filters.length > 0)
        console.log(`${verdict}: ${crate.id} ${describe(finding)}`);
    }
  });
  console.log(`scope errors in ${group.length} ${label}: ${summary(counts)}`);
  if (counts['not confirmed'] > 0) fail('Cargo has not confirmed every scope error.');
}

function checkUnknownCalls(): void {
  const totals = { calls: 0, unknown: 0 };
  forEach(crates, crate => {
    const calls = callsIn(crate.directory);
    const unknown = calls.filter(call => call.status === 'unknown');
    totals.calls += calls.length;
    totals.unknown += unknown.length;
    if (unknown.length > 0) console.log(`${crate.id}: ${unknown.length} of ${calls.length} calls unknown`);
    for (const { file, line, name } of options.unknown ? unknown : []) console.log(`  ${file}:${line} ${name}`);
  });
  console.log(`unknown calls: ${totals.unknown} of ${totals.calls} (${percent(totals.unknown, totals.calls)})`);
  if (filters.length === 0 && totals.unknown > totals.calls * MAX_UNKNOWN_SHARE) fail('Too many calls are unknown.');
}

/** A crash on one crate fails the script, but does not keep the others from being checked. */
function forEach(group: readonly CorpusCrate[], check: (crate: CorpusCrate) => void): void {
  for (const crate of group) {
    try {
      check(crate);
    } catch (error) {
      fail(`${crate.id}: ${(error as Error).message}`);
    }
  }
}
