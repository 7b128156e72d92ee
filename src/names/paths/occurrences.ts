/** The build in which a name's fault occurs, on a compiler of today. */
import { cachesByOwner, memoize } from '../../base/memoize.js';
import type { Package } from '../../cargo/types.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { buildScriptsOf } from '../../resolve/externs/build-scripts.js';
import type { DependencyView } from '../../resolve/externs/externs.js';
import { Assumptions } from '../../resolve/faults/assumptions.js';
import { occurrenceOf, type Occurrence } from '../../resolve/faults/reachability.js';

/** `if compiler < 36 { println!("cargo:rustc-cfg=no_alloc_crate"); }` */
const VERSION_PROBE = /\bif\s+[\w.]*(?:compiler|minor|rustc)\w*\s*<\s*(\d+)\s*\{([^{}]*)\}/g;
const SETS_OPTION = /rustc-cfg=(\w+)"/g;
/** Releases of Rust up to this one are taken to be past. */
const OLD_MINOR_VERSION = 70;

const platforms = new WeakMap<Crate['session'], Condition>();
const screenedIn = cachesByOwner<Crate, Condition, Map<Condition, boolean>>();
const reportableIn = cachesByOwner<DependencyView, Condition, boolean>();
const screenedUnder = cachesByOwner<Assumptions, string, boolean>();
const probedIn = cachesByOwner<Crate['session'], Package, ReadonlySet<string>>();

/** As `occurrenceOf`, except that an option which only an old compiler gets is no way out of the fault. */
export function occurrenceToday(crate: Crate, failing: Condition, compiled: Condition): Occurrence | undefined {
  return failing === NEVER ? undefined : occurrenceOf(crate, today(crate, failing), today(crate, compiled));
}

/** A cheap test that a fault must pass before `occurrenceToday` could find a build for it that needs no `--cfg`. */
export function mayOccur(crate: Crate, failing: Condition, compiled: Condition): boolean {
  if (failing === NEVER) return false;
  const known = memoize(screenedIn(crate), compiled, () => new Map<Condition, boolean>());
  return memoize(known, failing, () => {
    const assumptions = Assumptions.of(crate, 'nobody');
    // A package's tests ask the same few questions.
    const question = `${failing} ${compiled} ${crate.compileErrorCondition}`;
    return memoize(screenedUnder(assumptions), question, () => mayOccurUnder(assumptions, crate, failing, compiled));
  });
}

/** Whether anything could be reported in code that is compiled there. Nothing is under `#[cfg(loom)]`, which takes a `--cfg`. */
export function mayHaveFault(crate: Crate, compiled: Condition): boolean {
  if (compiled === ALWAYS) return true;
  return memoize(reportableIn(crate.externs.view), compiled, () => {
    const assumptions = Assumptions.of(crate, 'nobody');
    // Cargo's config may pass the `--cfg`.
    return (
      assumptions.unaided(compiled) !== NEVER || assumptions.unaided(assumptions.withKnownValues(compiled)) !== NEVER
    );
  });
}

/** As `mayHaveFault`, for one that occurs only sometimes, and so counts only on the configured platforms. */
export function mayFailSometimes(crate: Crate, compiled: Condition): boolean {
  return mayHaveFault(crate, compiled) && !crate.bdd.excludes(compiled, onConfiguredPlatforms(crate));
}

function mayOccurUnder(assumptions: Assumptions, crate: Crate, failing: Condition, compiled: Condition): boolean {
  if (!isOnCheckedPlatform(crate, failing, compiled)) return false;
  const { bdd } = crate;
  const [knownFailing, knownCompiled, refused] = [failing, compiled, crate.compileErrorCondition].map(condition =>
    assumptions.withKnownValues(today(crate, condition)),
  );
  // libc has no names under `target_os = "switch"`, which nobody sets.
  const unaided = assumptions.unaided(knownFailing);
  const working = bdd.without(knownCompiled, knownFailing);
  if (unaided === NEVER || bdd.implies(working, refused)) return unaided !== NEVER;
  // Under `#[cfg(bsd)]`, where the build script decides what that is, a name need exist only on some platform.
  const onPlatform = bdd.and(unaided, onConfiguredPlatforms(crate));
  if (refused !== NEVER) return !bdd.implies(onPlatform, refused);
  return !bdd.implies(assumptions.possibly(onPlatform), assumptions.possibly(working));
}

/** A fault that occurs wherever its code is compiled counts on any platform. */
function isOnCheckedPlatform(crate: Crate, failing: Condition, compiled: Condition): boolean {
  const { bdd, compileErrorCondition } = crate;
  if (bdd.implies(failing, compileErrorCondition)) return false;
  return (
    !bdd.implies(bdd.and(failing, onConfiguredPlatforms(crate)), compileErrorCondition) ||
    bdd.implies(bdd.without(compiled, failing), compileErrorCondition)
  );
}

function onConfiguredPlatforms({ bdd, session }: Crate): Condition {
  const { configurations, selection } = session;
  return memoize(platforms, session, () =>
    bdd.any(selection.platforms.map(triple => configurations.platforms.triple(triple))),
  );
}

function today(crate: Crate, condition: Condition): Condition {
  const { bdd, owner, session } = crate;
  const options = memoize(probedIn(session), owner, () => probedOptions(crate));
  if (options.size === 0) return condition;
  return bdd.substitute(condition, variable => {
    const meaning = session.configurations.meaning(variable);
    const isOwn = meaning.kind === 'custom' && [...meaning.testedBy].every(user => user === owner);
    return isOwn && options.has(meaning.name) ? NEVER : undefined;
  });
}

/** Those that the build script sets only for an old compiler. */
function probedOptions({ owner, session }: Crate): Set<string> {
  const options = new Set<string>();
  for (const { text } of buildScriptsOf(session, owner)) {
    const isSetOnce = (name: string): boolean =>
      [...text.matchAll(SETS_OPTION)].filter(([, each]) => each === name).length === 1;
    for (const [, minor, body] of text.matchAll(VERSION_PROBE)) {
      if (Number(minor) > OLD_MINOR_VERSION) continue;
      for (const [, name] of body.matchAll(SETS_OPTION)) if (isSetOnce(name)) options.add(name);
    }
  }
  return options;
}
