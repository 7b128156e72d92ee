/**
 * Which scopes' globs can lead to a name, in a crate as far as it has been walked. libc gathers its names through hundreds of
 * globs, and a lookup need follow only a few.
 */
import { addToGroup } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import type { Name } from '../../syntax/names.js';
import type { Scope } from '../scope.js';
import type { Binding, Entity, Import } from '../types.js';

/** The scopes that may have a name, and of each whether code outside it may see that. */
type Spread = ReadonlyMap<Scope, boolean>;

const NOWHERE: Spread = new Map();

const FEW_GLOBS = 8;

/** A scope's globs, by their places in its list. */
interface Arrangement {
  /** Those that may lead to any name. */
  readonly open: number[];
  readonly byContainer: Map<Entity, number[]>;
}

export class GlobReach {
  /** By scope, the globs of it. */
  private readonly importers = new Map<Scope, Import[]>();
  /** By name, the scopes that declare it and that some glob reads. */
  private readonly declaring = new Map<Name, Scope[]>();
  private readonly reaching = new Map<Name, Spread>();
  private readonly containers = new Map<Import, readonly Binding[]>();
  private readonly arrangements = new Map<Scope, Arrangement>();
  /** The scopes whose globs lead out of the crate or into an unread module, and so to any name. */
  private readonly outward: Spread;

  constructor(globs: readonly Import[], containersOf: (glob: Import) => readonly Binding[]) {
    const outward = new Map<Scope, boolean>();
    for (const glob of globs) {
      const { scope } = glob.context;
      const containers = containersOf(glob);
      let isOutward = containers.length === 0;
      this.containers.set(glob, containers);
      for (const { entity } of containers) {
        if (entity.type === 'scope' && entity.crate === scope.crate && !entity.isUnread)
          addToGroup(this.importers, entity, glob);
        else isOutward = true;
      }
      if (isOutward && !outward.get(scope)) outward.set(scope, glob.visibility !== scope);
    }
    for (const scope of this.importers.keys())
      scope.declarations?.forEach((_, name) => addToGroup(this.declaring, name, scope));
    this.outward = this.spread(outward);
  }

  /** For a scope that does not declare the name itself. */
  mayLeadTo(scope: Scope, name: Name): boolean {
    return this.outward.has(scope) || this.scopesReaching(name).has(scope);
  }

  /** Whether a glob of the scope may bring the name. A module's own `use crate::prelude::*` brings its parent nothing. */
  mayGive(scope: Scope, name: Name, importer: Scope): boolean {
    if (!this.importers.has(scope)) return true;
    if (scope.contains(importer)) return this.mayLeadTo(scope, name);
    return this.outward.get(scope) === true || this.scopesReaching(name).get(scope) === true;
  }

  /** The scopes, and those whose globs lead to what they make public. */
  withImporters(scopes: readonly Scope[]): Spread {
    return this.spread(new Map(scopes.map(scope => [scope, true])));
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
    for (const container of this.scopesReaching(name).keys()) places.push(...(byContainer.get(container) ?? []));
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

  private scopesReaching(name: Name): Spread {
    const declaring = this.declaring.get(name);
    if (!declaring) return NOWHERE;
    return memoize(this.reaching, name, () => {
      const isShown = (scope: Scope): boolean => scope.declared(name).some(({ visibility }) => visibility !== scope);
      return this.spread(new Map(declaring.map(scope => [scope, isShown(scope)])));
    });
  }

  /** Adds the scopes whose globs lead to those. */
  private spread(scopes: Map<Scope, boolean>): Spread {
    const pending = [...scopes.keys()];
    for (let scope = pending.pop(); scope; scope = pending.pop()) {
      const isShown = scopes.get(scope);
      for (const { context, visibility } of this.importers.get(scope) ?? []) {
        const importer = context.scope;
        const before = scopes.get(importer);
        const passesOn = visibility !== importer;
        if (before === true || before === passesOn || !(isShown || scope.contains(importer))) continue;
        scopes.set(importer, passesOn);
        pending.push(importer);
      }
    }
    return scopes;
  }
}
