/** What a node's attributes do to the place at which it is walked, and the calls that they are or hold. */
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { attributeList, type Attribute } from '../../syntax/attributes.js';
import { codeSet, T } from '../../syntax/codes.js';
import { nameText } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { ItemNode, OutlineNode } from '../../syntax/outline.js';
import { isBare, lastIdent, readPath, type Path } from '../../syntax/paths.js';
import { isTool } from '../../syntax/std/builtin-attributes.js';
import { Kind, nameOf, type TokenRange } from '../../syntax/tokens.js';
import { NO_BINDINGS } from '../bindings.js';
import { derive, under, whereCompiled } from '../contexts.js';
import type { Crate } from '../crate.js';
import { INERT_ATTRIBUTES, STD_PRELUDE } from '../externs/std.js';
import type { Call, MacroKind, WalkContext } from '../types.js';
import { checkMacroAttribute, isMacroAttribute } from './macro-attributes.js';

export interface Attributed {
  readonly context: WalkContext;
  /** The derives, and the attributes that may be macros. The caller hands them on. */
  readonly calls: readonly Call[];
}

const TEST_ATTRIBUTES = codeSet(Kind.Identifier, 'test bench test_case');

/** `undefined` when the node is never compiled. `node` is `undefined` for the attributes at the top of a file. */
export function applyAttributes(
  crate: Crate,
  node: OutlineNode | undefined,
  attributes: readonly Attribute[],
  outer: WalkContext,
): Attributed | undefined {
  const condition = whereCompiled(crate, attributes, outer.condition);
  if (condition === NEVER) return undefined;
  let context = derive(outer, { condition, enclosing: { node, attributes, parent: outer.enclosing } });
  const calls: Call[] = [];
  const item = node?.type === 'item' ? node : undefined;
  for (const attribute of attributes) {
    if (isMacroAttribute(attribute, node)) checkMacroAttribute(crate, attribute, node, context);
    else if (attribute.code === T.derive && item) calls.push(...derives(crate, attribute, item, context));
    else if (!isInert(attribute)) context = applyMacroAttribute(crate, attribute, node, context, calls);
    else if (crate.isLinted && attribute.code !== T.cfg)
      crate.plainAttributes.push({ attribute, context, isInert: true });
  }
  return context.condition === NEVER ? undefined : { context, calls };
}

/**
 * The inputs that may hold calls: a built-in attribute's value, as in `#[doc = summary!()]`, and whatever a procedural
 * macro receives and may emit, as in `#[arg(default_value = port!())]`.
 */
export function attributeValues(
  crate: Crate,
  attributes: readonly Attribute[],
  context: WalkContext,
): [TokenRange, WalkContext][] {
  const values: [TokenRange, WalkContext][] = [];
  for (const attribute of attributes) {
    const { tokens, input, end } = attribute;
    if (end <= input + 2 || attribute.code === T.cfg || !tokens.contains(T.bang, input, end)) continue;
    const isBuiltIn = isInert(attribute);
    const isValue = tokens.code(input) === T.equals;
    if (isBuiltIn ? !isValue : isTool(nameOf(attribute.path.segments[0].code))) continue;
    const condition = crate.conditionOf(attribute, context.condition);
    const range = isValue ? { tokens, start: input + 1, end } : tokens.inside(input);
    if (condition !== NEVER)
      values.push([range, derive(context, { condition, tentative: isBuiltIn ? undefined : ALWAYS })]);
  }
  return values;
}

export function createCall(
  kind: MacroKind,
  path: Path,
  node: Call['node'],
  attribute: Attribute | undefined,
  context: WalkContext,
): Call {
  return {
    type: 'call',
    context,
    sequence: context.scope.crate.nextSequence(),
    kind,
    path,
    node,
    attribute,
    bindings: NO_BINDINGS,
    remaining: context.condition,
    mayEmit: 'nothing',
  };
}

/** A bare attribute beside a derive may be that derive's helper. */
export function mayBeHelper({ kind, path, node }: Call): boolean {
  return kind === 'attribute' && isBare(path) && node.attributes.some(attribute => attribute.code === T.derive);
}

/** An attribute whose path starts with no name that we know is a registered tool's, or a crate's that the manifest lacks. */
export function hasUnknownPrefix(call: Call): boolean {
  if (call.kind !== 'attribute' || call.bindings.length > 0 || isBare(call.path)) return false;
  const path = { root: call.path.root, segments: call.path.segments.slice(0, 1) };
  const query = { site: call, path, namespace: Namespace.Type, condition: ALWAYS };
  const { declaredNames, lookup } = call.context.scope.crate;
  return !declaredNames.has(nameOf(path.segments[0].code)) && lookup.resolve(query).bindings.length === 0;
}

/** The compiler's own attributes are, and so are the ones that rustfmt had before tools had paths. */
function isInert({ code }: Attribute): boolean {
  return code !== 0 && (INERT_ATTRIBUTES.has(nameOf(code)) || /^rust(c|fmt)_/.test(nameText(nameOf(code))));
}

function derives(crate: Crate, attribute: Attribute, item: ItemNode, context: WalkContext): Call[] {
  const paths = (attributeList(attribute) ?? [])
    .map(({ tokens, start, end }) => readPath(tokens, start, end))
    .filter(path => path.segments.length > 0 && (crate.isLinted || !STD_PRELUDE.has(nameOf(lastIdent(path).code))));
  const condition = paths.length === 0 ? NEVER : crate.conditionOf(attribute, context.condition);
  return condition === NEVER
    ? []
    : paths.map(path => createCall('derive', path, item, attribute, under(context, condition)));
}

function applyMacroAttribute(
  crate: Crate,
  attribute: Attribute,
  node: OutlineNode | undefined,
  context: WalkContext,
  calls: Call[],
): WalkContext {
  const { bdd } = crate;
  const { path, code } = attribute;
  const applies = crate.conditionOf(attribute);
  const condition = bdd.and(context.condition, applies);
  if (condition === NEVER) return context;
  if (path.segments.length > 1 && isTool(nameOf(path.segments[0].code))) {
    // Under `cfg_attr` the item counts as expanded only sometimes, which is too little to build an error on.
    return condition === context.condition
      ? derive(context, { expansion: crate.addExpansion(context, undefined, undefined) })
      : context;
  }
  if (node?.type !== 'item' && crate.isLinted) crate.plainAttributes.push({ attribute, context, isInert: false });
  // On a field or a variant it can only be a derive's helper.
  if (node?.type === 'code') return context;
  const isHelper =
    code !== 0 && calls.some(call => call.kind === 'derive' && !STD_PRELUDE.has(nameOf(lastIdent(call.path).code)));
  if (node?.type === 'item') calls.push(createCall('attribute', path, node, attribute, under(context, condition)));
  const isStandard = code !== 0 && STD_PRELUDE.get(nameOf(code))?.kind === 'attribute';
  // `#[tokio::test]` and its kin end in `#[test]`.
  const isTest = TEST_ATTRIBUTES.has(lastIdent(path).code) && (isStandard || code === 0);
  // With `harness = false` the standard one drops its function though `cfg(test)` holds, and `#[divan::bench]` keeps it.
  const isSure = isHelper || !node || (isStandard && (!isTest || crate.target.hasHarness));
  const tentative: Condition = isSure ? context.tentative : bdd.or(context.tentative, applies);
  const keepsItem = isTest ? bdd.choose(applies, crate.test, ALWAYS) : ALWAYS;
  return derive(context, { tentative, condition: bdd.and(context.condition, keepsItem) });
}
