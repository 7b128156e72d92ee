/**
 * Where a name reaches a scope through globs, for the common case in which no lookup is needed to tell: every
 * declaration of it is a `pub` item, and the globs are `pub` too. libc has tens of thousands of such names:
 *
 *     cfg_if! { if #[cfg(unix)] { mod unix; pub use unix::*; } else { .. } }
 *
 * One such item may hide another, but then the name is there all the same.
 */
import { memoize } from '../../base/memoize.js';
import { NEVER, TOO_COMPLEX, type Condition } from '../../cfg/bdd.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { Crate } from '../crate.js';
import type { Scope } from '../scope.js';

export class PublicGlobs {
  /** By scope: each scope that its globs lead to, and where they do. */
  private readonly sources = new Map<Scope, ReadonlyMap<Scope, Condition>>();

  /** The crate has been walked to its end. */
  constructor(private readonly crate: Crate) {}

  /** `NEVER` also where it cannot tell. */
  whereSupplied(scope: Scope, name: Name, namespaces: readonly Namespace[]): Condition {
    const { bdd, lookup } = this.crate;
    if (scope.globs.length === 0 || scope.declarations?.has(name)) return NEVER;
    const sources = memoize(this.sources, scope, () => this.sourcesOf(scope));
    let supplied = NEVER;
    for (const source of lookup.members.reach?.scopesDeclaring(name) ?? []) {
      const reached = sources.get(source);
      if (reached === undefined) continue;
      for (const each of source.declared(name)) {
        if (each.type !== 'item' || each.visibility !== undefined) return NEVER;
        if (each.namespaces.some(namespace => namespace !== Namespace.Macro && namespaces.includes(namespace)))
          supplied = bdd.or(supplied, bdd.and(each.condition, reached));
      }
    }
    return supplied === TOO_COMPLEX ? NEVER : supplied;
  }

  private sourcesOf(start: Scope): Map<Scope, Condition> {
    const { bdd, lookup } = this.crate;
    const conditions = new Map([[start, start.module.start?.context.condition ?? NEVER]]);
    const pending = new Set([start]);
    for (const scope of pending) {
      pending.delete(scope);
      for (const glob of scope.globs) {
        for (const { entity, condition } of glob.visibility ? [] : lookup.members.imported(glob, Namespace.Type)) {
          if (entity.type !== 'scope' || entity.crate !== this.crate) continue;
          const before = conditions.get(entity) ?? NEVER;
          const after = bdd.or(before, bdd.and(conditions.get(scope) ?? NEVER, condition));
          if (after === TOO_COMPLEX) return new Map();
          if (after !== before) pending.add(entity);
          conditions.set(entity, after);
        }
      }
    }
    return conditions;
  }
}
