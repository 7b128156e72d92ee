/** How each untouched corpus crate builds. A build is made once, and its record kept in `.corpus/builds`. */
import { readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from './cache.js';
import type { CorpusCrate } from './crates.js';
import { cargoCheck, type CheckResult } from './run-cargo.js';

export const FEATURE_SETS = {
  default: [],
  none: ['--no-default-features'],
  all: ['--all-features'],
} as const satisfies Record<string, readonly string[]>;

export interface Build extends CheckResult {
  /** How long `cargo check` takes once the dependencies are built. */
  readonly seconds: number;
}

/** `flags` are cargo's: one of `FEATURE_SETS`, say, and `--all-targets`. */
export function baselineBuild(crate: CorpusCrate, flags: readonly string[] = []): Build {
  return cached(['builds', crate.id, flags.join('').replace(/[^\w-]/g, '_') || 'default'], () => {
    const first = cargoCheck(crate.directory, flags);
    const didOtherWork = (first.stderr.match(/^ *(Checking|Compiling|Blocking) /gm) ?? []).length !== 1;
    if (!first.passed || !didOtherWork) return first;
    touchSources(crate);
    return cargoCheck(crate.directory, flags);
  });
}

/** The flags of each feature set in which the untouched crate builds, with `extraFlags` added. */
export function passingFeatureSets(
  crate: CorpusCrate,
  extraFlags: readonly string[] = [],
  tried: readonly (readonly string[])[] = Object.values(FEATURE_SETS),
): string[][] {
  return tried.map(flags => [...flags, ...extraFlags]).filter(flags => baselineBuild(crate, flags).passed);
}

function touchSources(crate: CorpusCrate): void {
  const now = new Date();
  for (const file of readdirSync(crate.directory, { recursive: true, encoding: 'utf8' })) {
    if (file.endsWith('.rs') && file !== 'build.rs') utimesSync(join(crate.directory, file), now, now);
  }
}
