/** What else a `use` of a macro would bring into a module: it takes the name in every namespace. */
import { NEVER } from '../../cfg/bdd.js';
import { isGlob } from '../../resolve/bindings.js';
import type { Scope } from '../../resolve/scope.js';
import type { Binding, Import } from '../../resolve/types.js';
import { writtenItem } from '../../resolve/written.js';
import type { Name } from '../../syntax/names.js';
import { Namespace, TYPE_OR_VALUE } from '../../syntax/namespaces.js';
import type { MacroRoute } from './routes.js';

/**
 * The module's own imports that the new one would have to replace, as `use serde::Deserialize;` does
 * `use serde::de::Deserialize;`, which names the same trait. `undefined` if it would clash with anything else, in the
 * module or behind a `use super::*;` below it.
 */
export function importsReplacedBy(route: MacroRoute, module: Scope, name: Name): Import[] | undefined {
  const { bdd, lookup, modules } = module.crate;
  const { container, submodule } = route;
  const replaced = new Set<Import>();
  for (const namespace of container === module || submodule !== undefined ? [] : TYPE_OR_VALUE) {
    const brought = [route.name, route.original].flatMap(each => lookup.members.lookup(container, each, namespace));
    if (brought.length === 0) continue;
    if (namespace === Namespace.Type && lookup.lexical.visitExternPrelude(name, () => true)) return undefined;
    // One object stands for all the standard library's plain items.
    const isSame = ({ entity, condition }: Binding): boolean =>
      entity.type !== 'external' &&
      brought.every(other => other.entity === entity || bdd.and(other.condition, condition) === NEVER);
    for (const reader of modules.filter(
      other => other === module || (other.globs.length > 0 && module.contains(other)),
    )) {
      for (const binding of lookup.members.lookup(reader, name, namespace)) {
        const { step } = binding;
        if (reader !== module && !isGlob(step)) continue;
        if (!isSame(binding)) return undefined;
        // A glob that the name is taken from may have no other use.
        if (reader !== module) continue;
        if (step.type !== 'import' || !step.leaf.binding || step.visibility !== module || !writtenItem(step))
          return undefined;
        if (route.name !== name) return undefined;
        replaced.add(step);
      }
    }
  }
  return [...replaced];
}
