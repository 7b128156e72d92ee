/**
 * Which scopes' globs can lead to a name, in a crate as far as it has been walked. libc gathers its names through hundreds of
 * globs, and a lookup need follow only a few.
 */
import { addToGroup } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import type { Name } from '../../syntax/names.js';
import type { Scope } from '../scope.js';
import type { Binding, Import } from '../types.js';

const NOWHERE: ReadonlySet<Scope> = new Set();

export class GlobReach {
  /** By scope, those that have a glob of it. */
  private readonly importers = new Map<Scope, Scope[]>();
  /** By name, the scopes that declare it and that some glob reads. */
  private readonly declaring = new Map<Name, Scope[]>();
  private readonly reaching = new Map<Name, ReadonlySet<Scope>>();
  /** The scopes whose globs lead out of the crate or into an unread module, and so to any name. */
  private readonly outward: ReadonlySet<Scope>;

  constructor(globs: readonly Import[], containersOf: (glob: Import) => readonly Binding[]) {
    const outward: Scope[] = [];
    for (const glob of globs) {
      const { scope } = glob.context;
      const containers = containersOf(glob);
      if (containers.length === 0) outward.push(scope);
      for (const { entity } of containers) {
        if (entity.type === 'scope' && entity.crate === scope.crate && !entity.isUnread)
          addToGroup(this.importers, entity, scope);
        else outward.push(scope);
      }
    }
    for (const scope of this.importers.keys())
      for (const name of scope.declarations?.keys() ?? []) addToGroup(this.declaring, name, scope);
    this.outward = this.withImporters(outward);
  }

  /** For a scope that does not declare the name itself. */
  mayLeadTo(scope: Scope, name: Name): boolean {
    if (this.outward.has(scope)) return true;
    const declaring = this.declaring.get(name);
    return (declaring ? memoize(this.reaching, name, () => this.withImporters(declaring)) : NOWHERE).has(scope);
  }

  private withImporters(start: readonly Scope[]): Set<Scope> {
    const scopes = new Set(start);
    for (const scope of scopes) for (const importer of this.importers.get(scope) ?? []) scopes.add(importer);
    return scopes;
  }
}
