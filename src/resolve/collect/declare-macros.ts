/** Enters macro definitions into textual scope, path scope or both, as their form and the model say. */
import { addToGroup } from '../../base/groups.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { attributeList, listsWord } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import type { ItemNode } from '../../syntax/outline.js';
import { pathText, wordAt, type Word } from '../../syntax/paths.js';
import { Kind, nameOf } from '../../syntax/tokens.js';
import { under } from '../contexts.js';
import { rulesOf } from '../macro-rules.js';
import type { Scope } from '../scope.js';
import type { Call, MacroDefinition, MacroKind, MacroUse, Place } from '../types.js';
import { declareItem, MACRO_ONLY, readVisibility } from './declare-items.js';
import { attributesWithRole, listedMacros } from './macro-attributes.js';

const PROCEDURAL_KINDS = new Map<string, MacroKind>([
  ['proc_macro', 'bang'],
  ['proc_macro_derive', 'derive'],
  ['proc_macro_attribute', 'attribute'],
]);

export function declareMacroRules(node: ItemNode, place: Place): void {
  const { scope } = place;
  const { crate } = scope;
  const { bdd, model } = crate;
  const exports = attributesWithRole(node.attributes, 'export');
  const exported = bdd.any(exports.map(attribute => crate.conditionOf(attribute, place.condition)));
  const helpers = attributesWithRole(node.attributes, 'use').flatMap(attribute => listedMacros(attribute) ?? []);
  const definition = define(node, place, {
    exported,
    helpers: helpers.map(helper => helper.as),
  });
  const visibility = readVisibility(node.visibility, scope);
  const hasVisibility =
    node.visibility.end - node.visibility.start > (node.tokens.kind(node.visibility.start) === Kind.Fragment ? 2 : 0);
  if (hasVisibility && !model.definitionsAreItems)
    crate.faults.push({ kind: 'visibility', place, failing: place.condition, definition, at: node.visibility });
  if (model.hasTextualScope) enterTextualScope(definition, scope, place.condition, []);
  if (model.definitionsAreItems || (hasVisibility && !crate.isLinted)) {
    const condition = scope === crate.root ? bdd.without(place.condition, exported) : place.condition;
    if (condition !== NEVER) declareItem(node, under(place, condition), definition, MACRO_ONLY, visibility);
  }
  if (exported === NEVER) return;
  const { tick, word, name } = definition;
  crate.root.declare(name, {
    type: 'export',
    place,
    tick,
    node,
    visibility: undefined,
    word,
    condition: exported,
    namespaces: MACRO_ONLY,
    target: definition,
  });
}

/** Nightly's `macro`. */
export function declareMacroItem(node: ItemNode, place: Place): void {
  declareItem(
    node,
    place,
    define(node, place, { form: 'item' }),
    MACRO_ONLY,
    readVisibility(node.visibility, place.scope),
  );
}

/** The macro that `#[macro_v(..)]` or `#[nade]` makes of its item, which has a path and no textual scope. */
export function declareScopedMacro(node: ItemNode, place: Place, scopedBy: Call): void {
  const { attribute } = scopedBy;
  const isFunction = node.shape.kind === 'function';
  const written = isFunction ? node.visibility : attribute && attributeList(attribute)?.[0];
  const visibility = written ? readVisibility(written, place.scope) : place.scope.module;
  declareItem(
    node,
    place,
    define(node, place, { form: isFunction ? 'function' : 'rules', scopedBy }),
    MACRO_ONLY,
    visibility,
  );
}

/** A function of a `proc-macro` crate. Other crates see the macro; its own crate cannot call it. */
export function declareProceduralMacro(node: ItemNode, place: Place): void {
  const { crate } = place.scope;
  for (const attribute of node.attributes) {
    const kind = PROCEDURAL_KINDS.get(pathText(attribute.path));
    if (!kind) continue;
    const [named, helperList] = attributeList(attribute) ?? [];
    const { tokens } = attribute;
    const word: Word = kind === 'derive' && named ? wordAt(tokens, named.start) : wordAt(node.tokens, node.shape.head);
    const helpers: Name[] = helperList
      ? tokens.split(T.comma, helperList.start + 2, helperList.end - 1).map(part => tokens.name(part.start))
      : [];
    const at = under(place, crate.conditionOf(attribute, place.condition));
    declareItem(node, at, define(node, at, { form: 'procedural', kind, word, helpers }), MACRO_ONLY, undefined, word);
  }
}

function define(node: ItemNode, place: Place, details: Partial<MacroDefinition>): MacroDefinition {
  const { crate } = place.scope;
  const word = details.word ?? wordAt(node.tokens, node.shape.head);
  const definition: MacroDefinition = {
    type: 'macro',
    place,
    tick: crate.tick(),
    form: details.form ?? 'rules',
    kind: details.kind ?? 'bang',
    name: nameOf(word.code),
    word,
    node,
    crate,
    edition: crate.editionOf(wordAt(node.tokens, node.visibility.end)),
    exported: details.exported ?? NEVER,
    hasLocalInnerMacros: attributesWithRole(node.attributes, 'export').some(attribute =>
      listsWord(attribute, T.local_inner_macros),
    ),
    scopedBy: details.scopedBy,
    helpers: details.helpers ?? [],
    compiled: undefined,
  };
  crate.definitions.push(definition);
  addToGroup(crate.definitionsByName, definition.name, definition);
  if (crate.isLinted && rulesOf(definition).fault)
    crate.faults.push({ kind: 'definition', place, failing: place.condition, definition });
  return definition;
}

/** Lifting a definition into the parents at once keeps each lookup to the scopes around the call. */
function enterTextualScope(
  definition: MacroDefinition,
  scope: Scope,
  condition: Condition,
  escapes: readonly MacroUse[],
): void {
  const { crate, name, place, tick } = definition;
  scope.addTextual(name, { type: 'textual', place, tick, definition, condition, escapes });
  let unlifted = ALWAYS;
  for (const escape of scope.escapes) {
    // rustc rejects a list on a module, and still lets every macro out.
    if (crate.model.honoursHistory && escape.names && !escape.names.some(listed => listed.as === name)) continue;
    const lifted = crate.bdd.and(crate.bdd.and(condition, unlifted), escape.condition);
    unlifted = crate.bdd.without(unlifted, escape.condition);
    if (scope.parent && lifted !== NEVER) enterTextualScope(definition, scope.parent, lifted, [...escapes, escape]);
  }
}
