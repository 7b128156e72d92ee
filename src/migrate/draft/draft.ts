/**
 * One attempt at giving every reference a path. It is a guess until the proof accepts it.
 *
 * Under `--to imports` a call gets an import, and a path only where no import can serve it. Under `--to path` a helper
 * in a transcriber gets `$crate::`, and any other call a path where that reads better than an import.
 */
import type { Edit } from '../../base/edit.js';
import { distinct, groupBy } from '../../base/groups.js';
import { NEVER } from '../../cfg/bdd.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { lastIdent } from '../../syntax/paths.js';
import type { Snapshot } from '../proof/snapshot.js';
import { callsIn } from '../survey/bodies.js';
import { attributesBehind, needsOf, type Approach, type Need, type Removal } from '../survey/needs.js';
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

/** What it finds that it must leave goes into `kept`. */
export function draft(
  snapshot: Snapshot,
  references: readonly Reference[],
  kept: Kept,
  choices: Choices,
  approach: Approach,
): Draft {
  for (;;) {
    kept.holdWhatAttributesNeed();
    const { size } = kept;
    choices.startDraft();
    const result = attempt(snapshot, references, kept, choices, approach);
    if (kept.size === size) return result;
  }
}

function attempt(
  snapshot: Snapshot,
  references: readonly Reference[],
  kept: Kept,
  choices: Choices,
  approach: Approach,
): Draft {
  const open = references.filter(reference => !kept.holds(reference));
  const needsUnder = (renames: Removal['renames']): Need[] =>
    open
      .flatMap(reference => needsOf(reference, { removes: use => !kept.keeps(use), renames }, approach))
      .filter(need => need.reference.evidence !== 'emitted' || need.inherited !== need.condition);
  const homes = new Homes(
    snapshot,
    choices,
    approach,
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
  const isLink = ({ reference }: Need): boolean =>
    reference.evidence === 'documented' && qualifier.canQualify(reference);
  const calls = needs.filter(need => !isLink(need));
  for (const { reference } of helpersToQualify(snapshot, calls, qualifier, approach)) qualifier.qualify(reference);
  for (const need of calls) if (!isImportable(need)) qualifier.qualify(need.reference);
  const imports = chooseImports(calls, qualifier, importer, kept, approach);
  serveLinks(needs.filter(isLink), imports, qualifier);
  for (const { needs: served, gate } of imports) {
    const { reference, binding, inherited } = served[0];
    if (
      approach.only === undefined &&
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
 * The calls in transcribers that get a path. Under `--to imports`, only those of a helper whose paths fit their lines
 * and are fewer than the imports that they spare: one `$crate::macros::kib!` in `mib!`, or a `kib` in each module
 * that calls `mib!`.
 */
function helpersToQualify(
  { bodies }: Snapshot,
  needs: readonly Need[],
  qualifier: Qualifier,
  { to }: Approach,
): Need[] {
  const bodyOf = ({ reference }: Need): MacroDefinition | undefined => bodies.around(reference.ident.position);
  if (to === 'path') return needs.filter(bodyOf);
  return [...groupBy(needs, ({ reference }) => reference.name).values()].flatMap(group => {
    const isAway = (need: Need): boolean =>
      moduleKey((bodyOf(need)?.context.scope ?? moduleOf(need)).module) !== moduleKey(moduleOf(need));
    const importing = new Set(group.filter(need => !isAway(need)).map(need => moduleKey(moduleOf(need))));
    const helpers = group.filter(need => isAway(need) && !importing.has(moduleKey(moduleOf(need))));
    const spared = new Set(helpers.map(need => moduleKey(moduleOf(need))));
    const written = [...new Set(helpers.flatMap(need => bodyOf(need) ?? []))].flatMap(callsIn);
    const paths = new Set(
      written
        .map(({ path }) => lastIdent(path))
        .filter(({ code }) => code === group[0].reference.ident.code)
        .map(({ position }) => position),
    );
    const fits = ({ reference }: Need): boolean => qualifier.fits(reference);
    return paths.size < spared.size && distinct(helpers, ({ reference }) => reference.ident.position).every(fits)
      ? helpers
      : [];
  });
}

/** A doc link that no import for the module's calls serves gets a target: [`kib!`](dep::kib). */
function serveLinks(links: readonly Need[], imports: readonly PlannedImport[], qualifier: Qualifier): void {
  const importFor = (link: Need): PlannedImport | undefined => {
    const { reference, entity, condition } = link;
    const { crate, kind } = reference;
    if (!isImportable(link) || (kind === undefined && qualifier.sharesPath(reference))) return undefined;
    return imports.find(
      ({ modules, name, needs, gate }) =>
        name === reference.name &&
        modules.includes(moduleOf(link)) &&
        needs.some(need => need.entity === entity) &&
        crate.bdd.implies(condition, gate.holdsIn(crate)),
    );
  };
  for (const instances of groupBy(links, ({ reference }) => reference.ident.position).values()) {
    if (instances.every(importFor)) for (const link of instances) importFor(link)?.links.push(link);
    else qualifier.qualify(instances[0].reference);
  }
}

/**
 * The `helper!` in a transcriber is one token for all the modules that expand it. Once it is `$crate::helper!` for one
 * of them, the others need no import either, so this repeats until nothing more is qualified.
 */
function chooseImports(
  needs: readonly Need[],
  qualifier: Qualifier,
  importer: Importer,
  kept: Kept,
  { to }: Approach,
): PlannedImport[] {
  const groups = [...groupBy(needs, need => `${moduleKey(moduleOf(need))} ${need.reference.name}`).values()];
  for (;;) {
    const qualified = qualifier.edits.length;
    const imports = groups.flatMap(group => {
      const open = group.filter(({ reference }) => !qualifier.has(reference));
      if (open.length === 0) return [];
      const planned = open.every(isImportable) ? importer.plan(open, reference => qualifier.has(reference)) : undefined;
      const stubborn = open.find(({ reference }) => !qualifier.canQualify(reference))?.reference;
      if (planned && (stubborn || !(open.some(isDeprecated) || (to === 'path' && readsBetterQualified(open, planned)))))
        return planned;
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
  return calls <= limit && planned.some(({ gate }) => gate.allowsUnused);
}
