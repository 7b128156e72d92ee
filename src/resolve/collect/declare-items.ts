/** Enters items, imports and `extern crate`s into their scopes. */
import { addToGroup } from '../../base/groups.js';
import { NEVER } from '../../cfg/bdd.js';
import { readAttributes, type Attribute } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import { Grammar } from '../../syntax/grammar/grammar.js';
import { NO_MATCH } from '../../syntax/grammar/type-grammar.js';
import { itemNamespaces, Namespace, TYPE_OR_VALUE } from '../../syntax/namespaces.js';
import type { ItemNode } from '../../syntax/outline.js';
import { lastIdent, readPath, readUseTree, identAt, type UseLeaf, type Ident } from '../../syntax/paths.js';
import { Kind, kindOf, nameOf, unwrapFragments, type TokenRange } from '../../syntax/tokens.js';
import { certain, derive, under, whereCompiled } from '../contexts.js';
import { Scope } from '../scope.js';
import type { ExternCrate, Import, ItemDeclaration, MacroUse, WalkContext, Entity, Visibility } from '../types.js';
import { attributesWithRole, listedMacros } from './macro-attributes.js';

export const TYPE_ONLY: readonly Namespace[] = [Namespace.Type];
export const MACRO_ONLY: readonly Namespace[] = [Namespace.Macro];

/** Anything but a module, a macro, an import or an `extern crate`. */
export function declarePlainItem(node: ItemNode, context: WalkContext): void {
  const { kind, head, body } = node.shape;
  const namespaces = itemNamespaces(node.shape);
  if (!namespaces || node.isMember || node.tokens.code(head) === T.underscore) return;
  const entity: Entity = kind === 'enum' && body !== NO_MATCH ? enumScope(node, context) : { type: 'plain-item', node };
  declareItem(node, context, entity, namespaces, readVisibility(node.visibility, context.scope));
}

export function declareItem(
  node: ItemNode,
  context: WalkContext,
  entity: Entity,
  namespaces: readonly Namespace[],
  visibility: Visibility,
  ident: Ident = identAt(node.tokens, node.shape.head),
): void {
  const { scope, condition } = context;
  const declaration: ItemDeclaration = {
    type: 'item',
    context,
    sequence: scope.crate.nextSequence(),
    node,
    visibility,
    ident,
    condition,
    namespaces,
    entity,
  };
  scope.declare(nameOf(ident.code), declaration);
}

export function declareImports(node: ItemNode, context: WalkContext): void {
  const { tokens, shape } = node;
  const visibility = readVisibility(node.visibility, context.scope);
  const end = tokens.code(shape.end - 1) === T.semicolon ? shape.end - 1 : shape.end;
  for (const leaf of readUseTree(tokens, shape.head, end)) declareImport(node, leaf, context, visibility);
}

export function declareExternCrate(node: ItemNode, context: WalkContext): void {
  const { tokens, shape, attributes } = node;
  const { scope } = context;
  const { crate } = scope;
  const crateName = identAt(tokens, shape.head);
  const ident = tokens.code(shape.head + 1) === T.as ? identAt(tokens, shape.head + 2) : crateName;
  const subject: ExternCrate = {
    type: 'extern-crate',
    context,
    sequence: crate.nextSequence(),
    node,
    visibility: readVisibility(node.visibility, scope),
    crateName,
    ident,
  };
  crate.externCrates.push(subject);
  // rustc stops at a crate that does not exist, before it has resolved the macros around it.
  if (context.condition !== crate.root.start?.context.condition && crate.externs.lacks(nameOf(crateName.code)))
    crate.compileErrorCondition = crate.bdd.or(crate.compileErrorCondition, certain(context));
  if (ident.code !== T.underscore) scope.declare(nameOf(ident.code), subject);
  for (const attribute of crate.model.hasTextualScope && crateName.code !== T.self
    ? attributesWithRole(attributes, 'use')
    : []) {
    const condition = crate.conditionOf(attribute, context.condition);
    if (condition === NEVER) continue;
    const use: MacroUse = {
      type: 'macro-use',
      context,
      sequence: crate.nextSequence(),
      attribute,
      condition,
      subject,
      names: listedMacros(attribute),
    };
    crate.macroUses.push(use);
    crate.lookup.lexical.preludeUses.unshift(use);
    crate.version++;
    crate.lookup.members.table.isOutdated = true;
  }
  for (const attribute of attributesWithRole(attributes, 'reexport')) {
    for (const { ident: binding } of listedMacros(attribute) ?? []) {
      const leaf = {
        start: attribute.start,
        end: attribute.end,
        path: { root: undefined, segments: [ident, binding] },
        binding,
        isSelf: false,
        list: undefined,
      };
      declareImport(node, leaf, under(context, crate.conditionOf(attribute, context.condition)), undefined);
    }
  }
}

/** `pub`, `pub(crate)`, `pub(in path)` and so on, or nothing, as written in `scope`. */
export function readVisibility(written: TokenRange, scope: Scope): Visibility {
  const { tokens, start, end } = unwrapFragments(written);
  if (start >= end) return scope.module;
  if (tokens.kind(start + 1) !== Kind.Open || start + 1 >= end) return undefined;
  const { root, segments } = readPath(tokens, start + 2, end);
  const ancestors: Scope[] = [];
  for (let module: Scope | undefined = scope.module; module; module = module.parent?.module) ancestors.unshift(module);
  // The path must name an ancestor, so only its length matters.
  const isRelative = !root && (segments[0]?.code === T.self || segments[0]?.code === T.super);
  let depth = isRelative ? ancestors.length - 1 : 0;
  for (const { code } of segments) {
    if (code === T.super) depth--;
    else if (code !== T.self && code !== T.crate && kindOf(code) !== Kind.DollarCrate) depth++;
  }
  return ancestors[Math.max(0, Math.min(depth, ancestors.length - 1))];
}

function declareImport(node: ItemNode, leaf: UseLeaf, context: WalkContext, visibility: Visibility): void {
  const { scope } = context;
  const item: Import = { type: 'import', context, sequence: scope.crate.nextSequence(), node, visibility, leaf };
  scope.crate.imports.push(item);
  if (leaf.binding && leaf.binding !== lastIdent(leaf.path))
    addToGroup(scope.crate.aliases, nameOf(lastIdent(leaf.path).code), nameOf(leaf.binding.code));
  if (!leaf.binding) scope.addGlob(item);
  else if (leaf.binding.code !== T.underscore) scope.declare(nameOf(leaf.binding.code), item);
}

function enumScope(node: ItemNode, context: WalkContext): Scope {
  const { tokens, shape } = node;
  const scope = new Scope('enum', context.scope.crate, context.scope, tokens.name(shape.head), node);
  const inner = { ...context, scope };
  const variant: Entity = { type: 'plain-item', node };
  const grammar = new Grammar(tokens);
  for (const { start } of tokens.split(T.comma, shape.body + 1, shape.end - 1)) {
    const attributes: Attribute[] = [];
    const name = grammar.visibility(readAttributes(tokens, start, false, attributes));
    const condition = whereCompiled(scope.crate, attributes, context.condition);
    if (!tokens.isIdentifier(name) || condition === NEVER) continue;
    const enclosing = attributes.length > 0 ? { node: undefined, attributes, parent: context.enclosing } : undefined;
    const at = enclosing ? derive(inner, { condition, enclosing }) : inner;
    declareItem(node, at, variant, TYPE_OR_VALUE, undefined, identAt(tokens, name));
  }
  return scope;
}
