/** Where a finding about a token sits. */
import { lastWord, wordAt, type Word } from '../syntax/paths.js';
import type { Span } from '../syntax/source-file.js';
import { unwrapFragments, type Position } from '../syntax/tokens.js';
import { rulesOf } from './declare-macros.js';
import type { Call, Place, WalkFault } from './model.js';

/** On the token itself, unless it is in a dependency's macro: then on the user's own call. */
export function findingSpan(word: Word, place: Place): Span {
  const { crate } = place.scope;
  const own = isInWorkspace(word.position, place)
    ? undefined
    : callsBehind(place).find(call => isInWorkspace(lastWord(call.path).position, place));
  return crate.spanOf(own ? lastWord(own.path) : word);
}

/** The calls whose expansions the place lies in, the innermost first. */
export function callsBehind(place: Place): Call[] {
  const calls: Call[] = [];
  for (let { expansion } = place; expansion; expansion = expansion.parent)
    if (expansion.call) calls.push(expansion.call);
  return calls;
}

/** The written call that made a token of a transcriber take effect; `undefined` for a token that is written in place. */
export function originatingCall(word: Word, place: Place): Call | undefined {
  if (word.mark === 0) return undefined;
  const calls = callsBehind(place);
  return calls.find(call => isWritten(call)) ?? calls.at(-1);
}

/** Whether the call stands in the source as it is, and not in a macro's definition. */
export function isWritten({ node, path }: Call): boolean {
  return lastWord(path).mark === 0 && (node.type !== 'call' || node.tokens.mark(node.group - 1) === 0);
}

export function isInWorkspace(position: Position, { scope: { crate } }: Place): boolean {
  const file = crate.session.sources.fileAt(position);
  return crate.files.has(file) || crate.session.isWorkspaceLibraryFile(file, crate.owner);
}

export function walkFaultSpan(fault: WalkFault): Span {
  const { place } = fault;
  switch (fault.kind) {
    case 'file':
      return { file: fault.file.file, start: fault.file.fault?.start ?? 0, end: fault.file.fault?.end ?? 0 };
    case 'definition':
      return findingSpan(wordAt(fault.definition.node.tokens, rulesOf(fault.definition).fault?.index ?? 0), place);
    case 'attribute':
      return findingSpan(lastWord(fault.attribute.path), place);
    case 'visibility':
      return findingSpan(wordAt(fault.at.tokens, unwrapFragments(fault.at).start), place);
    default:
      return findingSpan(fault.at, place);
  }
}
