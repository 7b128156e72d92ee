/** Large workspaces, by repository and commit. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CORPUS_DIRECTORY } from './crates.js';
import { runCargo } from './run-cargo.js';

export const WORKSPACES: Readonly<Record<string, readonly [repository: string, commit: string]>> = {
  'arrow-rs': ['apache/arrow-rs', 'cd7c6b83abd6605a83014b3d043930a592542510'],
  bevy: ['bevyengine/bevy', '4805ca792c3e94eef07afd6fa9a2712f388c9a67'],
  'esp-hal': ['esp-rs/esp-hal', '5711821d275fce5dc55c1a0f5e9f533cda117c6d'],
  helix: ['helix-editor/helix', '079a789e8cb08ead67f19e1971a1b7438b37354b'],
  ripgrep: ['BurntSushi/ripgrep', '3fce3b5bb0236da2df6d99672afb8a719642eca7'],
  smoltcp: ['smoltcp-rs/smoltcp', '5393f8853a9e0bee86fb9d66f1b864fb2dcbc71d'],
  sqlx: ['launchbadge/sqlx', '9d6bf6629f172d32fe1e6cafe8071439d213fc75'],
  tracing: ['tokio-rs/tracing', 'f40ccdaa03cf114c7ee1ef14949207626bf6be57'],
  traits: ['RustCrypto/traits', '049d1fcc3ee4d9ebce4e65a0b5beb492bcb470de'],
};

/** The checkout in `folder`, if one is given; else one in `.corpus`, fetched on first use. Edit only a copy of it. */
export function workspace(name: string, folder?: string): string {
  const directory = resolve(folder ?? join(CORPUS_DIRECTORY, 'workspaces'), name);
  if (existsSync(directory)) return directory;
  if (folder !== undefined) throw new Error(`${directory} does not exist.`);
  const [repository, commit] = WORKSPACES[name];
  mkdirSync(dirname(directory), { recursive: true });
  const staging = mkdtempSync(`${directory}-`);
  for (const args of [
    ['init', '--quiet'],
    ['fetch', '--quiet', '--depth=1', `https://github.com/${repository}`, commit],
    ['checkout', '--quiet', 'FETCH_HEAD'],
  ])
    execFileSync('git', args, { cwd: staging, stdio: 'inherit' });
  const run = runCargo(staging, ['fetch']);
  if (run.status !== 0) throw new Error(`cargo fetch failed in ${staging}: ${run.stderr}`);
  renameSync(staging, directory);
  return directory;
}
