/** Drops a `#[macro_export]`. Invariant: what named the macro in the crate root still finds it there. */
import { NEVER } from '../../../src/cfg/bdd.js';
import { routeOf } from '../../../src/resolve/bindings.js';
import { Namespace, type Binding, type MacroDefinition } from '../../../src/resolve/model.js';
import { isVisibleFrom } from '../../../src/resolve/scope.js';
import { removeAttribute } from '../../../src/rewrite/attributes.js';
import { cfgAttributes } from '../../../src/rewrite/conditions.js';
import { addImports } from '../../../src/rewrite/imports.js';
import { bodyOf } from '../../../src/rewrite/written.js';
import type { Attribute } from '../../../src/syntax/attributes.js';
import { spellName } from '../../../src/syntax/codes.js';
import type { Fix } from '../../../src/syntax/edit.js';
import { lastWord } from '../../../src/syntax/paths.js';
import { nameOf } from '../../../src/syntax/tokens.js';
import { fixOf, safeIf } from './fixes.js';
import { ancestorsOf, declarationOf, followDefinitions } from './give-path.js';
import { widen } from './visibility.js';

export function unexportFixes(definition: MacroDefinition, attribute: Attribute): Fix[] {
  const { crate, name, place, hasLocalInnerMacros } = definition;
  const { bdd, lookup, root } = crate;
  const ancestors = ancestorsOf(place.scope);
  const imports = crate.imports.filter(({ leaf }) => leaf.binding && nameOf(lastWord(leaf.path).code) === name);
  const uses = [
    ...crate.calls.flatMap(call => call.bindings),
    ...imports.flatMap(item => lookup.members.imported(item, Namespace.Macro)),
  ].filter(({ target }) => target === definition);
  const needed = bdd.any(uses.filter(isThroughExport).map(({ condition }) => condition));
  const removal = hasLocalInnerMacros ? undefined : removeAttribute(attribute, place);
  // rustc warns of a private macro that is never called, which a crate may deny.
  const safety = safeIf(bdd.implies(place.condition, bdd.any(uses.map(({ condition }) => condition))));
  if (needed === NEVER) return fixOf('Remove the attribute', safety, removal);
  if (ancestors.some(scope => scope.kind !== 'module')) return [];
  const visibility = 'pub(crate)';
  const isRoot = place.scope === root;
  const body = bodyOf(root);
  const attributes = cfgAttributes(crate, needed, root.start?.place.condition ?? needed, [place]);
  const path = `${place.scope.path}::${spellName(name)}`;
  const hidden = ancestors.flatMap(declarationOf).filter(each => !isVisibleFrom(each.visibility, root));
  return fixOf(
    'Replace the export with `pub(crate) use`',
    safety,
    removal,
    !isRoot && place.scope.declared(name).length > 0
      ? []
      : followDefinitions([definition], { path: spellName(name), visibility }, needed),
    hidden.map(declaration => widen(declaration, visibility)),
    isRoot ? [] : body && attributes && addImports(body, [{ path, visibility, attributes }], crate.target.edition),
  );
}

function isThroughExport(binding: Binding): boolean {
  return routeOf(binding).some(step => step.type === 'export');
}
