/**
 * One attempt at giving every reference a path. It is a guess until the proof accepts it.
 *
 * A helper in a transcriber gets `$crate::`. Any other call gets an import, or a path of its own where an import
 * cannot serve it or would read worse.
 */
import type { Edit } from '../../base/edit.js';
import { groupBy } from '../../base/groups.js';
import { NEVER } from '../../cfg/bdd.js';
import type { MacroDefinition } from '../../resolve/types.js';
import type { Snapshot } from '../proof/snapshot.js';
import { attributesBehind, needsOf, type Need, type Removal } from '../survey/needs.js';
import type { Reference } from '../survey/references.js';
import type { Choices } from './choices.js';
import { Homes, MAX_INHERITED_CALLS } from './homes.js';
import { Importer, isDeprecated, isImportable, moduleOf, type PlannedImport } from './imports.js';
import type { Kept } from './kept.js';
import { moduleKey } from './names.js';
import { Qualifier } from './qualify.js';

export interface Draft {
  readonly edits: readonly Edit[];
  readonly displaced: readonly MacroDefinition[];
}

/** Up to so many calls in a module get paths in place of an import that needs `#[allow(unused_imports)]`. */
const MAX_GATED_CALLS = 3;

/** What it finds that it must leave goes into `kept`. `isPartial`: the user named the macros to migrate. */
export function draft(
  snapshot: Snapshot,
  references: readonly Reference[],
  kept: Kept,
  choices: Choices,
  isPartial: boolean,
): Draft {
  for (;;) {
    kept.holdWhatAttributesNeed();
    const { size } = kept;
    choices.startDraft();
    const result = attempt(snapshot, references, kept, choices, isPartial);
    if (kept.size === size) return result;
  }
}

function attempt(
  snapshot: Snapshot,
  references: readonly Reference[],
  kept: Kept,
  choices: Choices,
  isPartial: boolean,
): Draft {
  const open = references.filter(reference => !kept.holds(reference));
  const needsUnder = (renames: Removal['renames']): Need[] =>
    open
      .flatMap(reference => needsOf(reference, { removes: use => !kept.keeps(use), renames }))
      .filter(need => need.reference.evidence !== 'emitted' || need.inherited !== need.condition);
  const homes = new Homes(
    snapshot,
    choices,
    needsUnder(() => false),
  );
  const needs = needsUnder(definition => homes.renames(definition));
  const { size } = kept;
  for (const { entity, binding, reference } of needs) {
    const home = entity.type === 'macro' && binding.step.type === 'textual' ? homes.of(entity) : undefined;
    if (typeof home === 'string') kept.hold(reference.crate, reference.name, home);
  }
  if (kept.size > size) return { edits: [], displaced: [] };

  const qualifier = new Qualifier(snapshot, homes, choices, references);
  const importer = new Importer(snapshot, homes, choices, references);
  for (const { reference } of needs) if (snapshot.bodies.around(reference.ident.position)) qualifier.qualify(reference);
  for (const need of needs) if (!isImportable(need)) qualifier.qualify(need.reference);
  const imports = chooseImports(needs, qualifier, importer, kept);
  for (const { needs: served, gate } of imports) {
    const { reference, binding, inherited } = served[0];
    if (
      !isPartial &&
      gate.allowsUnused &&
      inherited !== NEVER &&
      attributesBehind(binding).length > 0 &&
      attributesBehind(binding).every(use => kept.keeps(use))
    )
      kept.hold(reference.crate, reference.name, 'waiting');
  }

  qualifier.qualifyDormantCalls();
  const written = importer.write(imports);
  const paths = homes.edits([...qualifier.visits, ...written.visits], ({ crate, name }, reason) =>
    kept.hold(crate, name, reason),
  );
  return { edits: [...paths, ...written.edits, ...kept.removals(), ...qualifier.edits], displaced: homes.displaced };
}

/**
 * The `helper!` in a transcriber is one token for all the modules that expand it. Once it is `$crate::helper!` for one
 * of them, the others need no import either, so this repeats until nothing more is qualified.
 */
function chooseImports(needs: readonly Need[], qualifier: Qualifier, importer: Importer, kept: Kept): PlannedImport[] {
  const groups = [...groupBy(needs, need => `${moduleKey(moduleOf(need))} ${need.reference.name}`).values()];
  for (;;) {
    const qualified = qualifier.edits.length;
    const imports = groups.flatMap(group => {
      const open = group.filter(({ reference }) => !qualifier.has(reference));
      if (open.length === 0) return [];
      const planned = open.every(isImportable) ? importer.plan(open, reference => qualifier.has(reference)) : undefined;
      const stubborn = open.find(({ reference }) => !qualifier.canQualify(reference))?.reference;
      if (planned && (stubborn || !readsBetterQualified(open, planned))) return planned;
      if (stubborn && !open.some(({ reference }) => qualifier.canQualify(reference)))
        kept.hold(stubborn.crate, stubborn.name, 'no-spelling', stubborn);
      for (const { reference } of open) qualifier.qualify(reference);
      return [];
    });
    if (qualifier.edits.length === qualified) return imports;
  }
}

function readsBetterQualified(needs: readonly Need[], planned: readonly PlannedImport[]): boolean {
  const calls = new Set(needs.map(({ reference }) => reference.ident.position)).size;
  const limit = needs.some(({ inherited }) => inherited !== NEVER) ? MAX_INHERITED_CALLS : MAX_GATED_CALLS;
  return needs.some(isDeprecated) || (calls <= limit && planned.some(({ gate }) => gate.allowsUnused));
}
