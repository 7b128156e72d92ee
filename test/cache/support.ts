import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli } from '../support/cli.js';
import { temporaryDirectory } from '../support/crate.js';
import { EditedWorkspace } from '../support/random-edits.js';

/** The workspace, and the command with a cache of its own. */
export class CachedWorkspace extends EditedWorkspace {
  cache = join(temporaryDirectory(), 'cache');
  /** There is no such worker, so each that is started fails. */
  readonly build = { bundle: join(this.top, 'bundle.js'), worker: join(this.top, 'worker.js') };

  constructor() {
    super();
    writeFileSync(this.build.bundle, 'one build');
  }

  /** All that the command says but for the time, and how many packages it took from the cache. */
  async check(args: readonly string[] = [], env: NodeJS.ProcessEnv = {}) {
    const { stderr, ...run } = await runCli(this.directory, ['--format=json', '--stats', ...args], {
      env: { ...this.env, MACROSCOPE_CACHE_DIR: this.cache, ...env },
      build: this.build,
    });
    const reused = Number(/\((\d+) packages? from the cache/.exec(stderr)?.[1] ?? 0);
    return { report: { ...run, stderr: stderr.replace(/^time .*/m, '') }, reused };
  }

  async uncached(args: readonly string[] = [], env: NodeJS.ProcessEnv = {}) {
    return (await this.check([...args, '--no-cache'], env)).report;
  }
}
