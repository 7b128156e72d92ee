/** What an attribute is called in the crate that defines it, when that crate's source is absent. */
import { ALWAYS } from '../../cfg/bdd.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { lastIdent, type Path } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { importQuery, type Query } from '../lookup/lookup.js';
import type { Scope } from '../scope.js';
import type { Call, Import } from '../types.js';

/** Follows the imports that rename it, through globs and other crates, as far as there is source to read. */
export function originalName(call: Call): Name {
  const followed = new Set<Import>();
  let query: Query = { site: call, path: call.path, namespace: Namespace.Macro, condition: ALWAYS };
  for (;;) {
    const item = importsBehind(query).find(each => !followed.has(each));
    if (!item) return lastName(query.path);
    followed.add(item);
    query = importQuery(item, Namespace.Macro);
  }
}

function importsBehind(query: Query): Import[] {
  const { site, path } = query;
  const { scope } = site.context;
  const gaps = scope.crate.lookup.resolve(query).gaps.filter(gap => gap.namespace === Namespace.Macro);
  const scopes = new Set<Scope>(
    gaps.flatMap(({ container }) => (container ? (container.type === 'scope' ? [container] : []) : scope.upToModule())),
  );
  for (const { globs, crate } of scopes) {
    for (const { entity } of globs.flatMap(glob => crate.lookup.members.imported(glob, Namespace.Type)))
      if (entity.type === 'scope') scopes.add(entity);
  }
  return [...scopes].flatMap(each => each.declared(lastName(path)).filter(item => item.type === 'import'));
}

function lastName(path: Path): Name {
  return nameOf(lastIdent(path).code);
}
