/** Where a finding about a token sits. */
import type { Span } from '../base/source-file.js';
import { lastIdent, identAt, type Ident } from '../syntax/paths.js';
import { unwrapFragments, type Position } from '../syntax/tokens.js';
import { rulesOf } from './macro-rules.js';
import type { Call, Expansion, WalkContext, WalkFault } from './types.js';

/** On the token itself, unless it is in a dependency's macro: then on the user's own call. */
export function findingSpan(ident: Ident, context: WalkContext): Span {
  const { crate } = context.scope;
  const own = isInWorkspace(ident.position, context) ? undefined : ownCallBehind(context);
  return crate.spanOf(own ? lastIdent(own.path) : ident);
}

const ownCalls = new WeakMap<Expansion, Call>();

/** The innermost call in the workspace's own files. Remembering it keeps a deep chain of expansions linear. */
function ownCallBehind(context: WalkContext): Call | undefined {
  for (let { expansion } = context; expansion; expansion = expansion.parent) {
    const { call } = expansion;
    const own = call && isInWorkspace(lastIdent(call.path).position, context) ? call : ownCalls.get(expansion);
    if (!own) continue;
    if (context.expansion) ownCalls.set(context.expansion, own);
    return own;
  }
  return undefined;
}

/** The calls whose expansions the place lies in, the innermost first. */
export function callsBehind(context: WalkContext): Call[] {
  const calls: Call[] = [];
  for (let { expansion } = context; expansion; expansion = expansion.parent)
    if (expansion.call) calls.push(expansion.call);
  return calls;
}

/** The written call that made a token of a transcriber take effect; `undefined` for a token that is written in place. */
export function originatingCall(ident: Ident, context: WalkContext): Call | undefined {
  if (ident.mark === 0) return undefined;
  const calls = callsBehind(context);
  return calls.find(call => isWritten(call)) ?? calls.at(-1);
}

/** Whether the call stands in the source as it is, and not in a macro's definition. */
export function isWritten({ node, path }: Call): boolean {
  return lastIdent(path).mark === 0 && (node.type !== 'call' || node.tokens.mark(node.group - 1) === 0);
}

export function isInWorkspace(position: Position, { scope: { crate } }: WalkContext): boolean {
  const file = crate.session.sources.identifyFileAt(position);
  return crate.files.has(file) || crate.session.isWorkspaceLibraryFile(file, crate.owner);
}

export function walkFaultSpan(fault: WalkFault): Span {
  const { context } = fault;
  switch (fault.kind) {
    case 'file':
      return { file: fault.file.file, start: fault.file.fault?.start ?? 0, end: fault.file.fault?.end ?? 0 };
    case 'definition':
      return findingSpan(identAt(fault.definition.node.tokens, rulesOf(fault.definition).fault?.index ?? 0), context);
    case 'attribute':
      return findingSpan(lastIdent(fault.attribute.path), context);
    case 'visibility':
      return findingSpan(identAt(fault.at.tokens, unwrapFragments(fault.at).start), context);
    default:
      return findingSpan(fault.at, context);
  }
}
