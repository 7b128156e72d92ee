/** `--to pub`: moves each macro's visibility from its `use`, or its `#[macro_export]`, onto the definition. */
import type { Edit } from '../../base/edit.js';
import { groupBy } from '../../base/groups.js';
import { NEVER } from '../../cfg/bdd.js';
import { removeAttribute } from '../../fixes/edits/attributes.js';
import { cfgAttributes } from '../../fixes/edits/conditions.js';
import { removeImport } from '../../fixes/edits/import-removal.js';
import { addImports, type NewImport } from '../../fixes/edits/imports.js';
import { setVisibility } from '../../fixes/edits/visibility.js';
import { allEdits, type Edits } from '../../fixes/kit/edits.js';
import { importsAs, isOtherItem } from '../../fixes/kit/give-path.js';
import { openPath } from '../../fixes/kit/widen.js';
import { attributesWithRole } from '../../resolve/collect/macro-attributes.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { precedes } from '../../resolve/walk-order.js';
import { bodyOf, writtenItem } from '../../resolve/written.js';
import { spellName } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { leftoverAt, leftoversOf, type Outcome } from '../outcome.js';
import { applyProvable, type Change } from '../proof/changes.js';
import { troublesOf } from '../proof/proof.js';
import type { Snapshot } from '../proof/snapshot.js';
import { pairsIn } from './pairs.js';
import { renameDefinitions } from './renames.js';
import { stabilise } from './stabilise.js';

export function toPub(start: Snapshot, only: ReadonlySet<Name> | undefined): Outcome {
  const isAsked = ({ name }: MacroDefinition): boolean => only?.has(name) ?? true;
  const stable = renameDefinitions(
    start,
    start.textualDefinitions.filter(each => isAsked(each) && isShadowed(each)),
  );
  const before = stable.revise([], 'path');
  const unreached = only
    ? []
    : leftoversOf(
        stable,
        troublesOf(stable, before).filter(({ cause }) => cause !== 'warning'),
      );
  const visibilities = pairsIn(stable, only).map(({ items, visibility, edits }) => ({
    edits: [...items.map(item => setVisibility(item, visibility)), ...edits],
  }));
  const exports = stable.textualDefinitions.filter(each => each.exported !== NEVER && isAsked(each));
  const groups = [...groupBy(exports, ({ crate, name }) => `${crate.target.rootFile} ${name}`).values()];
  const exported = groups.flatMap(group => exportChange(group) ?? []);
  // No compiler reads the result, so it must be possible to turn it back.
  const reversible = (changes: readonly Change[]): Snapshot | undefined => {
    const { snapshot } = applyProvable(before, changes);
    return stabilise(snapshot.revise([], 'rustc')).leftovers.length === 0 ? snapshot : undefined;
  };
  const snapshot = reversible([...visibilities, ...exported]) ?? reversible(visibilities) ?? before;

  const left = snapshot.textualDefinitions.filter(each => each.exported !== NEVER && isAsked(each));
  return {
    snapshot,
    leftovers: [...unreached, ...left.map(each => leftoverAt(each, writtenItem(each) ? 'unproved' : 'not-editable'))],
  };
}

/** Where definitions are items, a scope has one of each name. */
function isShadowed(definition: MacroDefinition): boolean {
  const { crate, name, context } = definition;
  return (crate.definitionsByName.get(name) ?? []).some(
    other =>
      other.context.scope === context.scope &&
      precedes(definition, other) &&
      crate.bdd.and(other.context.condition, context.condition) !== NEVER,
  );
}

/** The exports of one name. The crate root keeps it, through `pub use`. */
function exportChange(definitions: readonly MacroDefinition[]): { edits: Edit[] } | undefined {
  const [{ crate, name }] = definitions;
  const { bdd, root, target } = crate;
  const edits: Edits[] = [];
  const imports: NewImport[] = [];
  for (const [module, peers] of groupBy(definitions, ({ context }) => context.scope)) {
    for (const definition of peers) {
      const { node, context, exported, hasLocalInnerMacros } = definition;
      const item = writtenItem(definition);
      if (!item || module.kind !== 'module' || hasLocalInnerMacros || exported !== context.condition) return undefined;
      // The `pub use` would publish the function or type of that name too.
      if (module !== root && isOtherItem(module, name)) return undefined;
      const restated = importsAs(definition, name);
      edits.push(setVisibility(item, 'pub'), ...restated.map(removeImport));
      edits.push(
        ...attributesWithRole(node.attributes, 'export').map(attribute => removeAttribute(attribute, context)),
      );
    }
    if (module === root) continue;
    const contexts = peers.map(({ context }) => context);
    const attributes = cfgAttributes(
      crate,
      bdd.any(contexts.map(context => context.condition)),
      root.start?.context.condition ?? NEVER,
      contexts,
    );
    if (!attributes) return undefined;
    imports.push({ path: `${module.path}::${spellName(name)}`, visibility: 'pub', attributes });
    edits.push(openPath(module, [root]));
  }
  const body = bodyOf(root);
  edits.push(body && addImports(body, imports, target.edition));
  const all = allEdits(edits);
  return all && { edits: all };
}
