/** The written code in which something lies, followed up through expansions and module files. */
import type { Scope } from '../../resolve/scope.js';
import { callsBehind } from '../../resolve/spans.js';
import type { Place } from '../../resolve/types.js';
import { itemsAround, type WrittenItem } from '../../resolve/written.js';
import type { CallNode, ItemNode } from '../../syntax/outline.js';
import { lastWord, wordAt, type Word } from '../../syntax/paths.js';

export function itemsHolding(word: Word, place: Place): WrittenItem<ItemNode | CallNode>[] {
  return wordsLeadingTo(word, place).flatMap(each => itemsAround(each, place));
}

/** The word, the calls that expand to it, and the names of the modules around it; only those written in place. */
export function wordsLeadingTo(word: Word, place: Place): Word[] {
  const words = [word, ...callsBehind(place).map(call => lastWord(call.path))];
  for (let scope: Scope | undefined = place.scope; scope; scope = scope.parent)
    if (scope.node) words.push(wordAt(scope.node.tokens, scope.node.shape.head));
  return words.filter(({ mark }) => mark === 0);
}
