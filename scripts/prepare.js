// Builds dist/ on install. It writes nothing to standard output, where older pre-commit expects only a file name.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

if (!process.getBuiltinModule) throw new Error(`macroscope needs Node 20.19 or later, and this is ${process.version}`);

const root = join(import.meta.dirname, '..');

// A global install from a git URL, and the GitHub action, get here without the tools for the build.
if (!existsSync(join(root, 'node_modules', 'esbuild'))) {
  const flags =
    '--global=false --location=project --prefix=. --include=dev --ignore-scripts --no-save --no-audit --no-fund';
  execSync(`npm install ${flags}`, { cwd: root, stdio: ['ignore', 2, 2] });
}
await import('./build.js');
