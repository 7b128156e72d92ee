/**
 * Giving a `macro_rules!` a path, with a `use` after it:
 *
 *     macro_rules! kib { .. }
 *     pub(crate) use kib;
 */
import type { Edit } from '../../base/edit.js';
import { NEVER } from '../../cfg/bdd.js';
import { INERT_ATTRIBUTES } from '../../resolve/externs/std.js';
import type { Scope } from '../../resolve/scope.js';
import { callsBehind } from '../../resolve/spans.js';
import type { Import, MacroDefinition } from '../../resolve/types.js';
import { bodyOf, itemsAround, spanIn, writtenItem, type WrittenItem } from '../../resolve/written.js';
import { hasDeprecation } from '../../syntax/attributes.js';
import { spellName } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { Namespace, TYPE_OR_VALUE } from '../../syntax/namespaces.js';
import type { OutlineNode } from '../../syntax/outline.js';
import { identAt, isBare, lastIdent } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { cfgAttributesOf } from '../edits/attributes.js';
import { importLines } from '../edits/imports.js';
import { endsLine, insertAfter, withComments } from '../edits/layout.js';
import { allEdits } from './edits.js';

export interface MacroPathItem {
  /** Such as `pub(crate)`; empty for private. */
  readonly visibility: string;
  /** The name that the `use` binds; by default the macro's own. */
  readonly name?: Name;
  /** The name to write after `macro_rules!`; by default it stays. */
  readonly spelling?: Name;
  /** One line to stand above the `use`, without its `//`. */
  readonly comment?: string;
  /** Whole attributes for the `use`. */
  readonly attributes?: readonly string[];
  /**
   * The item that the `use` follows, such as the `outerItem`; its `cfg`s are then for the caller to give. By default it
   * follows the last definition, under that definition's own `cfg`s.
   */
  readonly after?: WrittenItem<OutlineNode>;
}

/** `definitions` are one macro, or several that take turns under one name. The `use` is the first of the edits. */
export function givePath(definitions: readonly MacroDefinition[], item: MacroPathItem): Edit[] | undefined {
  const last = definitions[definitions.length - 1];
  const { visibility, name = last.name, spelling = last.name, attributes = [], comment, after } = item;
  const anchor = after ?? writtenItem(last);
  if (!anchor || (spelling === last.name && isUseRejected(last, name))) return undefined;
  const lines = importLines({
    path: spellName(spelling) + (spelling === name ? '' : ` as ${spellName(name)}`),
    visibility,
    attributes: [
      ...(after ? [] : cfgAttributesOf(anchor)),
      ...attributes,
      ...(definitions.some(({ node }) => hasDeprecation(node.attributes)) ? ['#[allow(deprecated)]'] : []),
    ],
  });
  const renames =
    spelling === last.name ? [] : definitions.map(writtenItem).map(each => each && rename(each, spelling));
  const hasOwnLine = endsLine(anchor.span.file, withComments(anchor.span).end);
  const comments = comment === undefined ? [] : [hasOwnLine ? `// ${comment}` : `/* ${comment} */`];
  return allEdits(insertAfter(anchor.span, [...comments, ...lines]), renames);
}

/** Changes the name after `macro_rules!`, and nothing else. */
export function rename({ body, node }: WrittenItem, name: Name): Edit[] {
  const { head } = node.shape;
  return node.tokens.name(head) === name
    ? []
    : [{ span: spanIn(body, { start: head, end: head + 1 }), text: spellName(name) }];
}

/** The item of the module's own text that is the definition, or the call that makes it: `cfg_if! { macro_rules! .. }`. */
export function outerItem({ node, context }: MacroDefinition): WrittenItem<OutlineNode> | undefined {
  const body = bodyOf(context.scope);
  const idents = [identAt(node.tokens, node.visibility.end), ...callsBehind(context).map(call => lastIdent(call.path))];
  return idents.flatMap(ident => itemsAround(ident, context)).find(item => item.body === body);
}

/**
 * Whether rustc rejects `use name;` beside the definition:
 *
 *     macro_rules! warn { .. }  use warn;    // ambiguous with the built-in attribute
 *     macro_rules! f { .. }  fn f() {}  use f;    // defines the function `f` twice
 */
function isUseRejected({ name, context, crate }: MacroDefinition, bound: Name): boolean {
  const { bdd, lookup } = crate;
  const definesTwice = context.scope
    .declared(name)
    .flatMap(declaration => TYPE_OR_VALUE.flatMap(namespace => lookup.members.declaredBy(declaration, namespace)))
    .some(({ entity, condition }) => entity.type !== 'external' && bdd.and(condition, context.condition) !== NEVER);
  return INERT_ATTRIBUTES.has(name) || (bound === name && definesTwice);
}

/** Whether `use name;` beside the definition would be rejected, or would take another item along. */
export function needsAlias({ name, context }: MacroDefinition): boolean {
  return INERT_ATTRIBUTES.has(name) || isOtherItem(context.scope, name);
}

/** Whether `use name;` in the module would also take a function, a type, a module or a crate. */
export function isOtherItem(module: Scope, name: Name): boolean {
  const { lexical, members } = module.crate.lookup;
  return (
    TYPE_OR_VALUE.some(namespace => members.lookup(module, name, namespace).length > 0) ||
    hasUnknownImport(module, name) ||
    lexical.visitExternPrelude(name, () => true)
  );
}

/** Whether the module imports the name from somewhere that we cannot see, in whatever namespace. */
export function hasUnknownImport(module: Scope, name: Name): boolean {
  const { members } = module.crate.lookup;
  return module
    .declared(name)
    .some(item => [Namespace.Macro, ...TYPE_OR_VALUE].every(each => members.declaredBy(item, each).length === 0));
}

/** The `use kib;` and `use kib as other;` items of the definition's own scope, which give it a path already. */
export function importsBeside(definition: MacroDefinition): Import[] {
  return [...(definition.context.scope.declarations?.values() ?? [])]
    .flat()
    .filter(item => item.type === 'import')
    .filter(({ leaf }) => isBare(leaf.path) && nameOf(lastIdent(leaf.path).code) === definition.name)
    .filter(item => isImportOf(item, definition));
}

/** Those of `importsBeside` that bind the name. */
export function importsAs(definition: MacroDefinition, name: Name): Import[] {
  return importsBeside(definition).filter(({ leaf }) => leaf.binding && nameOf(leaf.binding.code) === name);
}

export function isImportOf(item: Import, definition: MacroDefinition): boolean {
  return definition.crate.lookup.members.imported(item, Namespace.Macro).some(({ entity }) => entity === definition);
}
