/** What a run of tokens could contribute to macro scope, read off without expanding it. */
import { cachesByOwner, memoize } from '../base/memoize.js';
import { isPathSegment, LAST_NAMED, T } from '../syntax/codes.js';
import { pathText, readPath, type Path } from '../syntax/paths.js';
import { Kind, STRIDE, type TokenCode, type TokenRange } from '../syntax/tokens.js';
import type { MacroRule } from './rules.js';

export interface Summary {
  /** It may define a macro, declare a module, import, derive, or call a macro that its input names. */
  readonly isOpen: boolean;
  /** The calls of `$crate::path!`, by the path after `$crate`. */
  readonly crateCalls: readonly Path[];
  readonly otherCalls: readonly Path[];
}

const summariesOf = cachesByOwner<readonly MacroRule[], boolean, Summary>();

/** `countsDerives`: a derive is a call, which matters only in a crate whose calls are checked. */
export function summarise(rules: readonly MacroRule[], countsDerives: boolean): Summary {
  return memoize(summariesOf(rules), countsDerives, () => readTranscribers(rules, countsDerives));
}

function readTranscribers(rules: readonly MacroRule[], countsDerives: boolean): Summary {
  const crateCalls = new Map<string, Path>();
  const otherCalls = new Map<string, Path>();
  let isOpen = false;
  for (const { tokens, start, end } of rules.map(rule => rule.transcriber)) {
    // An import inside a block of the expansion reaches no code of the caller's but its input.
    let blockEnd = start;
    for (let index = start; index < end && !isOpen; index++) {
      const code = tokens.code(index);
      if (code > LAST_NAMED) continue;
      if (code === T.openBrace && index >= blockEnd && tokens.code(index - 1) !== T.bang) blockEnd = tokens.next(index);
      else if (code === T.use) isOpen = index >= blockEnd;
      else if (code !== T.bang) isOpen = declares(code, tokens.code(index + 1), countsDerives);
      else if (tokens.kind(index + 1) === Kind.Open || tokens.code(index + 1) === T.dollar) {
        let first = index;
        while (isPathSegment(tokens.code(first - 1)) && tokens.code(--first - 1) === T.pathSeparator) first--;
        const before = tokens.code(first - 1);
        const isCrate = before === T.dollar && tokens.code(first) === T.crate;
        const path = readPath(tokens, isCrate ? first + 2 : first, index);
        const followsRepetition = first === index && (before === T.star || before === T.plus || before === T.question);
        isOpen = followsRepetition || (before === T.dollar && !isCrate);
        if (path.segments.length > 0) (isCrate ? crateCalls : otherCalls).set(pathText(path), path);
      }
    }
  }
  return { isOpen, crateCalls: [...crateCalls.values()], otherCalls: [...otherCalls.values()] };
}

/** Whether a macro's input holds nothing that macro scope depends on. */
export function isPlainInput({ tokens, start, end }: TokenRange, countsDerives: boolean): boolean {
  const { data } = tokens;
  for (let index = start; index < end; index++) {
    const code = data[index * STRIDE];
    if (code > LAST_NAMED) continue;
    if (code === T.use || declares(code, tokens.code(index + 1), countsDerives)) return false;
    if (code === T.bang && (isPathSegment(tokens.code(index - 1)) || tokens.code(index - 1) === T.closeFragment))
      return false;
  }
  return true;
}

function declares(code: TokenCode, next: TokenCode, countsDerives: boolean): boolean {
  return (
    code === T.macro_rules ||
    code === T.mod ||
    code === T.macro ||
    (code === T.extern && next === T.crate) ||
    (countsDerives && code === T.derive)
  );
}
