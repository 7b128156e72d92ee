/**
 * `npm run test:procedural-callers -- [CRATE...]`
 *
 * Proves findings in procedural macros with rustc. Each caller in `callers.ts` must be rejected, and be accepted once the
 * macro crate and its companion have had `--fix --unsafe-fixes`.
 */
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'smol-toml';
import { cached, digestOf } from '../corpus/cache.js';
import { scratchDirectory, withScratchCopy } from '../corpus/crates.js';
import { fixCopy } from '../corpus/fixed-copy.js';
import { cargoCheck, type CheckResult } from '../corpus/run-cargo.js';
import { lint } from '../corpus/run-linter.js';
import { fail } from '../corpus/verdicts.js';
import { CALLERS, type Caller } from './callers.js';
import { PINNED } from './pinned.js';
import { macroWorkspace, type MacroWorkspace } from './workspaces.js';

const filters = process.argv.slice(2);
let proved = 0;
for (const pins of PINNED) {
  const [name] = pins[0].split('@');
  const callers = CALLERS.filter(({ macros }) => macros === name && (filters.length === 0 || filters.includes(name)));
  if (callers.length === 0) continue;
  const workspace = macroWorkspace(pins);
  const findings = lint(workspace.directory);
  withScratchCopy(workspace, copy => {
    const digest = fixCopy(copy, ['--unsafe-fixes']);
    for (const caller of callers) {
      const title = `${name} \`${caller.generator}\``;
      const before = check(workspace, caller, pins);
      const after = check({ ...workspace, directory: copy }, caller, [pins, digest]);
      if (!findings.some(({ message }) => message.startsWith(`\`${caller.generator}\``)))
        fail(`${title} is not reported`);
      else if (before.errors.length === 0) fail(`${title}: the caller is not rejected. ${before.stderr}`);
      else if (!after.passed)
        fail(`${title}: the caller is still rejected: ${after.errors.at(0)?.message ?? after.stderr}`);
      else {
        proved++;
        console.log(`${title}: ${before.errors[0].message}`);
      }
    }
  });
}
console.log(`${proved} callers are rejected before the fix and accepted after it`);

/** `identity` tells the workspace's sources from any others. */
function check(
  { directory, macros, companion = macros }: MacroWorkspace,
  caller: Caller,
  identity: unknown,
): CheckResult {
  return cached(['procedural-callers', digestOf([caller, identity])], () => {
    const home = scratchDirectory();
    try {
      const dependency = { path: join(directory, companion), features: caller.features, 'default-features': false };
      const manifest = {
        package: { name: 'caller', version: '0.1.0', edition: '2021' },
        dependencies: { [companion]: dependency },
        patch: { 'crates-io': { [macros]: { path: join(directory, macros) } } },
      };
      mkdirSync(join(home, 'src'));
      writeFileSync(join(home, 'Cargo.toml'), stringify(manifest));
      writeFileSync(join(home, 'src', 'lib.rs'), caller.code);
      copyFileSync(join(directory, 'Cargo.lock'), join(home, 'Cargo.lock'));
      return { ...cargoCheck(home), warnings: [] };
    } finally {
      rmSync(home, { recursive: true, force: true });
    }
  });
}
