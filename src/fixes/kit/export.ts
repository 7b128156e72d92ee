/** Putting `#[macro_export]` on a `macro_rules!`. Invariant: the crate root never gets one name twice. */
import type { Edit } from '../../base/edit.js';
import { NEVER } from '../../cfg/bdd.js';
import { canHold } from '../../resolve/faults/reachability.js';
import type { Import, MacroDefinition } from '../../resolve/types.js';
import { writtenItem } from '../../resolve/written.js';
import { hasAttribute } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { addAttributes } from '../edits/attributes.js';
import { removeImport } from '../edits/import-removal.js';
import { allEdits } from './edits.js';
import { givePath, isImportOf } from './give-path.js';
import { DOC_HIDDEN } from './widen.js';

/**
 * `definitions` are one macro, or several that take turns under one name; those that are exported already stay as they
 * are. The export takes the place of a `use a::kib;` in the crate root. `isHidden` keeps it out of the documentation.
 */
export function exportMacro(definitions: readonly MacroDefinition[], { isHidden = false } = {}): Edit[] | undefined {
  const open = withVariants(definitions).filter(({ exported }) => exported === NEVER);
  if (open.length === 0 || open.some(definition => isTakenInRoot(definition, open))) return undefined;
  return allEdits(
    open.map(definition => addExport(definition, isHidden)),
    [...new Set(open.flatMap(importsInRoot))].map(removeImport),
  );
}

/**
 * Makes the macro public at its module's path, and shows only that path in the documentation:
 *
 *     #[doc(hidden)] #[macro_export] macro_rules! __kib { .. }
 *     #[doc(inline)] pub use __kib as kib;
 */
export function exportInModule(definition: MacroDefinition, spelling: Name, name: Name): Edit[] | undefined {
  const attributes = [hasDocHidden(definition) ? DOC_HIDDEN : '#[doc(inline)]'];
  return allEdits(
    spelling === definition.name ? exportMacro([definition], { isHidden: true }) : addExport(definition, true),
    givePath([definition], { visibility: 'pub', spelling, name, attributes }),
  );
}

/** The imports of the crate root that an export of the definition would duplicate. */
export function importsInRoot(definition: MacroDefinition): Import[] {
  return definition.crate.root
    .declared(definition.name)
    .filter(item => item.type === 'import')
    .filter(item => isImportOf(item, definition));
}

/** Nightly's `macro`, and a macro under `#[macro_v]`, have a visibility instead. */
function addExport(definition: MacroDefinition, isHidden: boolean): Edit | undefined {
  const item = definition.form === 'rules' && !definition.scopedBy ? writtenItem(definition) : undefined;
  const hiding = isHidden && !hasDocHidden(definition) ? [DOC_HIDDEN] : [];
  return item && addAttributes(item, [...hiding, '#[macro_export]']);
}

/** A `#[cfg(test)] macro_rules! log` goes with its `#[cfg(not(test))]` variant, or `$crate::log!` would fail in tests. */
function withVariants(definitions: readonly MacroDefinition[]): MacroDefinition[] {
  const all = new Set(definitions);
  for (const { crate, name, context } of definitions) {
    for (const other of crate.definitionsByName.get(name) ?? []) {
      const isApart = (each: MacroDefinition): boolean =>
        !canHold(crate, crate.bdd.and(each.context.condition, other.context.condition));
      if (other.context.scope === context.scope && [...all].every(isApart) && writtenItem(other)) all.add(other);
    }
  }
  return [...all];
}

/** By another macro that is compiled along with it: one that the root has now, or one of those to be exported. */
function isTakenInRoot(definition: MacroDefinition, exports: readonly MacroDefinition[]): boolean {
  const { crate, name, context } = definition;
  const rivals = crate.root
    .declared(name)
    .flatMap(declaration => crate.lookup.members.declaredBy(declaration, Namespace.Macro))
    .filter(({ entity }) => !exports.some(each => each === entity))
    .map(({ condition }) => condition);
  const peers = exports.filter(other => other !== definition).map(other => other.context.condition);
  return canHold(crate, crate.bdd.and(context.condition, crate.bdd.any([...rivals, ...peers])));
}

function hasDocHidden({ node }: MacroDefinition): boolean {
  return hasAttribute(node.attributes, T.doc, T.hidden);
}
