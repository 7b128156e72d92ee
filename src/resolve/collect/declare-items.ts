/** Enters items, imports and `extern crate`s into their scopes. */
import { addToGroup } from '../../base/groups.js';
import { NEVER } from '../../cfg/bdd.js';
import { T } from '../../syntax/codes.js';
import { Grammar } from '../../syntax/grammar/grammar.js';
import { NO } from '../../syntax/grammar/type-grammar.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { ItemNode } from '../../syntax/outline.js';
import { lastWord, readPath, readUseTree, wordAt, type UseLeaf, type Word } from '../../syntax/paths.js';
import { Kind, kindOf, nameOf, unwrapFragments, type TokenRange } from '../../syntax/tokens.js';
import { certain, under } from '../contexts.js';
import { Scope } from '../scope.js';
import type { ExternCrate, Import, ItemDeclaration, MacroUse, Place, Target, Visibility } from '../types.js';
import { attributesWithRole, listedMacros } from './macro-attributes.js';

export const TYPE_ONLY: readonly Namespace[] = [Namespace.Type];
export const MACRO_ONLY: readonly Namespace[] = [Namespace.Macro];
const VALUE_ONLY: readonly Namespace[] = [Namespace.Value];
const TYPE_AND_VALUE: readonly Namespace[] = [Namespace.Type, Namespace.Value];

/** Anything but a module, a macro, an import or an `extern crate`. */
export function declarePlainItem(node: ItemNode, place: Place): void {
  const { kind, head, body } = node.shape;
  if (node.isMember || kind === 'impl' || kind === 'extern-block' || node.tokens.code(head) === T.underscore) return;
  const isValue = kind === 'function' || kind === 'const' || kind === 'static';
  const namespaces = isValue ? VALUE_ONLY : kind === 'struct' && body === NO ? TYPE_AND_VALUE : TYPE_ONLY;
  const target: Target = kind === 'enum' && body !== NO ? enumScope(node, place) : { type: 'plain-item', node };
  declareItem(node, place, target, namespaces, readVisibility(node.visibility, place.scope));
}

export function declareItem(
  node: ItemNode,
  place: Place,
  target: Target,
  namespaces: readonly Namespace[],
  visibility: Visibility,
  word: Word = wordAt(node.tokens, node.shape.head),
): void {
  const { scope, condition } = place;
  const declaration: ItemDeclaration = {
    type: 'item',
    place,
    tick: scope.crate.tick(),
    node,
    visibility,
    word,
    condition,
    namespaces,
    target,
  };
  scope.declare(nameOf(word.code), declaration);
}

export function declareImports(node: ItemNode, place: Place): void {
  const { tokens, shape } = node;
  const visibility = readVisibility(node.visibility, place.scope);
  const end = tokens.code(shape.end - 1) === T.semicolon ? shape.end - 1 : shape.end;
  for (const leaf of readUseTree(tokens, shape.head, end)) declareImport(node, leaf, place, visibility);
}

export function declareExternCrate(node: ItemNode, place: Place): void {
  const { tokens, shape, attributes } = node;
  const { scope } = place;
  const { crate } = scope;
  const crateName = wordAt(tokens, shape.head);
  const word = tokens.code(shape.head + 1) === T.as ? wordAt(tokens, shape.head + 2) : crateName;
  const subject: ExternCrate = {
    type: 'extern-crate',
    place,
    tick: crate.tick(),
    node,
    visibility: readVisibility(node.visibility, scope),
    crateName,
    word,
  };
  crate.externCrates.push(subject);
  // rustc stops at a crate that does not exist, before it has resolved the macros around it.
  if (place.condition !== crate.root.start?.place.condition && crate.externs.lacks(nameOf(crateName.code)))
    crate.refused = crate.bdd.or(crate.refused, certain(place));
  if (word.code !== T.underscore) scope.declare(nameOf(word.code), subject);
  for (const attribute of crate.model.hasTextualScope && crateName.code !== T.self
    ? attributesWithRole(attributes, 'use')
    : []) {
    const condition = crate.conditionOf(attribute, place.condition);
    if (condition === NEVER) continue;
    const use: MacroUse = {
      type: 'macro-use',
      place,
      tick: crate.tick(),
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
    for (const { word: binding } of listedMacros(attribute) ?? []) {
      const leaf = {
        start: attribute.start,
        end: attribute.end,
        path: { root: undefined, segments: [word, binding] },
        binding,
        isSelf: false,
        list: undefined,
      };
      declareImport(node, leaf, under(place, crate.conditionOf(attribute, place.condition)), undefined);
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

function declareImport(node: ItemNode, leaf: UseLeaf, place: Place, visibility: Visibility): void {
  const { scope } = place;
  const item: Import = { type: 'import', place, tick: scope.crate.tick(), node, visibility, leaf };
  scope.crate.imports.push(item);
  if (leaf.binding && leaf.binding !== lastWord(leaf.path))
    addToGroup(scope.crate.aliases, nameOf(lastWord(leaf.path).code), nameOf(leaf.binding.code));
  if (!leaf.binding) scope.addGlob(item);
  else if (leaf.binding.code !== T.underscore) scope.declare(nameOf(leaf.binding.code), item);
}

function enumScope(node: ItemNode, place: Place): Scope {
  const { tokens, shape } = node;
  const scope = new Scope('enum', place.scope.crate, place.scope, tokens.name(shape.head), node);
  const inner = { ...place, scope };
  const variant: Target = { type: 'plain-item', node };
  const grammar = new Grammar(tokens);
  for (const { start } of tokens.split(T.comma, shape.body + 1, shape.end - 1)) {
    const name = grammar.visibility(grammar.attributes(start));
    if (tokens.isIdentifier(name)) declareItem(node, inner, variant, TYPE_AND_VALUE, undefined, wordAt(tokens, name));
  }
  return scope;
}
