import { isPathKeyword } from '../../syntax/codes.js';
import { Namespace } from '../../syntax/namespaces.js';
import { nameOf } from '../../syntax/tokens.js';
import type { Gap, Query } from '../lookup/lookup.js';
import type { Import } from '../types.js';

/**
 * The crate's imports of the names before a gap. One that brings in nothing lets the lookup fall through to what it would
 * have hidden: after `use absent::rand;`, `rand::new` is sought in a crate of that name.
 */
export function importsBeforeGap(query: Query, { ident, condition }: Gap): Import[] {
  const { scope: innermost } = query.site.context;
  const { crate } = innermost;
  const { root, segments } = query.path;
  return segments.slice(0, Math.max(segments.indexOf(ident), 0)).flatMap(({ code }, at) => {
    if (isPathKeyword(code) || (at === 0 && root)) return [];
    const path = { root, segments: segments.slice(0, at) };
    const containers = new Set(
      at === 0
        ? innermost.upToModule()
        : crate.lookup
            .resolve({ ...query, path, namespace: Namespace.Type, condition })
            .bindings.map(each => each.entity),
    );
    const imports: Import[] = [];
    for (const scope of containers) {
      if (scope.type !== 'scope' || scope.crate !== crate) continue;
      for (const item of scope.declared(nameOf(code)))
        if (item.type === 'import' && item !== query.import && mayBeModule(item)) imports.push(item);
      for (const glob of scope.globs)
        for (const { entity } of crate.lookup.members.imported(glob, Namespace.Type)) containers.add(entity);
    }
    return imports;
  });
}

/** `use anyhow::anyhow;` hides no crate, even where it fails. */
function mayBeModule(item: Import): boolean {
  const { members } = item.context.scope.crate.lookup;
  if (item.leaf.path.segments.at(0)?.code === item.leaf.binding?.code) return false;
  const isIn = (namespace: Namespace): boolean => members.imported(item, namespace).length > 0;
  return isIn(Namespace.Type) || !(isIn(Namespace.Value) || isIn(Namespace.Macro));
}
