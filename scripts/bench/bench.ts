/** `npm run bench [-- --no-cargo]` prints the tables of docs/performance.md. */
import { cpus } from 'node:os';
import { benchGrowth } from './growth.js';
import { benchRealCrates } from './real-crates.js';

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
benchRealCrates(!process.argv.includes('--no-cargo'));
benchGrowth();
