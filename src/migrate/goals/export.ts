/**
 * `--export`: makes a macro public at its module's path, together with what its body needs.
 *
 * Invariant: a macro is exported only if the result has no fault for a caller; otherwise it stays as it is.
 */
import type { Edit } from '../../base/edit.js';
import { groupBy } from '../../base/groups.js';
import { InputError } from '../../base/input-error.js';
import { NEVER } from '../../cfg/bdd.js';
import { addAttributes } from '../../fixes/edits/attributes.js';
import { removeImport } from '../../fixes/edits/import-removal.js';
import { setVisibility } from '../../fixes/edits/visibility.js';
import type { Scope } from '../../resolve/scope.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { writtenItem, type WrittenItem } from '../../resolve/written.js';
import { spellName } from '../../syntax/codes.js';
import { intern, type Name } from '../../syntax/names.js';
import { hiddenName } from '../draft/names.js';
import { givePath, importsAs, importsAtRoot, isAwkward, publishInModule } from '../draft/publish.js';
import { leftoverAt, type Outcome } from '../outcome.js';
import { troublesOf } from '../proof/proof.js';
import { quietImports } from '../proof/quiet-imports.js';
import type { Snapshot } from '../proof/snapshot.js';
import { legacyNeeds, toPath } from './to-path.js';

/** Repairs, for a caller's sake, what `after` exports and `before` did not. */
export type CallerRepair = (before: Snapshot, after: Snapshot) => Outcome;

/** The library's definitions that a name, or a path such as `net::kib`, stands for; or else those re-exported as it. */
export function definitionsNamed({ analysis }: Snapshot, path: string): MacroDefinition[] {
  const name = macroNameIn(path);
  const module = `::${path.replaceAll('r#', '')}`.replace(/::[^:]*$/, '');
  const inModule = analysis.crates
    .filter(crate => crate.canBeDependedOn)
    .flatMap(crate => crate.definitions)
    .filter(({ context }) => `::${context.scope.path.replaceAll('r#', '')}`.endsWith(module));
  const named = inModule.filter(definition => definition.name === name);
  return named.length > 0 ? named : inModule.filter(definition => importsAs(definition, name).length > 0);
}

export function macroNameIn(path: string): Name {
  return intern(path.replace(/^(.*::)?(r#)?/, ''));
}

export function exportMacro(start: Snapshot, path: string, repair: CallerRepair): Outcome {
  const definitions = definitionsNamed(start, path);
  if (definitions.length === 0) return { snapshot: start, leftovers: [] };
  const [definition] = definitions;
  const { crate, context } = definition;
  const name = macroNameIn(path);
  const paths = [...groupBy(definitions, each => `${each.context.scope.path}::${spellName(name)}`).keys()];
  if (paths.length > 1) throw new InputError(`several modules define \`${path}\`: name one of ${paths.join(', ')}`);
  const closed = closedModules(context.scope);
  if (context.scope.kind !== 'module' || !closed)
    return { snapshot: start, leftovers: [leftoverAt(definition, 'no-path')] };
  if (definitions.some(each => !writtenItem(each) || each.scopedBy || each.form !== 'rules'))
    return { snapshot: start, leftovers: [leftoverAt(definition, 'not-editable')] };
  if (crate.target.edition === 2015 && context.scope !== crate.root)
    return { snapshot: start, leftovers: [leftoverAt(definition, 'edition-2015')] };

  // A hidden name keeps the crate root clean, but the calls that rely on textual scope would all have to change.
  const canHide = definition.name === name && context.scope !== crate.root && definition.exported === NEVER;
  const isTextual = legacyNeeds(start).some(({ entity }) => entity.type === 'macro' && definitions.includes(entity));
  const attempts = !canHide ? [false] : isAwkward(definition) ? [true] : isTextual ? [false, true] : [true, false];
  let leftovers: Outcome['leftovers'] = [leftoverAt(definition, 'unproved')];
  for (const hides of attempts) {
    const before = hides && isTextual ? toPath(start, new Set([name])).snapshot : start;
    const spelling = hides ? hiddenName(before, name, new Set()) : definition.name;
    const edits = definitionsNamed(before, path).flatMap(each => exportEdits(each, spelling, name));
    if (edits.length === 0) return { snapshot: start, leftovers: [] };
    const after = before.revise(edits);
    const troubles = troublesOf(before, after);
    if (!before.canEdit(edits) || troubles.some(({ cause }) => cause !== 'warning')) continue;
    const repaired = repair(start, quietImports(after, troubles));
    const notices = closed.map(({ module }) => `\`${module.path}\` is public now, and so are its \`pub\` items`);
    if (repaired.leftovers.length === 0) return { ...repaired, notices };
    leftovers = repaired.leftovers.map(leftover => ({
      ...leftover,
      span: leftoverAt(definition, 'private-name').span,
    }));
  }
  return { snapshot: start, leftovers };
}

function exportEdits(definition: MacroDefinition, spelling: Name, name: Name): Edit[] {
  const { crate, exported, context } = definition;
  const item = writtenItem(definition);
  if (!item) return [];
  const beside = importsAs(definition, name);
  const duplicates = spelling === name && exported === NEVER ? importsAtRoot(definition) : [];
  const removals = [...beside, ...duplicates].flatMap(each => removeImport(each) ?? []);
  const openings = (closedModules(context.scope) ?? []).map(module => setVisibility(module.item, 'pub'));
  if (context.scope === crate.root && spelling === name)
    return exported === NEVER ? [addAttributes(item, ['#[macro_export]']), ...removals] : [];
  if (exported === NEVER) return [...publishInModule(item, spelling, name), ...removals, ...openings];
  if (beside.some(({ visibility }) => visibility === undefined)) return openings;
  return [...givePath(item, 'pub', spelling, name, ['#[doc(inline)]']), ...removals, ...openings];
}

/** The modules on the way that are not `pub`; `undefined` if one lies in a function, or a macro writes it. */
function closedModules(innermost: Scope): { module: Scope; item: WrittenItem }[] | undefined {
  const closed = innermost.closedTo(undefined).reverse();
  const items = closed.flatMap(declaration => {
    const item = writtenItem(declaration);
    return item && declaration.entity.type === 'scope' ? { module: declaration.entity, item } : [];
  });
  return innermost.hasPath && items.length === closed.length ? items : undefined;
}
