/**
 * Where a name reaches a scope through globs, for the common case in which no lookup is needed to tell: every
 * declaration of it on the way is a `pub` item, and the globs are `pub` too. libc has tens of thousands of such names:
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
import { isItemIn, type Scope } from '../scope.js';

export class PublicGlobs {
  /** By scope: each scope that its globs lead to, and where they do. */
  private readonly sources = new Map<Scope, ReadonlyMap<Scope, Condition>>();
  private readonly supplied = new Map<Scope, Map<number, Condition>>();

  /** The crate has been walked to its end. */
  constructor(private readonly crate: Crate) {}

  /** `NEVER` also where it cannot tell. */
  whereSupplied(scope: Scope, name: Name, namespaces: readonly Namespace[]): Condition {
    if (scope.globs.length === 0 || scope.declarations?.has(name)) return NEVER;
    const known = memoize(this.supplied, scope, () => new Map<number, Condition>());
    const key =
      name * 4 + (namespaces.includes(Namespace.Type) ? 1 : 0) + (namespaces.includes(Namespace.Value) ? 2 : 0);
    return memoize(known, key, () => this.amongSources(scope, name, namespaces));
  }

  private amongSources(scope: Scope, name: Name, namespaces: readonly Namespace[]): Condition {
    const { bdd, lookup } = this.crate;
    const sources = memoize(this.sources, scope, () => this.sourcesOf(scope));
    const { reach } = lookup.members;
    let supplied = NEVER;
    const suppliers: Scope[] = [];
    const others: Scope[] = [];
    for (const source of reach?.scopesDeclaring(name) ?? []) {
      const reached = sources.get(source);
      if (reached === undefined) continue;
      const declarations = source.declared(name);
      const isPlain = declarations.every(each => each.type === 'item' && each.visibility === undefined);
      (isPlain ? suppliers : others).push(source);
      for (const each of isPlain ? declarations : [])
        if (isItemIn(each, namespaces)) supplied = bdd.or(supplied, bdd.and(each.context.condition, reached));
    }
    // A private `use crate::off_t;` hides only what lies behind its own module's globs.
    const hiders = others.filter(other => other.globs.some(glob => glob.visibility === undefined));
    const onTheWay = hiders.length > 0 ? reach?.withImporters(suppliers) : undefined;
    return supplied === TOO_COMPLEX || hiders.some(hider => onTheWay?.has(hider)) ? NEVER : supplied;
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
