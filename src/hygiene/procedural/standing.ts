/** How sure it is that a path in a piece starts where it seems to, and is a use of its name at all. */
import { isPlaceholder } from '../../syntax/body/placeholders.js';
import { T } from '../../syntax/codes.js';
import { identText, isBare, simplePathEnd } from '../../syntax/paths.js';
import { indexIn, type OutputPath, type Piece } from './pieces.js';

export type Standing =
  /** The `::Item` of `#module::Item`. */
  | 'continuation'
  /** `quote!(Empty)` or `quote!(Pair(#a, #b),)` may declare a variant, and `quote!(derive(Debug))` be an attribute. */
  | 'lone-name'
  /** `quote!(ops::Add)` may be meant to follow `::core::`. */
  | 'whole-piece'
  /** So may `quote!(Sample::Float { .. })`, in a crate that puts pieces after a module's name. */
  | 'start'
  | 'inside';

export function standingOf(piece: Piece, { path, role, argumentCount }: OutputPath): Standing {
  const { tokens } = piece;
  const index = indexIn(piece, (path.root ?? path.segments[0]).position);
  if (path.root && isPlaceholder(tokens.code(index - 1))) return 'continuation';
  const isStatements = tokens.find(T.semicolon, 0, tokens.length) < tokens.length;
  if (isStatements || role === 'bang') return 'inside';
  if (isBare(path) && argumentCount === 0) {
    const startsElement = tokens.split(T.comma, 0, tokens.length).some(({ start }) => start === index);
    if (index === 0 || (startsElement && role !== 'type') || tokens.code(0) === T.derive) return 'lone-name';
  }
  if (index > 0) return 'inside';
  return simplePathEnd(tokens, 0) === tokens.length ? 'whole-piece' : 'start';
}

/** Whether the piece has a path that another piece ends, as `render::#sample` is. `Self::#variant` is none. */
export function hasOpenPath({ paths }: Piece): boolean {
  return paths.some(({ path: { segments } }) => {
    const [module, last] = segments.slice(-2);
    return last !== undefined && isPlaceholder(last.code) && /^\p{Ll}/u.test(identText(module));
  });
}
