/** The written code in which something lies, followed up through expansions and module files. */
import type { Scope } from '../../resolve/scope.js';
import { callsBehind } from '../../resolve/spans.js';
import type { WalkContext } from '../../resolve/types.js';
import { itemsAround, type WrittenItem } from '../../resolve/written.js';
import type { CallNode, ItemNode } from '../../syntax/outline.js';
import { lastIdent, identAt, type Ident } from '../../syntax/paths.js';

export function itemsHolding(ident: Ident, context: WalkContext): WrittenItem<ItemNode | CallNode>[] {
  return wordsLeadingTo(ident, context).flatMap(each => itemsAround(each, context));
}

/** The word, the calls that expand to it, and the names of the modules around it; only those written in place. */
export function wordsLeadingTo(ident: Ident, context: WalkContext): Ident[] {
  const idents = [ident, ...callsBehind(context).map(call => lastIdent(call.path))];
  for (let scope: Scope | undefined = context.scope; scope; scope = scope.parent)
    if (scope.node) idents.push(identAt(scope.node.tokens, scope.node.shape.head));
  return idents.filter(({ mark }) => mark === 0);
}
