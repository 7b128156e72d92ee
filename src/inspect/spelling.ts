/** Tokens as text, with what a printer needs to space them. */
import { textOf } from '../base/source-file.js';
import type { Crate } from '../resolve/crate.js';
import { Kind, type TokenCode, type Tokens } from '../syntax/tokens.js';

export interface SpelledToken {
  readonly code: TokenCode;
  readonly text: string;
  /** Whether space came before it where it was written. Only that tells `a < b` from `Vec<T>` without a parser. */
  readonly followsSpace: boolean;
  /** For an opening delimiter, the index of the closing one; otherwise its own. */
  readonly last: number;
}

/** The tokens must have no invisible groups. `$crate` becomes the path that it stands for in `crate`. */
export function spellTokens(crate: Crate, tokens: Tokens): SpelledToken[] {
  const { sources } = crate.session;
  return Array.from({ length: tokens.length }, (_, index) => {
    const { file, start } = sources.tokenSpan(tokens, index);
    return {
      code: tokens.code(index),
      text: spell(crate, tokens, index),
      followsSpace: /\s/.test(file.text.charAt(start - 1)),
      last: tokens.next(index) - 1,
    };
  });
}

function spell(crate: Crate, tokens: Tokens, index: number): string {
  const written = (): string => textOf(crate.session.sources.tokenSpan(tokens, index));
  switch (tokens.kind(index)) {
    case Kind.RawIdentifier:
      return `r#${tokens.text(index)}`;
    case Kind.DollarCrate: {
      const home = crate.session.libraryNumbered(tokens.name(index));
      return home ? `::${nameIn(crate, home)}` : 'crate';
    }
    case Kind.OuterDoc:
    case Kind.InnerDoc:
      return written().trimEnd();
    case Kind.DocText:
      return docLiteral(written());
    default:
      return tokens.text(index);
  }
}

function nameIn({ externs }: Crate, home: Crate): string {
  const renamed = externs.dependencies.find(entry => entry.isRenamed && entry.packageName === home.owner.name);
  return renamed ? externs.nameOf(renamed) : home.target.crateName;
}

/** The raw string that a macro receives for a doc comment. */
function docLiteral(comment: string): string {
  const text = comment.startsWith('/*') ? comment.slice(3, -2) : comment.slice(3).replace(/\r$/, '');
  let fence = '';
  while (text.includes(`"${fence}`)) fence += '#';
  return `r${fence}"${text}"${fence}`;
}
