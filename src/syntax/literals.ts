import { Kind, unwrapFragments, type TokenRange } from './tokens.js';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', 0: '\0' };

/** The value of the run if it is one string literal. */
export function stringValue(range: TokenRange): string | undefined {
  const { tokens, start, end } = unwrapFragments(range);
  if (end !== start + 1 || tokens.kind(start) !== Kind.Literal) return undefined;
  const text = tokens.text(start);
  if (text.startsWith('r')) return text.slice(text.indexOf('"') + 1, text.lastIndexOf('"'));
  if (!text.startsWith('"')) return undefined;
  return text
    .slice(1, text.lastIndexOf('"'))
    .replace(
      /\\(?:x([\da-f]{2})|u\{([\da-f_]+)\}|\r?\n\s*|(.))/gi,
      (_, byte?: string, point?: string, other?: string) => {
        const digits = byte ?? point?.replaceAll('_', '');
        if (digits !== undefined) return String.fromCodePoint(Math.min(parseInt(digits, 16) || 0, 0x10ffff));
        return other === undefined ? '' : (ESCAPES[other] ?? other);
      },
    );
}
