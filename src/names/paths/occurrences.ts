/** The build in which a name's fault occurs, on a compiler of today. */
import { memoize } from '../../base/memoize.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { buildScriptsOf } from '../../resolve/externs/build-scripts.js';
import { occurrenceOf, type Occurrence } from '../../resolve/faults/reachability.js';

/** `if compiler < 36 { println!("cargo:rustc-cfg=no_alloc_crate"); }` */
const VERSION_PROBE = /\bif\s+[\w.]*(?:compiler|minor|rustc)\w*\s*<\s*(\d+)\s*\{([^{}]*)\}/g;
const SETS_OPTION = /rustc-cfg=(\w+)"/g;
/** Releases of Rust up to this one are taken to be past. */
const OLD_MINOR_VERSION = 70;

const probed = new WeakMap<Crate, ReadonlySet<string>>();

/** As `occurrenceOf`, except that an option which only an old compiler gets is no way out of the fault. */
export function occurrenceToday(crate: Crate, failing: Condition, compiled: Condition): Occurrence | undefined {
  if (failing === NEVER) return undefined;
  const { bdd, owner, session } = crate;
  const options = memoize(probed, crate, () => probedOptions(crate));
  if (options.size === 0) return occurrenceOf(crate, failing, compiled);
  const today = (condition: Condition): Condition =>
    bdd.substitute(condition, variable => {
      const meaning = session.configurations.meaning(variable);
      const isOwn = meaning.kind === 'custom' && [...meaning.testedBy].every(user => user === owner);
      return isOwn && options.has(meaning.name) ? NEVER : undefined;
    });
  return occurrenceOf(crate, today(failing), today(compiled));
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
