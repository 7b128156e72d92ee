/**
 * The exported macros that are meant for strangers: those that the documentation offers, and whatever they call.
 *
 *     /// Draws a ticket.
 *     #[macro_export] macro_rules! ticket { () => { $crate::__draw!() }; }   // offered
 *     #[doc(hidden)] #[macro_export] macro_rules! __draw { .. }              // called by it
 *     #[macro_export] macro_rules! impl_for_siblings { .. }                  // neither
 *
 * Calls are followed by name alone, so a macro is sooner counted in than left out.
 */
import { memoize } from '../../base/memoize.js';
import type { Package } from '../../cargo/types.js';
import { NEVER } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { hasPublicRoute } from '../../resolve/find-path/from-outside.js';
import type { Import, MacroDefinition } from '../../resolve/types.js';
import { hasAttribute } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import type { ItemNode } from '../../syntax/outline.js';
import { lastIdent } from '../../syntax/paths.js';
import { Kind, nameOf } from '../../syntax/tokens.js';
import { attributesOf, isAlwaysHidden } from '../doc-hidden.js';

const verdicts = new WeakMap<MacroDefinition, boolean>();
const calledNames = new WeakMap<MacroDefinition, ReadonlySet<Name>>();

export function isForStrangers(definition: MacroDefinition): boolean {
  const { crate } = definition;
  return crate.owner.canBePublished && memoize(verdicts, definition, () => isOffered(crate, [definition], []));
}

/** Whether the crate, or a package of its workspace that depends on it, offers one of the macros or a caller of one. */
function isOffered(crate: Crate, macros: readonly MacroDefinition[], below: readonly Package[]): boolean {
  const leading = withCallers(crate, macros);
  if (leading.some(macro => (macro.crate === crate && isDocumented(macro)) || hasDocumentedReexport(crate, macro)))
    return true;
  const { owner, session } = crate;
  return session.graph.dependentsOf(owner).some(other => {
    if (!other.library || !other.canBePublished || below.includes(other)) return false;
    const text = session.files.textOf(other, other.library);
    const mentioned = leading.filter(({ name }) => text.mentions(name));
    const library = mentioned.length > 0 ? session.library(other) : undefined;
    library?.unread.wantAll();
    library?.catchUp();
    return library !== undefined && isOffered(library, mentioned, [owner, ...below]);
  });
}

/** The macros, and those of the crate that call them at any remove. */
function withCallers(crate: Crate, macros: readonly MacroDefinition[]): MacroDefinition[] {
  const found = new Set(macros);
  for (const { name } of found) {
    const names = [...crate.withAliases([name])];
    for (const other of crate.definitions) if (names.some(each => namesCalledBy(other).has(each))) found.add(other);
  }
  return [...found];
}

/** `m!(..)`; `$crate::m`, which may be passed on as a callback; and the words of `#[m]` and `#[derive(M)]`. */
function namesCalledBy(definition: MacroDefinition): ReadonlySet<Name> {
  return memoize(calledNames, definition, () => {
    const { tokens, shape } = definition.node;
    const names = new Set<Name>();
    let attributeEnd = 0;
    for (let index = shape.head + 1; index < shape.end; index++) {
      if (tokens.code(index) === T.openBracket && tokens.code(index - 1) === T.pound) attributeEnd = tokens.next(index);
      const mayBeMacro =
        index < attributeEnd || tokens.code(index + 1) === T.bang || tokens.code(index - 1) === T.pathSeparator;
      if (mayBeMacro && tokens.isIdentifier(index) && tokens.code(index - 1) !== T.dollar)
        names.add(tokens.name(index));
    }
    return names;
  });
}

function isDocumented(macro: MacroDefinition): boolean {
  const { crate, name, node, form, exported } = macro;
  if (!hasDocComment(node) || isAlwaysHidden(node.attributes)) return false;
  return exported !== NEVER || form === 'procedural' || hasPublicRoute(crate, name, macro);
}

/** rustdoc shows a hidden macro only where it is told to inline it. */
function hasDocumentedReexport(crate: Crate, { name, node }: MacroDefinition): boolean {
  const names = crate.withAliases([name]);
  return crate.imports.some(
    item =>
      item.leaf.binding !== undefined &&
      names.has(nameOf(lastIdent(item.leaf.path).code)) &&
      isListed(item) &&
      (hasDocComment(item.node) || hasDocComment(node)) &&
      (!isAlwaysHidden(node.attributes) || hasAttribute(item.node.attributes, T.doc, T.inline)),
  );
}

function isListed(item: Import): boolean {
  const modules = item.context.scope.upToRoot().flatMap(scope => scope.declaration ?? []);
  return item.visibility === undefined && ![item, ...modules].some(step => isAlwaysHidden(attributesOf(step)));
}

/** `/// ..`, or `doc = ..` in an attribute. */
function hasDocComment({ tokens, start, visibility }: ItemNode): boolean {
  for (let index = start; index < visibility.start; index++) {
    const isAttribute = tokens.code(index) === T.doc && tokens.code(index + 1) === T.equals;
    if (isAttribute || tokens.kind(index) === Kind.OuterDoc) return true;
  }
  return false;
}
