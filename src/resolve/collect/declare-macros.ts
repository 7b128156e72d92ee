/** Enters macro definitions into textual scope, path scope or both, as their form and the model say. */
import { addToGroup } from '../../base/groups.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { attributeList, listsWord } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import type { ItemNode } from '../../syntax/outline.js';
import { pathText, identAt, type Ident } from '../../syntax/paths.js';
import { Kind, nameOf, unwrapFragments } from '../../syntax/tokens.js';
import { under } from '../contexts.js';
import { rulesOf } from '../macro-rules.js';
import type { Scope } from '../scope.js';
import type { Call, MacroDefinition, MacroKind, MacroUse, WalkContext } from '../types.js';
import { underUnknownFeature } from '../unseen/newer-toolchain.js';
import { declareItem, MACRO_ONLY, readVisibility } from './declare-items.js';
import { attributesWithRole, listedMacros } from './macro-attributes.js';

const PROCEDURAL_KINDS = new Map<string, MacroKind>([
  ['proc_macro', 'bang'],
  ['proc_macro_derive', 'derive'],
  ['proc_macro_attribute', 'attribute'],
]);

export function declareMacroRules(node: ItemNode, context: WalkContext): void {
  const { scope } = context;
  const { crate } = scope;
  const { bdd, model } = crate;
  const exports = attributesWithRole(node.attributes, 'export');
  const exported = bdd.any(exports.map(attribute => crate.conditionOf(attribute, context.condition)));
  const helpers = attributesWithRole(node.attributes, 'use').flatMap(attribute => listedMacros(attribute) ?? []);
  const definition = define(node, context, {
    exported,
    helpers: helpers.map(helper => helper.as),
  });
  const visibility = readVisibility(node.visibility, scope);
  const hasVisibility =
    node.visibility.end - node.visibility.start > (node.tokens.kind(node.visibility.start) === Kind.Fragment ? 2 : 0);
  if (hasVisibility && !model.definitionsAreItems)
    crate.faults.push({ kind: 'visibility', context, failing: context.condition, definition, at: node.visibility });
  if (model.hasTextualScope) enterTextualScope(definition, scope, context.condition, []);
  if (model.definitionsAreItems || (hasVisibility && !crate.isLinted)) {
    const condition = scope === crate.root ? bdd.without(context.condition, exported) : context.condition;
    if (condition !== NEVER) declareItem(node, under(context, condition), definition, MACRO_ONLY, visibility);
  }
  if (exported === NEVER) return;
  const { sequence, ident, name } = definition;
  crate.root.declare(name, {
    type: 'export',
    context,
    sequence,
    node,
    visibility: undefined,
    ident,
    condition: exported,
    namespaces: MACRO_ONLY,
    entity: definition,
  });
}

/** Nightly's `macro`. */
export function declareMacroItem(node: ItemNode, context: WalkContext): void {
  declareItem(
    node,
    context,
    define(node, context, { form: 'item' }),
    MACRO_ONLY,
    readVisibility(node.visibility, context.scope),
  );
}

/** The macro that `#[macro_v(..)]` or `#[nade]` makes of its item, which has a path and no textual scope. */
export function declareScopedMacro(node: ItemNode, context: WalkContext, scopedBy: Call): void {
  const { attribute } = scopedBy;
  const isFunction = node.shape.kind === 'function';
  const written = isFunction ? node.visibility : attribute && attributeList(attribute)?.[0];
  const visibility = written ? readVisibility(written, context.scope) : context.scope.module;
  declareItem(
    node,
    context,
    define(node, context, { form: isFunction ? 'function' : 'rules', scopedBy }),
    MACRO_ONLY,
    visibility,
  );
}

/** A function of a `proc-macro` crate. Other crates see the macro; its own crate cannot call it. */
export function declareProceduralMacro(node: ItemNode, context: WalkContext): void {
  const { crate } = context.scope;
  for (const attribute of node.attributes) {
    const kind = PROCEDURAL_KINDS.get(pathText(attribute.path));
    if (!kind) continue;
    const [named, helperList] = attributeList(attribute) ?? [];
    const { tokens } = attribute;
    const ident: Ident =
      kind === 'derive' && named ? identAt(tokens, named.start) : identAt(node.tokens, node.shape.head);
    const helpers: Name[] = helperList
      ? tokens
          .split(T.comma, helperList.start + 2, helperList.end - 1)
          .map(part => tokens.name(unwrapFragments(part).start))
      : [];
    const at = under(context, crate.conditionOf(attribute, context.condition));
    declareItem(node, at, define(node, at, { form: 'procedural', kind, ident, helpers }), MACRO_ONLY, undefined, ident);
  }
}

function define(node: ItemNode, context: WalkContext, details: Partial<MacroDefinition>): MacroDefinition {
  const { crate } = context.scope;
  const ident = details.ident ?? identAt(node.tokens, node.shape.head);
  const definition: MacroDefinition = {
    type: 'macro',
    context,
    sequence: crate.nextSequence(),
    form: details.form ?? 'rules',
    kind: details.kind ?? 'bang',
    name: nameOf(ident.code),
    ident,
    node,
    crate,
    edition: crate.editionOf(identAt(node.tokens, node.visibility.end)),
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
  if (crate.isLinted && rulesOf(definition).fault?.mayBeNewer === false) {
    const failing = crate.bdd.without(context.condition, underUnknownFeature(crate));
    crate.faults.push({ kind: 'definition', context, failing, definition });
  }
  return definition;
}

/** Lifting a definition into the parents at once keeps each lookup to the scopes around the call. */
function enterTextualScope(
  definition: MacroDefinition,
  scope: Scope,
  condition: Condition,
  escapes: readonly MacroUse[],
): void {
  const { crate, name, context, sequence } = definition;
  scope.addTextual(name, { type: 'textual', context, sequence, definition, condition, escapes });
  let unlifted = ALWAYS;
  for (const escape of scope.escapes) {
    // rustc rejects a list on a module, and still lets every macro out.
    if (crate.model.acceptsPre1Attributes && escape.names && !escape.names.some(listed => listed.as === name)) continue;
    const lifted = crate.bdd.and(crate.bdd.and(condition, unlifted), escape.condition);
    unlifted = crate.bdd.without(unlifted, escape.condition);
    if (scope.parent && lifted !== NEVER) enterTextualScope(definition, scope.parent, lifted, [...escapes, escape]);
  }
}
