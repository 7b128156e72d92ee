/**
 * Turns `pub macro_rules!` into stable Rust.
 *
 * Invariant: the source is read under the path model, for which it is written, and the result under rustc's. Part of
 * the change would satisfy neither, so it is made for the whole package or not at all.
 */
import { groupBy } from '../../base/groups.js';
import { textOf } from '../../base/source-file.js';
import { NEVER } from '../../cfg/bdd.js';
import { setVisibility } from '../../fixes/edits/visibility.js';
import { allEdits, type Edits } from '../../fixes/kit/edits.js';
import { exportInModule, exportMacro, importsInRoot } from '../../fixes/kit/export.js';
import { givePath, importsAs, needsAlias } from '../../fixes/kit/give-path.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { precedes } from '../../resolve/walk-order.js';
import { spanIn, writtenItem, type WrittenItem } from '../../resolve/written.js';
import type { Name } from '../../syntax/names.js';
import { isBare } from '../../syntax/paths.js';
import { freshName, hiddenName } from '../draft/names.js';
import { leftoverAt, leftoversOf, type Outcome } from '../outcome.js';
import { troublesOf } from '../proof/proof.js';
import { quietImports } from '../proof/quiet-imports.js';
import type { Snapshot } from '../proof/snapshot.js';

/** The definitions that have a visibility, in a snapshot under rustc's model. */
export function proposedDefinitions({ analysis }: Snapshot): MacroDefinition[] {
  return analysis.crates.flatMap(({ faults }) =>
    faults.flatMap(fault => (fault.kind === 'visibility' ? [fault.definition] : [])),
  );
}

export function stabilise(start: Snapshot): Outcome {
  const proposed = proposedDefinitions(start);
  if (proposed.length === 0) return { snapshot: start, leftovers: [] };
  const generated = proposed.filter(definition => {
    const span = writtenItem(definition)?.span;
    return !span || !start.subject.mayEdit(span.file.path);
  });
  if (generated.length > 0)
    return { snapshot: start, leftovers: generated.map(each => leftoverAt(each, 'not-editable')) };

  const before = start.revise([], 'path');
  const pathed = needingPaths(before);

  const names = new Map<string, Name>();
  const taken = new Set<Name>();
  const spellings = [...groupBy(before.textualDefinitions, ({ ident }) => ident.position).values()].map(instances => {
    const [definition] = instances;
    const item = writtenItem(definition);
    // Definitions that take turns under one path share their new name.
    const rename = (isPublic: boolean): Name => {
      const key = `${definition.context.scope.path} ${definition.name}`;
      const name =
        names.get(key) ??
        (isPublic ? hiddenName(before, definition.name, taken) : freshName(before, definition.name, 'macro', taken));
      names.set(key, name);
      return name;
    };
    return item
      ? stableSpelling(
          definition,
          item,
          instances.some(each => pathed.has(each)),
          rename,
        )
      : [];
  });
  const edits = allEdits(spellings);
  if (!edits) return { snapshot: start, leftovers: proposed.map(each => leftoverAt(each, 'unproved')) };
  const after = before.revise(edits, 'rustc');
  const troubles = troublesOf(before, after);
  const faults = troubles.filter(({ cause }) => cause !== 'warning');
  if (faults.length > 0) return { snapshot: start, leftovers: leftoversOf(before, faults) };
  return { snapshot: quietImports(after, troubles), leftovers: [] };
}

function stableSpelling(
  definition: MacroDefinition,
  item: WrittenItem,
  needsPath: boolean,
  rename: (isPublic: boolean) => Name,
): Edits {
  const { crate, name, context } = definition;
  const { body, node } = item;
  const visibility = node.visibility.start === node.visibility.end ? '' : textOf(spanIn(body, node.visibility));
  const stripped = visibility === '' ? [] : [setVisibility(item, '')];
  const isAtRoot = context.scope === crate.root;
  if (visibility === 'pub') {
    const atRoot = importsInRoot(definition).filter(({ visibility: reach }) => reach === undefined);
    if (!isAtRoot && atRoot.length === 0) return [exportInModule(definition, rename(true), name), stripped];
    const inModule =
      isAtRoot || needsAlias(definition) || !(needsPath || context.scope.closedTo(undefined).length === 0)
        ? []
        : givePath([definition], { visibility });
    return [definition.exported === NEVER ? exportMacro([definition]) : [], stripped, inModule];
  }
  const hasPath = importsAs(definition, name).length > 0;
  const isExportedHere = isAtRoot && crate.root.declared(name).some(({ type }) => type === 'export');
  if (!needsPath || hasPath || isExportedHere) return stripped;
  return [stripped, givePath([definition], { visibility, spelling: needsAlias(definition) ? rename(false) : name })];
}

/** The definitions that something reaches in a way that textual scope does not offer. A public re-export at the root aside. */
function needingPaths({ references }: Snapshot): Set<MacroDefinition> {
  const definitions = new Set<MacroDefinition>();
  for (const { site, path, bindings, crate } of references) {
    for (const binding of bindings) {
      const { entity, step } = binding;
      if (entity.type !== 'macro' || (step.type !== 'item' && !(step.type === 'import' && !step.leaf.binding)))
        continue;
      const isRootExport =
        site.type === 'import' &&
        site.visibility === undefined &&
        site.context.scope === crate.root &&
        site.leaf.binding?.code === entity.ident.code;
      const isTextual = isBare(path) && step.type === 'item' && precedes(entity, site);
      if (!isTextual && !isRootExport) definitions.add(entity);
    }
  }
  return definitions;
}
