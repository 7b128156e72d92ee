/** `npm run corpus:fetch [CRATE...]`: has cargo download the pinned crates and their dependencies. */
import { existsSync } from 'node:fs';
import { pinnedCrates } from './crates.js';
import { fetchCrate } from './releases.js';

for (const crate of pinnedCrates(process.argv.slice(2)).filter(crate => !existsSync(crate.directory))) {
  try {
    fetchCrate(crate);
    console.log(crate.id);
  } catch (error) {
    console.error(`${crate.id}: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
