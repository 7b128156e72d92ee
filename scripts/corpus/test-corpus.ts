/**
 * `npm run test:corpus -- [CRATE...] [--only metadata|crates|dependencies] [--unknown]`
 *
 * Fails on a disagreement with `cargo metadata`, a scope error that cargo does not confirm, a crash, or too many
 * unknown calls. A CRATE may be a dependency. `--unknown` lists the unknown calls.
 */
import { parseArgs } from 'node:util';
import { confirm } from './confirm.js';
import { corpusCrates, isNamedBy, type CorpusCrate } from './crates.js';
import { dependenciesOf } from './dependencies.js';
import { cargoMetadata, compareWithMetadata } from './metadata.js';
import { callsIn, describe, scopeErrors } from './run-linter.js';
import { fail, percent } from './verdicts.js';

const MAX_UNKNOWN_SHARE = 0.02;
const ERRORS_SHOWN_PER_CRATE = 8;

const { values: options, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, unknown: { type: 'boolean' } },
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
  const unknownShare = checkScope('crates', crates);
  if (filters.length === 0 && unknownShare > MAX_UNKNOWN_SHARE) fail('Too many calls are unknown.');
}
// Their dev-dependencies are not fetched, so their share of unknown calls is shown but has no limit.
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

/** Returns the share of calls that are unknown. */
function checkScope(label: string, group: readonly CorpusCrate[]): number {
  const totals = { calls: 0, unknown: 0, confirmed: 0, unconfirmed: 0, elsewhere: 0, crashes: 0 };
  for (const crate of group) {
    try {
      const judged = scopeErrors(crate.directory).map(finding => ({ finding, verdict: confirm(crate, finding) }));
      const count = (verdict: string): number => judged.filter(each => each.verdict === verdict).length;
      const calls = callsIn(crate.directory);
      const unknown = calls.filter(call => call.status === 'unknown');
      totals.calls += calls.length;
      totals.unknown += unknown.length;
      totals.confirmed += count('confirmed');
      totals.unconfirmed += count('not confirmed');
      totals.elsewhere += count('needs another target');
      if (label === 'crates' || judged.length > 0) {
        console.log(
          crate.id.padEnd(32),
          `${calls.length} calls, ${percent(unknown.length, calls.length)} unknown,`,
          `${judged.length} scope errors (${count('confirmed')} confirmed)`,
        );
      }
      const doubtful = judged.filter(({ verdict }) => verdict !== 'confirmed');
      for (const { finding, verdict } of filters.length > 0 ? doubtful : doubtful.slice(0, ERRORS_SHOWN_PER_CRATE)) {
        console.log(`  ${verdict}: ${describe(finding)}`);
      }
      if (options.unknown)
        for (const { file, line, name } of unknown) console.log(`  unknown: ${file}:${line} ${name}`);
    } catch (error) {
      totals.crashes++;
      fail(`${crate.id}: ${(error as Error).message}`);
    }
  }
  console.log(
    `${group.length} ${label}: ${totals.unknown} of ${totals.calls} calls unknown (${percent(totals.unknown, totals.calls)});`,
    `scope errors: ${totals.confirmed} confirmed, ${totals.unconfirmed} not confirmed,`,
    `${totals.elsewhere} for targets that are not installed; ${totals.crashes} failed runs`,
  );
  if (totals.unconfirmed > 0) fail('Cargo does not confirm every scope error.');
  return totals.unknown / totals.calls;
}
