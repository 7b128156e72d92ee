/**
 * Re-exports that rustdoc leaves out.
 *
 * rustdoc lists a hidden macro under a public name only if the outermost named import on the way has `#[doc(inline)]`.
 * Globs pass on whatever the import below them says.
 */
import { isGlob, routeOf } from '../../resolve/bindings.js';
import type { Crate } from '../../resolve/crate.js';
import type { Import, MacroDefinition } from '../../resolve/types.js';
import { attributeList, hasDeprecation } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import { Namespace } from '../../syntax/namespaces.js';
import { identText } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { isAlwaysHidden, isHidden } from '../doc-hidden.js';
import { publicRoutes } from '../../resolve/find-path/from-outside.js';

const DECIDING = new Set(['hidden', 'inline', 'no_inline']);

/** The hidden macro that the import publishes, if the documentation will not show it there. */
export function undocumentedMacro(crate: Crate, item: Import): MacroDefinition | undefined {
  const { leaf, node, visibility } = item;
  if (!crate.canBeDependedOn || visibility !== undefined || !leaf.binding || identText(leaf.binding).startsWith('_'))
    return undefined;
  const isDecided = node.attributes.some(
    attribute =>
      attribute.code === T.doc &&
      attributeList(attribute)?.some(({ tokens, start }) => DECIDING.has(tokens.text(start))),
  );
  const { members } = crate.lookup;
  const [macro] = members
    .imported(item, Namespace.Macro)
    .flatMap(({ entity }) => (entity.type === 'macro' && isHiddenDefinition(entity) ? [entity] : []));
  if (isDecided || !macro) return undefined;
  const name = nameOf(leaf.binding.code);
  const isOutermost = crate.modules.some(
    module =>
      members
        .lookup(module, name, Namespace.Macro)
        .some(
          binding =>
            binding.visibility === undefined && routeOf(binding).find((step): boolean => !isGlob(step)) === item,
        ) &&
      (module === crate.root ||
        publicRoutes(crate, module.name, Namespace.Type, entity => entity === module).some(
          route => !route.isDiscouraged,
        )),
  );
  return isOutermost ? macro : undefined;
}

function isHiddenDefinition({ scopedBy, node: { attributes }, form }: MacroDefinition): boolean {
  return (
    !hasDeprecation(attributes) && (scopedBy ? !isHidden(attributes) : form === 'rules' && isAlwaysHidden(attributes))
  );
}
