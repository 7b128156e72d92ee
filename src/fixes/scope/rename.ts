/** Renames a private `macro_rules!`. Invariant: each call and import that finds it in textual scope still does. */
import type { Edit, Fix } from '../../base/edit.js';
import { textOf } from '../../base/source-file.js';
import { NEVER } from '../../cfg/bdd.js';
import { isInWorkspace } from '../../resolve/spans.js';
import type { Binding, MacroDefinition } from '../../resolve/types.js';
import { intern, nameText } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare, lastIdent, type Ident } from '../../syntax/paths.js';
import type { Position } from '../../syntax/tokens.js';
import { fixOf } from './fixes.js';

export function renameFix(definition: MacroDefinition): Fix[] {
  const { crate, name, context, ident } = definition;
  const stem = `${nameText(name)}_macro`;
  let text = stem;
  for (let number = 2; crate.definitionsByName.has(intern(text)); number++) text = `${stem}_${number}`;
  const isRenamed = ({ step }: Binding): boolean =>
    step.type === 'textual' && step.definition.ident.position === ident.position;
  const edits = new Map<Position, Edit>([[ident.position, { span: crate.spanOf(ident), text }]]);
  const kept = new Set<Position>();
  const visit = (use: Ident, bindings: readonly Binding[], keepsName: boolean): void => {
    const span = crate.spanOf(use);
    if (bindings.some(isRenamed))
      edits.set(use.position, { span, text: keepsName ? `${text} as ${textOf(span)}` : text });
    if (!bindings.every(isRenamed)) kept.add(use.position);
  };
  for (const { path, bindings } of crate.calls) visit(lastIdent(path), bindings, false);
  for (const item of crate.imports) {
    const { path, binding } = item.leaf;
    if (binding && isBare(path) && lastIdent(path).code === ident.code)
      visit(
        lastIdent(path),
        crate.lookup.members.imported(item, Namespace.Macro),
        binding.position === lastIdent(path).position,
      );
  }
  // One token may mean different macros, in different configurations or expansions.
  const isPossible = [...edits.keys()].every(position => !kept.has(position) && isInWorkspace(position, context));
  if (!isPossible || definition.exported !== NEVER) return [];
  return fixOf(`Rename the definition to \`${text}\``, 'unsafe', [...edits.values()]);
}
