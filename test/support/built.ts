import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './cases.js';

let cli: string | undefined;

/** The command, built once for this test process. Not in dist/, which another test may be rebuilding. */
export function builtCli(): string {
  if (cli) return cli;
  const folder = join(ROOT, 'node_modules', '.cache', `macroscope-build-${process.env.VITEST_POOL_ID}`);
  cpSync(join(ROOT, 'package.json'), join(folder, 'package.json'));
  execFileSync(process.execPath, [join(ROOT, 'scripts', 'build.js'), folder]);
  return (cli = join(folder, 'dist', 'cli.js'));
}
