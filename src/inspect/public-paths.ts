/** The paths by which other crates reach a macro through a library. They are read off the library as its dependents see it. */
import { ALWAYS } from '../cfg/bdd.js';
import type { Crate } from '../resolve/crate.js';
import { routesTo, wantedMacro } from '../resolve/find-path/routes.js';
import type { Macro } from '../resolve/types.js';
import { describeCondition } from './conditions.js';

export interface PublicPath {
  readonly path: string;
  readonly cfg: string | undefined;
  /** It lies in the root, which is all that `#[macro_use] extern crate` reads. */
  readonly isInRoot: boolean;
}

/** `given` is a condition not worth repeating. */
export function publicPaths(crate: Crate, macro: Macro, given = ALWAYS): PublicPath[] {
  const library = crate.canBeDependedOn ? crate.session.library(crate.owner) : undefined;
  if (!library) return [];
  return routesTo(crate, library.root, wantedMacro([macro]))
    .filter(({ visibility }) => visibility === undefined)
    .map(({ segments, condition }) => ({
      path: [crate.target.crateName, ...segments].join('::'),
      cfg: describeCondition(crate, condition, crate.bdd.without(given, crate.test), []),
      isInRoot: segments.length === 1,
    }));
}
