/** The fixes for a macro that enters textual scope too late. */
import type { Fix } from '../../base/edit.js';
import { textOf } from '../../base/source-file.js';
import type { MacroDefinition, Site, TextualEntry } from '../../resolve/types.js';
import { compareSites } from '../../resolve/walk-order.js';
import { bodyOf, statementAround, writtenItem, type WrittenItem } from '../../resolve/written.js';
import { isPathSegment, spellName, T } from '../../syntax/codes.js';
import type { CallNode, ItemNode, OutlineNode } from '../../syntax/outline.js';
import { lastIdent, readUseTree, type Ident } from '../../syntax/paths.js';
import type { FaultyReference } from '../../wording/reference.js';
import { moveBefore } from '../edits/items.js';
import { insertAfter, remove, withComments } from '../edits/layout.js';
import { itemsHolding, wordsLeadingTo } from './enclosing-items.js';
import { fixOf } from './fixes.js';
import { givePath } from './give-path.js';
import { nameByPath } from './naming.js';

export function reorderFixes({ definition, escapes }: TextualEntry, reference: FaultyReference): Fix[] {
  const { crate, path, site } = reference;
  const variants = (crate.definitionsByName.get(definition.name) ?? [])
    .filter(({ context }) => context.scope === definition.context.scope)
    .sort(compareSites);
  const existing = nameByPath(reference, variants);
  const byPath = existing.length > 0 || site.type === 'import' ? existing : givePath(reference, variants, false);
  const idents = wordsLeadingTo(lastIdent(path), site.context);
  for (const item of itemsHolding(definition.ident, definition.context)) {
    const obstacle = idents
      .map(ident => statementAround(item.body, ident))
      .find(each => each && each.node.end <= item.node.start);
    if (!obstacle) continue;
    const up = fixOf(`Move ${describe(item)} above the first use`, 'unsafe', moveBefore(item, obstacle));
    const isPathBetter =
      (existing.length > 0 && escapes.length === 0) || leansOnWhatItPasses(reference, item, obstacle);
    return [...moveImportDown(reference, item, obstacle), ...(isPathBetter ? [...byPath, ...up] : [...up, ...byPath])];
  }
  return byPath;
}

/** Moves a definition out of its block, unless it may name the local variables before it. */
export function hoistFix(definition: MacroDefinition): Fix[] {
  const { context, ident } = definition;
  const item = writtenItem(definition);
  const body = bodyOf(context.scope.module);
  const holder = body && statementAround(body, ident);
  if (!item || !holder || holder.node.attributes.some(({ code }) => code === T.cfg)) return [];
  const { tokens, start, end, shape } = item.node;
  for (let index = shape.body; index < end; index++) {
    const isName = isPathSegment(tokens.code(index)) && ![T.dollar, T.colon].includes(tokens.code(index - 1));
    if (isName && tokens.contains(tokens.code(index), holder.node.start, start)) return [];
  }
  return fixOf('Move the definition out of its block', 'unsafe', moveBefore(item, holder));
}

/** An import works from anywhere in its module, so moving it changes nothing else. */
function moveImportDown(
  { site }: FaultyReference,
  anchor: WrittenItem<OutlineNode>,
  obstacle: WrittenItem<OutlineNode>,
): Fix[] {
  const item = site.type === 'import' ? writtenItem(site) : undefined;
  if (!item || item.node !== obstacle.node) return [];
  const { tokens, shape, end } = item.node;
  if (readUseTree(tokens, shape.head, end - 1).length > 1) return [];
  const moved = withComments(item.span);
  const lines = textOf(moved).split('\n');
  const edits = [
    remove(moved),
    insertAfter(
      anchor.span,
      lines.map(line => line.trim()),
    ),
  ];
  return fixOf('Move the import below the definition', 'safe', edits);
}

/** Whether the item calls a macro that is defined in the code that it would move past. */
function leansOnWhatItPasses(
  { crate }: FaultyReference,
  item: WrittenItem<OutlineNode>,
  obstacle: WrittenItem<OutlineNode>,
): boolean {
  const { tokens } = item.node;
  const liesIn = (start: number, end: number, ident: Ident, { context }: Site): boolean =>
    wordsLeadingTo(ident, context).some(
      ({ position }) => tokens.position(start) <= position && position <= tokens.position(end - 1),
    );
  return crate.calls.some(
    call =>
      call.bindings.some(
        ({ step }) =>
          step.type === 'textual' && liesIn(obstacle.node.start, item.node.start, step.definition.ident, step),
      ) && liesIn(item.node.start, item.node.end, lastIdent(call.path), call),
  );
}

function describe({ node }: WrittenItem<ItemNode | CallNode>): string {
  if (node.type === 'call') return 'the call that defines the macro';
  return node.shape.kind === 'module' ? `\`mod ${spellName(node.tokens.name(node.shape.head))}\`` : 'the definition';
}
