/** Where a finding about a token sits. */
import type { Span } from '../base/source-file.js';
import { lastWord, wordAt, type Word } from '../syntax/paths.js';
import { unwrapFragments, type Position } from '../syntax/tokens.js';
import { rulesOf } from './macro-rules.js';
import type { Call, Expansion, Place, WalkFault } from './types.js';

/** On the token itself, unless it is in a dependency's macro: then on the user's own call. */
export function findingSpan(word: Word, place: Place): Span {
  const { crate } = place.scope;
  const own = isInWorkspace(word.position, place) ? undefined : ownCallBehind(place);
  return crate.spanOf(own ? lastWord(own.path) : word);
}

const ownCalls = new WeakMap<Expansion, Call>();

/** The innermost call in the workspace's own files. Remembering it keeps a deep chain of expansions linear. */
function ownCallBehind(place: Place): Call | undefined {
  for (let { expansion } = place; expansion; expansion = expansion.parent) {
    const { call } = expansion;
    const own = call && isInWorkspace(lastWord(call.path).position, place) ? call : ownCalls.get(expansion);
    if (!own) continue;
    if (place.expansion) ownCalls.set(place.expansion, own);
    return own;
  }
  return undefined;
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
