/** The paths by which other crates reach a crate's macros. A module with several public names counts under each, but is entered once. */
import { NEVER, type Condition } from '../cfg/bdd.js';
import { isMacro } from '../resolve/bindings.js';
import type { Crate } from '../resolve/crate.js';
import { Namespace, type Binding, type Macro } from '../resolve/model.js';
import type { Scope } from '../resolve/scope.js';
import { spellName, T } from '../syntax/codes.js';
import type { Name } from '../syntax/names.js';
import { lastWord } from '../syntax/paths.js';
import { nameOf } from '../syntax/tokens.js';

export interface PublicPath {
  readonly path: string;
  readonly macro: Macro;
  readonly binding: Binding;
  readonly condition: Condition;
}

/** `reexported` are the names of other crates' macros that this one may pass on. */
export function publicPaths(crate: Crate, reexported: readonly Name[] = []): PublicPath[] {
  const { bdd, lookup, root, target } = crate;
  if (!crate.canBeDependedOn || !root.start) return [];
  const macroNames = withAliases(crate, [...crate.definitionsByName.keys(), ...reexported]);
  const moduleNames = withAliases(
    crate,
    crate.modules.map(module => module.name),
  );
  const paths: PublicPath[] = [];
  const entered = new Set<Scope>([root]);
  const queue = [{ module: root, prefix: target.crateName, reach: bdd.not(crate.test), isFirst: true }];
  for (const { module, prefix, reach, isFirst } of queue) {
    const publicMembers = (names: Set<Name>, namespace: Namespace): [string, Binding, Condition][] =>
      [...names].flatMap(name =>
        lookup.members
          .of(module, name, namespace)
          .filter(binding => binding.visibility === undefined && bdd.and(reach, binding.condition) !== NEVER)
          .map((binding): [string, Binding, Condition] => [
            `${prefix}::${spellName(name)}`,
            binding,
            bdd.and(reach, binding.condition),
          ]),
      );
    for (const [path, binding, condition] of publicMembers(macroNames, Namespace.Macro))
      if (isMacro(binding.target)) paths.push({ path, macro: binding.target, binding, condition });
    if (!isFirst) continue;
    for (const [path, { target: child }, condition] of publicMembers(moduleNames, Namespace.Type)) {
      if (child.type !== 'scope' || child.kind !== 'module' || child.crate !== crate) continue;
      queue.push({ module: child, prefix: path, reach: condition, isFirst: !entered.has(child) });
      entered.add(child);
    }
  }
  return paths;
}

/** The names, and all that the crate's imports rename them to. */
export function withAliases(crate: Crate, originals: readonly Name[]): Set<Name> {
  const names = new Set(originals);
  for (let size = -1; size !== names.size;) {
    ({ size } = names);
    for (const { leaf } of crate.imports) {
      const { binding, path } = leaf;
      if (binding && binding.code !== T.underscore && names.has(nameOf(lastWord(path).code)))
        names.add(nameOf(binding.code));
    }
  }
  return names;
}
