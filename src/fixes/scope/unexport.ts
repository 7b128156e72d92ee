/** Drops a `#[macro_export]`. Invariant: what named the macro in the crate root still finds it there. */
import type { Fix } from '../../base/edit.js';
import { NEVER } from '../../cfg/bdd.js';
import { routeOf } from '../../resolve/bindings.js';
import type { Binding, MacroDefinition } from '../../resolve/types.js';
import type { Attribute } from '../../syntax/attributes.js';
import { spellName } from '../../syntax/codes.js';
import { Namespace } from '../../syntax/namespaces.js';
import { lastIdent } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { removeAttribute } from '../edits/attributes.js';
import { fixOf, safeIf } from './fixes.js';
import { reexportInRoot } from './give-path.js';

export function unexportFixes(definition: MacroDefinition, attribute: Attribute): Fix[] {
  const { crate, name, context, hasLocalInnerMacros } = definition;
  const { bdd, lookup } = crate;
  const imports = crate.imports.filter(({ leaf }) => leaf.binding && nameOf(lastIdent(leaf.path).code) === name);
  const uses = [
    ...crate.calls.flatMap(call => call.bindings),
    ...imports.flatMap(item => lookup.members.imported(item, Namespace.Macro)),
  ].filter(({ entity }) => entity === definition);
  const needed = bdd.any(uses.filter(isThroughExport).map(({ condition }) => condition));
  const removal = hasLocalInnerMacros ? undefined : removeAttribute(attribute, context);
  // rustc warns of a private macro that is never called, which a crate may deny.
  const safety = safeIf(bdd.implies(context.condition, bdd.any(uses.map(({ condition }) => condition))));
  if (needed === NEVER) return fixOf('Remove the attribute', safety, removal);
  const reexport = reexportInRoot([definition], spellName(name), { visibility: 'pub(crate)' }, needed);
  return fixOf('Replace the export with `pub(crate) use`', safety, removal, reexport);
}

function isThroughExport(binding: Binding): boolean {
  return routeOf(binding).some(step => step.type === 'export');
}
