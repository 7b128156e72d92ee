/** Guesses how much work packages are. A wrong guess costs time and changes no result, so it looks at the disk directly. */
import { readdirSync, statSync, type Dirent } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import { MANIFEST_NAME } from '../../cargo/paths.js';
import type { Package } from '../../cargo/types.js';

/** A worker warms the linter up and lexes the dependencies anew, which takes as long as checking this much source. */
const BYTES_PER_WORKER = 1_500_000;
/** What a package costs apart from its own source: its manifests and its dependencies. */
const BYTES_PER_PACKAGE = 40_000;
const MEMORY_PER_THREAD = 1024 ** 3;

/** The heaviest come first, so that no thread is left with one at the end. With no `threads`, as many work as pay. */
export function planThreads<Member extends { readonly package: Package }>(
  members: readonly Member[],
  threads: number | undefined,
): { order: readonly Member[]; workers: number } {
  const most = Math.min(members.length, threads ?? usableCores()) - 1;
  if (most <= 0) return { order: members, workers: 0 };
  const weighed = members
    .map(member => ({ member, weight: weightOf(member.package) }))
    .sort((left, right) => right.weight - left.weight);
  const rest = weighed.slice(1).reduce((sum, { weight }) => sum + weight, 0);
  return {
    order: weighed.map(({ member }) => member),
    workers: threads === undefined ? Math.min(most, Math.floor(rest / BYTES_PER_WORKER)) : most,
  };
}

/** The bytes of Rust in the folders of the package's targets. */
function weightOf({ directory, targets }: Package): number {
  const folders = new Set(targets.map(({ rootFile }) => dirname(rootFile)).filter(folder => folder !== directory));
  let weight = BYTES_PER_PACKAGE;
  for (const folder of folders) {
    const entries = entriesOf(folder);
    if (entries.some(({ name }) => name === MANIFEST_NAME)) continue;
    for (const entry of entries) {
      if (entry.isDirectory()) folders.add(join(folder, entry.name));
      else if (entry.isFile() && entry.name.endsWith('.rs')) weight += sizeOf(join(folder, entry.name));
    }
  }
  return weight;
}

function usableCores(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.min(availableParallelism(), Math.floor(memory / MEMORY_PER_THREAD)));
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}
