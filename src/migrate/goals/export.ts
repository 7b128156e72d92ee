/**
 * `--export`: makes a macro public at its module's path, together with what its body needs.
 *
 * Invariant: a macro is exported only if the result has no fault for a caller; otherwise it stays as it is.
 */
import { groupBy } from '../../base/groups.js';
import { InputError } from '../../base/input-error.js';
import { NEVER } from '../../cfg/bdd.js';
import { removeImport } from '../../fixes/edits/import-removal.js';
import { allEdits, type Edits } from '../../fixes/kit/edits.js';
import { exportInModule, exportMacro } from '../../fixes/kit/export.js';
import { givePath, importsAs, needsAlias } from '../../fixes/kit/give-path.js';
import { openPath } from '../../fixes/kit/widen.js';
import type { Scope } from '../../resolve/scope.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { writtenItem } from '../../resolve/written.js';
import { spellName } from '../../syntax/codes.js';
import { intern, type Name } from '../../syntax/names.js';
import { hiddenName } from '../draft/names.js';
import { leftoverAt, type Outcome } from '../outcome.js';
import { troublesOf } from '../proof/proof.js';
import { quietImports } from '../proof/quiet-imports.js';
import type { Snapshot } from '../proof/snapshot.js';
import { mayWrite } from '../rust-version.js';
import { legacyNeeds, toStable } from './to-stable.js';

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

export function exportAtPath(start: Snapshot, path: string, repair: CallerRepair): Outcome {
  const definitions = definitionsNamed(start, path);
  if (definitions.length === 0) return { snapshot: start, leftovers: [] };
  const [definition] = definitions;
  const { crate, context } = definition;
  const name = macroNameIn(path);
  const paths = [...groupBy(definitions, each => `${each.context.scope.path}::${spellName(name)}`).keys()];
  if (paths.length > 1) throw new InputError(`several modules define \`${path}\`: name one of ${paths.join(', ')}`);
  if (!context.scope.hasPath || !openPath(context.scope, [undefined]))
    return { snapshot: start, leftovers: [leftoverAt(definition, 'no-path')] };
  if (definitions.some(each => !writtenItem(each) || each.scopedBy || each.form !== 'rules'))
    return { snapshot: start, leftovers: [leftoverAt(definition, 'not-editable')] };
  if (crate.target.edition === 2015 && context.scope !== crate.root)
    return { snapshot: start, leftovers: [leftoverAt(definition, 'edition-2015')] };
  if (!mayWrite(crate.owner, context.scope === crate.root ? 'macro-path' : 'use-of-definition'))
    return { snapshot: start, leftovers: [leftoverAt(definition, 'rust-version')] };

  // Exported as `__kib`, it adds no `kib!` to the crate root; but each bare `kib!` in another module needs an import.
  const canHide = definition.name === name && context.scope !== crate.root && definition.exported === NEVER;
  const isTextual = legacyNeeds(start, 'path').some(
    ({ entity }) => entity.type === 'macro' && definitions.includes(entity),
  );
  const attempts = !canHide ? [false] : needsAlias(definition) ? [true] : isTextual ? [false, true] : [true, false];
  let leftovers: Outcome['leftovers'] = [leftoverAt(definition, 'unproved')];
  for (const hides of attempts) {
    const before = hides && isTextual ? toStable(start, { to: 'path', only: new Set([name]) }).snapshot : start;
    const spelling = hides ? hiddenName(before, name, new Set()) : definition.name;
    const edits = allEdits(definitionsNamed(before, path).map(each => exportEdits(each, spelling, name)));
    if (!edits) continue;
    if (edits.length === 0) return { snapshot: start, leftovers: [] };
    const after = before.revise(edits);
    const troubles = troublesOf(before, after);
    if (!before.canEdit(edits) || troubles.some(({ cause }) => cause !== 'warning')) continue;
    const repaired = repair(start, quietImports(after, troubles));
    const notices = closedModules(context.scope).map(
      module => `\`${module.path}\` is public now, and so are its \`pub\` items`,
    );
    if (repaired.leftovers.length === 0) return { ...repaired, notices };
    leftovers = repaired.leftovers.map(leftover => ({
      ...leftover,
      span: leftoverAt(definition, 'private-name').span,
    }));
  }
  return { snapshot: start, leftovers };
}

function exportEdits(definition: MacroDefinition, spelling: Name, name: Name): Edits {
  const { crate, exported, context } = definition;
  const beside = importsAs(definition, name);
  const openings = openPath(context.scope, [undefined]);
  if (context.scope === crate.root && spelling === name) return exported === NEVER ? exportMacro([definition]) : [];
  if (exported !== NEVER && beside.some(({ visibility }) => visibility === undefined)) return openings;
  const publication =
    exported === NEVER
      ? exportInModule(definition, spelling, name)
      : givePath([definition], { visibility: 'pub', spelling, name, attributes: ['#[doc(inline)]'] });
  return [publication, beside.map(removeImport), openings];
}

/** The modules on the way that are not `pub`, the outermost first. */
function closedModules(innermost: Scope): Scope[] {
  return innermost
    .closedTo(undefined)
    .flatMap(({ entity }) => (entity.type === 'scope' ? entity : []))
    .reverse();
}
