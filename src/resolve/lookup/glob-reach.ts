/**
 * Which scopes' globs can lead to a name, in a crate as far as it has been walked. libc gathers its names through hundreds of
 * globs, and a lookup need follow only a few.
 */
import { addToGroup } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import type { Name } from '../../syntax/names.js';
import type { Scope } from '../scope.js';
import type { Binding, Entity, Import } from '../types.js';

const NOWHERE: ReadonlySet<Scope> = new Set();

const FEW_GLOBS = 8;

/** A scope's globs, by their places in its list. */
interface Arrangement {
  /** Those that may lead to any name. */
  readonly open: number[];
  readonly byContainer: Map<Entity, number[]>;
}

export class GlobReach {
  /** By scope, those that have a glob of it. */
  private readonly importers = new Map<Scope, Scope[]>();
  /** By name, the scopes that declare it and that some glob reads. */
  private readonly declaring = new Map<Name, Scope[]>();
  private readonly reaching = new Map<Name, ReadonlySet<Scope>>();
  private readonly containers = new Map<Import, readonly Binding[]>();
  private readonly arrangements = new Map<Scope, Arrangement>();
  /** The scopes whose globs lead out of the crate or into an unread module, and so to any name. */
  private readonly outward: ReadonlySet<Scope>;

  constructor(globs: readonly Import[], containersOf: (glob: Import) => readonly Binding[]) {
    const outward: Scope[] = [];
    for (const glob of globs) {
      const { scope } = glob.context;
      const containers = containersOf(glob);
      if (containers.length === 0) outward.push(scope);
      this.containers.set(glob, containers);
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
    return this.scopesReaching(name).has(scope);
  }

  /** Of the scopes that some glob reads. */
  scopesDeclaring(name: Name): readonly Scope[] {
    return this.declaring.get(name) ?? [];
  }

  /** Those of the scope's globs that may supply the name, in their order. */
  globsFor(scope: Scope, name: Name): readonly Import[] {
    if (scope.globs.length <= FEW_GLOBS) return scope.globs;
    const { open, byContainer } = memoize(this.arrangements, scope, () => this.arrange(scope));
    const places = [...open];
    for (const container of this.scopesReaching(name)) places.push(...(byContainer.get(container) ?? []));
    return [...new Set(places)].sort((left, right) => left - right).map(place => scope.globs[place]);
  }

  private arrange(scope: Scope): Arrangement {
    const arrangement: Arrangement = { open: [], byContainer: new Map() };
    for (const [place, glob] of scope.globs.entries()) {
      const containers = this.containers.get(glob) ?? [];
      const isClosed = ({ entity }: Binding): boolean =>
        entity.type === 'scope' && this.importers.has(entity) && !this.outward.has(entity);
      if (containers.length === 0 || !containers.every(isClosed)) arrangement.open.push(place);
      else for (const { entity } of containers) addToGroup(arrangement.byContainer, entity, place);
    }
    return arrangement;
  }

  private scopesReaching(name: Name): ReadonlySet<Scope> {
    const declaring = this.declaring.get(name);
    return declaring ? memoize(this.reaching, name, () => this.withImporters(declaring)) : NOWHERE;
  }

  private withImporters(start: readonly Scope[]): Set<Scope> {
    const scopes = new Set(start);
    for (const scope of scopes) for (const importer of this.importers.get(scope) ?? []) scopes.add(importer);
    return scopes;
  }
}
