/** The fixes for a path that is not visible enough. Invariant: one that adds to the public API is unsafe. */
import type { Fix } from '../../base/edit.js';
import { macrosBehind } from '../../resolve/faults/diagnosis.js';
import type { LookupFaultOf } from '../../resolve/faults/verdicts.js';
import { isVisibleFrom, type Scope } from '../../resolve/scope.js';
import type { Binding, Declaration, Step } from '../../resolve/types.js';
import { spellName } from '../../syntax/codes.js';
import { Namespace } from '../../syntax/namespaces.js';
import { identText } from '../../syntax/paths.js';
import type { FaultyReference } from '../../wording/reference.js';
import { setDeclaredVisibility } from '../edits/visibility.js';
import { exportMacro } from '../kit/export.js';
import { widen } from '../kit/widen.js';
import { fixOf, safeIf } from './fixes.js';
import { nameByPath } from './naming.js';

export function accessFixes(fault: LookupFaultOf<'private'>, reference: FaultyReference): Fix[] {
  const { crate, site } = reference;
  const macros = macrosBehind(reference.crate, reference.path, fault.gap);
  const byPath = macros.length > 0 ? nameByPath(reference, macros) : [];
  const visibility = fault.inaccessible.visibility?.crate === crate ? 'pub(crate)' : 'pub';
  const declarations = fault.gap.inaccessible.flatMap(binding => tooNarrow(binding, site.context.scope));
  const edits = [...new Set(declarations)].map(declaration => widen(inLinted(declaration, reference), visibility));
  return [
    ...byPath,
    ...fixOf(`Make \`${identText(fault.ident)}\` \`${visibility}\``, safeIf(visibility !== 'pub'), edits),
  ];
}

export function reexportFixes(
  { source, occurrence }: LookupFaultOf<'narrow-reexport'>,
  { crate, site }: FaultyReference,
): Fix[] {
  if (site.type !== 'import') return [];
  const { entity, visibility = crate.root } = source;
  const written = spellVisibility(visibility, site.context.scope.module);
  const narrower = fixOf(
    `Write \`${`${written} use`.trimStart()}\``,
    safeIf(occurrence.isEverywhere),
    setDeclaredVisibility(site, written),
  );
  if (site.visibility !== undefined) {
    const edits = tooNarrow(source, site.visibility).map(declaration => widen(declaration, 'pub(crate)'));
    return [...fixOf('Make what it imports `pub(crate)`', 'safe', edits), ...narrower];
  }
  if (entity.type !== 'macro' || entity.crate !== crate || !crate.canBeDependedOn) return narrower;
  const isItem = entity.form !== 'rules' || entity.scopedBy !== undefined || crate.model.definitionsAreItems;
  const variants = crate.lookup.members
    .imported(site, Namespace.Macro)
    .flatMap(binding => (binding.entity.type === 'macro' ? binding.entity : []));
  const exports =
    isItem || crate.root.declared(entity.name).some(({ type }) => type === 'export') ? [] : exportMacro(variants);
  // The export takes the place of these, and so of all that they lead through.
  const replaced = isItem ? [] : crate.root.declared(entity.name);
  const route = [site, ...tooNarrow(source, undefined)];
  const cut = route.findIndex(declaration => replaced.includes(declaration));
  const steps = route.slice(1, cut < 0 ? undefined : cut).map(declaration => widen(declaration, 'pub'));
  return [...fixOf(`Make \`${spellName(entity.name)}!\` public`, 'unsafe', exports, steps), ...narrower];
}

/** The declarations on the binding's route that keep it from the viewer; `undefined` stands for another crate. */
function tooNarrow(binding: Binding, viewer: Scope | undefined): Declaration[] {
  const declarations: Declaration[] = [];
  for (let link: Binding | undefined = binding; link; link = link.source) {
    const { step } = link;
    if (!isDeclaration(step)) continue;
    if (viewer ? !isVisibleFrom(step.visibility, viewer) : step.visibility !== undefined) declarations.push(step);
  }
  return declarations;
}

function isDeclaration(step: Step): step is Declaration {
  return step.type === 'item' || step.type === 'import' || step.type === 'extern-crate';
}

/** Another target sees the package's library as a dependency, which is not for editing. */
function inLinted(declaration: Declaration, { crate }: FaultyReference): Declaration {
  const { context } = declaration;
  const library = crate.lintedLibrary;
  if (context.scope.crate === crate || context.scope.crate.owner !== crate.owner || !library) return declaration;
  return { ...declaration, context: { ...context, scope: library.root } };
}

function spellVisibility(visibility: Scope, module: Scope): string {
  if (!visibility.parent) return 'pub(crate)';
  return visibility === module
    ? ''
    : visibility === module.parent?.module
      ? 'pub(super)'
      : `pub(in ${visibility.path})`;
}
