/** Fixes or migrates a case as its header says, and holds it to the claims that need no build. */
import { expect } from 'vitest';
import { flagsOf } from './check.js';
import { runCli } from './cli.js';
import { ownSources, wordsOf, type Crate } from './crate.js';

/** Returns the exit code. */
export async function fixCase(crate: Crate, { unsafe }: { unsafe: boolean }): Promise<number> {
  const flags = [...flagsOf(crate), '--fix', ...(unsafe ? ['--unsafe-fixes'] : [])];
  const { status, stderr } = await runCli(crate.directory, ['check', ...flags]);
  expect(status, stderr).toBeLessThan(2);
  return status;
}

/** Checks `// migrate:` and `// keeps:`, and that a second run changes nothing. */
export async function migrateCase(crate: Crate): Promise<void> {
  const goal = crate.header('goal').length > 0 ? wordsOf(crate, 'goal') : ['--to', 'path'];
  const migrate = async () => {
    const { status, stderr } = await runCli(crate.directory, ['migrate', ...goal, '--write', '--allow-dirty']);
    expect(status, stderr).toBe(0);
    return ownSources(crate);
  };
  const before = ownSources(crate);
  const after = await migrate();
  const rust = Object.entries(after)
    .flatMap(([name, text]) => (name.endsWith('.rs') ? text : []))
    .join('\n');
  const [extent] = crate.header('migrate');
  expect(['full', 'partial', 'nothing']).toContain(extent);
  if (extent === 'full') expect(rust).not.toMatch(/macro_use|local_inner_macros/);
  if (extent === 'nothing') expect(after).toEqual(before);
  for (const text of crate.header('keeps')) expect(rust).toContain(text);
  expect(await migrate(), 'a second run changes nothing').toEqual(after);
}
