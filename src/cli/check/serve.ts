/** `macroscope --lsp`. The server is a bundle of its own. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { packageDirectory } from '../../engine/installation.js';
import type * as Server from '../../lsp/server.js';
import type { Line } from '../command.js';
import { projectOptions } from '../project-options.js';
import type { Terminal } from '../terminal.js';
import type { CheckFlags } from './command.js';

/** These write files, read other text than the editor's, or shape a report that the server does not print. */
const UNFIT_FLAGS = [
  'staged',
  'require-sources',
  'fix',
  'unsafe-fixes',
  'diff',
  'update-baseline',
  'output',
  'max-warnings',
  'quiet',
  'stats',
] as const;

/** Returns at once. Standard input keeps the process alive, and the server ends it. */
export function serve(line: Line<CheckFlags>, { cwd, env }: Terminal): number {
  const { flags } = line;
  const unfit = flags.format === 'pretty' ? UNFIT_FLAGS.find(name => flags[name]) : 'format';
  if (unfit) throw new InputError(`--lsp cannot be combined with --${unfit}`);
  const server = createRequire(import.meta.url)(join(packageDirectory, 'dist', 'lsp.cjs')) as typeof Server;
  server.serve({ project: projectOptions(line, { cwd, env: { ...env } }), baseline: flags.baseline });
  return 0;
}
