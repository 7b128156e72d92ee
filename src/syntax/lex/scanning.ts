/** Where each kind of lexeme ends. Each function takes the offset at which it starts; -1 means that it never ends. */

const IDENTIFIER = /[\p{XID_Start}_]\p{XID_Continue}*/uy;
const NUMBER = /0[xob][\da-fA-F_]*|\d[\d_]*(?:\.(?![.\p{XID_Start}_])[\d_]*)?(?:[eE][+-]?_*\d[\d_]*)?/uy;
const SPACE_OR_LINE_COMMENT = /\s+|\/\/.*/y;
const FRONTMATTER_FENCE = /(?:\s*\n)?(-{3,})[^\n]*/y;
const HASHES_AND_QUOTE = /#*"/y;

/** `start` when no identifier is there. */
export function identifierEnd(text: string, start: number): number {
  return matchEnd(IDENTIFIER, text, start);
}

/** Without its suffix. */
export function numberEnd(text: string, start: number): number {
  return matchEnd(NUMBER, text, start);
}

/** A string or a character literal, by the quote at `start`. */
export function quotedEnd(text: string, start: number): number {
  const quote = text.charCodeAt(start);
  for (let at = start + 1; at < text.length; at++) {
    const character = text.charCodeAt(at);
    if (character === quote) return at + 1;
    if (character === 92) at++;
    else if (character === 10 && quote === 39) break;
  }
  return -1;
}

/** `start` is just after the `r`, and is returned when no raw string follows. */
export function rawStringEnd(text: string, start: number): number {
  const bodyStart = matchEnd(HASHES_AND_QUOTE, text, start);
  if (bodyStart === start) return start;
  const terminator = `"${text.slice(start, bodyStart - 1)}`;
  const at = text.indexOf(terminator, bodyStart);
  return at < 0 ? -1 : at + terminator.length;
}

export function blockCommentEnd(text: string, start: number): number {
  let depth = 1;
  for (let at = start + 2; at < text.length - 1; at++) {
    const character = text.charCodeAt(at);
    if (character === 42 && text.charCodeAt(at + 1) === 47) {
      at++;
      if (--depth === 0) return at + 1;
    } else if (character === 47 && text.charCodeAt(at + 1) === 42) {
      at++;
      depth++;
    }
  }
  return -1;
}

/** 0 when the text has no shebang. `#![` opens an inner attribute instead. */
export function shebangEnd(text: string): number {
  if (!text.startsWith('#!')) return 0;
  for (let at = 2, last = 0; at > last;) {
    if (text[at] === '[') return 0;
    last = at;
    at = text.startsWith('/*', at) ? blockCommentEnd(text, at) : matchEnd(SPACE_OR_LINE_COMMENT, text, at);
  }
  const end = text.indexOf('\n');
  return end < 0 ? text.length : end;
}

/** Nightly's manifest at the top of a script, between two lines of `---`. `start` when there is none. */
export function frontmatterEnd(text: string, start: number): number {
  FRONTMATTER_FENCE.lastIndex = start;
  const fence = FRONTMATTER_FENCE.exec(text)?.[1];
  const closing = fence === undefined ? -1 : text.indexOf(`\n${fence}`, FRONTMATTER_FENCE.lastIndex);
  return fence === undefined || closing < 0 ? start : closing + 1 + fence.length;
}

function matchEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}
