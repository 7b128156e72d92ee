/**
 * What each name means, in every configuration at once: rustc's name resolution, with a condition on every answer.
 *
 * `new Session(..).analyse(package)` runs phase 1, which calls on phases 2 and 3. The rest runs when a rule asks.
 *
 * 1. **Collect** (`collect/`). The walker goes through a crate in source order, opens its module files, and enters
 *    each declaration into a `Scope`. Calls are expanded and their output is walked, until no new name appears:
 *
 *        m!();                  // waits: nothing in textual scope has this name
 *        use crate::util::m;    // once the modules' names are in, the call is tried again
 *
 * 2. **Look up** (`lookup/`). A `Query` gets `Binding`s where the path means something, and `Gap`s where it does not:
 *
 *        #[cfg(feature = "a")]
 *        macro_rules! m { .. }
 *        m!();                  // one binding under `a`, and one gap under `not(a)`
 *
 * 3. **Read other crates** (`externs/`), only when a lookup reaches one, and then a module at a time.
 *
 * 4. **Excuse** (`unseen/`). A gap proves nothing where code that we cannot see may have declared the name:
 *
 *        include!(concat!(env!("OUT_DIR"), "/generated.rs"));
 *
 * 5. **Judge** (`faults/`). What is left of a gap is a `LookupFault`, if a user can get to such a configuration. Its
 *    `Occurrence` is one such configuration.
 *
 * `find-path/` answers the reverse question, for the fixes and the migration: by what path can this place name that item?
 * `routes.ts` lists the paths inside one crate, and `from-site.ts` chooses among them for a place.
 */

export {
  /** One package's analysis in progress. It owns the conditions, and the dependencies as far as they have been read. */
  Session,
  /** A session's settings: the visibility model, the platforms that count, and any cargo flags that narrow the check. */
  type AnalysisOptions,
} from './session.js';
/** What a session returns: the package's walked crates. It judges their calls when it is first asked for a verdict. */
export type { PackageAnalysis } from './package-analysis.js';
/** One Cargo target (a library, a binary, a test), with all that the walk found in it. */
export type { Crate } from './crate.js';
/** A module, a block or an enum: a table from names to their declarations. */
export type { Scope } from './scope.js';
export type {
  /** One meaning of a name: an entity, the condition under which the name means it, and the imports on the way. */
  Binding,
  /** A use of a macro: `m!(..)`, a derive or an attribute. */
  Call,
  /** What a name can mean: a module, a macro, another item, or a crate whose source is absent. */
  Entity,
  /** A `macro_rules!`, a `macro` item, or the function behind a procedural macro. */
  MacroDefinition,
  /** A point of the walk: a context, and a sequence number that orders it for textual scope. */
  Site,
  /** What surrounds a piece of code: its scope, its condition, its file, and the expansion that it came from. */
  WalkContext,
} from './types.js';
export type {
  /** A segment of a path, with the condition under which it means nothing. */
  Gap,
  /** A path to look up, with the site that it is written at and its namespace. */
  Query,
} from './lookup/lookup.js';
export type {
  /** Why a call or an import fails: it is compiled out, defined later, private, ambiguous and so on. */
  LookupFault,
  /**
   * A call's status, with its fault if it has one. It is `unresolved` if it fails in any build that a user can reach,
   * else `unknown` if unseen code excuses it in any, else `resolved`.
   */
  Verdict,
} from './faults/verdicts.js';
/** A configuration that a user can reach and that meets a fault: as fields, and as the cargo command made from them. */
export type { Occurrence } from './faults/reachability.js';
