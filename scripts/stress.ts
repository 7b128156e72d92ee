/** Runs the built command on each extreme input, and holds it to the budget. Arguments choose inputs by a part of their title. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { EXTREME_INPUTS, type ExtremeInput } from '../test/robust/extreme-inputs.js';
import { manifest, parseCase } from '../test/support/crate.js';
import { PROJECT_DIRECTORY, scratchDirectory } from './corpus/crates.js';

const BUDGET = { seconds: 5, megabytes: 1024 };
/** Makes the command tell its own processor time and peak memory, which a busy machine does not change. */
const REPORT_USAGE =
  'data:text/javascript,import{writeSync}from"node:fs";process.on("exit",()=>writeSync(3,JSON.stringify(process.resourceUsage())))';

const filters = process.argv.slice(2);
const inputs = EXTREME_INPUTS.filter(({ title }) => filters.length === 0 || filters.some(part => title.includes(part)));
const failures = inputs.filter(input => !passes(input));
console.log(`${inputs.length - failures.length} of ${inputs.length} inputs end within the budget`);
process.exitCode = failures.length === 0 ? 0 : 1;

function passes({ title, text }: ExtremeInput): boolean {
  const root = scratchDirectory();
  const cwd = join(root, 'demo');
  for (const [name, content] of [['Cargo.toml', manifest('demo')], ...parseCase(text()).files]) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  const command = ['--import', REPORT_USAGE, join(PROJECT_DIRECTORY, 'dist/cli.js'), '--format=short'];
  const run = spawnSync(process.execPath, command, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    timeout: 10_000 * BUDGET.seconds,
    killSignal: 'SIGKILL',
  });
  rmSync(root, { recursive: true });
  if (run.status !== 0 && run.status !== 1) {
    console.log(`FAIL ${title}: ${run.signal ?? run.stderr.slice(0, 200)}`);
    return false;
  }
  const usage = JSON.parse(run.output[3] ?? '') as NodeJS.ResourceUsage;
  const seconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  const megabytes = usage.maxRSS / 1024;
  const isWithin = seconds <= BUDGET.seconds && megabytes <= BUDGET.megabytes;
  console.log(`${isWithin ? 'ok  ' : 'FAIL'} ${seconds.toFixed(2)} s ${megabytes.toFixed(0).padStart(5)} MB  ${title}`);
  return isWithin;
}
