/** `npm run bench -- [PART...] [--only NAME]... [--workspaces FOLDER] [--no-cargo]` prints the tables of docs/performance.md. */
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { WORKSPACES } from '../corpus/workspaces.js';
import { benchGrowth } from './growth.js';
import { benchLanguageServer, benchLanguageServerMemory } from './language-server.js';
import {
  benchCold,
  benchEachFeature,
  benchNameRules,
  benchOutliers,
  benchUnchanged,
  OUTLIERS,
  SUBJECTS,
} from './real-crates.js';
import { benchCache, benchCores, LARGE_WORKSPACES } from './workspaces.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', multiple: true },
    workspaces: { type: 'string' },
    'no-cargo': { type: 'boolean' },
  },
});
const isChosen = (name: string): boolean => values.only?.includes(name) ?? true;
const crates = SUBJECTS.filter(({ name }) => isChosen(name));
const workspaces = values.only ? Object.keys(WORKSPACES).filter(isChosen) : LARGE_WORKSPACES;

const PARTS: Readonly<Record<string, { readonly needsCargo?: true; run(): unknown }>> = {
  cache: { run: () => benchCache(workspaces, values.workspaces) },
  unchanged: { run: () => benchUnchanged(crates) },
  cores: { run: () => benchCores(workspaces, values.workspaces) },
  cold: { needsCargo: true, run: () => benchCold(crates) },
  'each-feature': { needsCargo: true, run: () => benchEachFeature(crates) },
  server: { needsCargo: true, run: () => benchLanguageServer(crates) },
  'server-memory': { run: benchLanguageServerMemory },
  names: { run: () => benchNameRules(crates) },
  outliers: { run: () => benchOutliers(OUTLIERS.filter(pin => isChosen(pin.split('@')[0]))) },
  growth: { run: benchGrowth },
};

const unknown = positionals.find(name => !Object.hasOwn(PARTS, name));
if (unknown !== undefined) {
  console.error(`There is no part \`${unknown}\`. The parts are: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  if (PARTS[name].needsCargo && values['no-cargo']) continue;
  const start = performance.now();
  console.log(`\n### ${name}`);
  try {
    await PARTS[name].run();
  } catch (error) {
    // The other parts' figures are still worth having.
    console.error(error);
    process.exitCode = 1;
  }
  console.error(`(${name} took ${Math.round((performance.now() - start) / 1000)} s)`);
}
