/** Turns the input of a `quote!` into tokens that the body reader can read, and finds out what kind of syntax they are. */
import { isPlaceholder, NAME, TREES } from '../../syntax/body/placeholders.js';
import { T } from '../../syntax/codes.js';
import { lex } from '../../syntax/lex/lexer.js';
import { SYSROOT_CRATES } from '../../syntax/std/crates.js';
import { TokenBuilder } from '../../syntax/token-builder.js';
import { Kind, type Position, type TokenRange, type Tokens } from '../../syntax/tokens.js';

/** The position of every token of a frame. No file has it. */
export const IN_FRAME: Position = 0;

/**
 * What may stand around a piece, the likeliest first. `$` is the piece, and `_x` any name. The first is also right for
 * items, an expression, a type or a pattern.
 */
const FRAMES = [
  '$',
  'match _x { $ }',
  'struct _x { $ }',
  '_x { $ }',
  'fn _x($);',
  'fn _x() $;',
  'fn _x() where $;',
  'fn _x() where _x: $;',
  'enum _x { $ }',
  '_x($)',
  'type _x = _x<$>;',
  '_x $',
  'if _x {} $',
  '$ {}',
].map(text => lex(text).tokens);

const builder = new TokenBuilder();

/** The input with a placeholder for each `#name`, and one turn of each `#(..)*`. */
export function withPlaceholders(input: TokenRange): Tokens {
  substitute(input);
  return builder.finish();
}

/** The piece inside each frame. */
export function* framed(piece: Tokens): Generator<Tokens> {
  for (const frame of FRAMES) {
    const open: number[] = [];
    for (let index = 0; index < frame.length; index++) {
      const code = frame.code(index);
      if (code === T.dollar) builder.copy(piece, 0, piece.length);
      else if (frame.kind(index) === Kind.Close) builder.close(open.pop() ?? 0, code, IN_FRAME, 0);
      else if (frame.kind(index) === Kind.Open) open.push(builder.push(code, IN_FRAME, 0));
      else builder.push(frame.text(index) === '_x' ? NAME : code, IN_FRAME, 0);
    }
    yield builder.finish();
  }
}

function substitute({ tokens, start, end }: TokenRange): void {
  for (let index = start; index < end;) {
    const isInterpolation = tokens.code(index) === T.pound && index + 1 < end;
    const star = isInterpolation ? repetitionStar(tokens, index + 1, end) : undefined;
    let next = tokens.next(index);
    if (isInterpolation && tokens.isIdentifier(index + 1)) {
      next = index + 2;
      // `#name #generics` is read as one run of tokens.
      const isNew = builder.length === 0 || !isPlaceholder(builder.code(builder.length - 1));
      if (isNew && !precedesAbsolutePath(tokens, index))
        builder.push(TREES, tokens.position(index), tokens.mark(index));
    } else if (star !== undefined) {
      substitute(tokens.inside(index + 1));
      if (tokens.code(star - 1) === T.semicolon) builder.copy(tokens, star - 1, star);
      next = star + 1;
    } else if (next > index + 1) {
      const open = builder.push(tokens.code(index), tokens.position(index), tokens.mark(index));
      substitute(tokens.inside(index));
      builder.close(open, tokens.code(next - 1), tokens.position(next - 1), tokens.mark(next - 1));
    } else builder.copy(tokens, index, next);
    index = next;
  }
}

/** The `*` that ends `#(..)*` or `#(..),*`. */
function repetitionStar(tokens: Tokens, group: number, end: number): number | undefined {
  if (tokens.code(group) !== T.openParenthesis) return undefined;
  const after = tokens.next(group);
  return (after < end ? [after, tokens.next(after)] : []).find(index => index < end && tokens.code(index) === T.star);
}

/** `#root::Trait` is one path, but `impl #generics ::kit::Trait` has the same tokens. Only the space tells them apart. */
function precedesAbsolutePath(tokens: Tokens, pound: number): boolean {
  const [name, separator, segment] = [pound + 1, pound + 2, pound + 3];
  if (tokens.code(separator) !== T.pathSeparator || !tokens.isIdentifier(segment)) return false;
  const isApart = tokens.position(separator) > tokens.position(name) + tokens.text(name).length;
  const touchesSegment = tokens.position(segment) === tokens.position(separator) + '::'.length;
  const goesOn = tokens.code(segment + 1) === T.pathSeparator;
  return (
    isApart &&
    touchesSegment &&
    goesOn &&
    (tokens.code(pound - 1) === T.impl || SYSROOT_CRATES.includes(tokens.text(segment)))
  );
}
