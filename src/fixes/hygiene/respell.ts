/** Gives a path in a transcriber or a `quote!` another start. Invariant: segments that stay the same are not touched. */
import type { Edit } from '../../base/edit.js';
import { textOf } from '../../base/source-file.js';
import type { OutputFault, PathFault } from '../../hygiene/index.js';
import { indexIn } from '../../hygiene/procedural/pieces.js';
import type { Crate } from '../../resolve/crate.js';
import type { PathUse } from '../../syntax/body/types.js';
import { spellName } from '../../syntax/codes.js';
import { identText, type Ident } from '../../syntax/paths.js';
import { Kind, kindOf, nameOf } from '../../syntax/tokens.js';

interface WrittenPath {
  readonly crate: Crate;
  readonly use: PathUse<unknown>;
  readonly edition: number;
  /** Its first token must stay one token. */
  readonly isPinned: boolean;
}

/**
 * Replaces the segments up to and including `through` by `segments`, of which an empty first one is a leading `::`.
 * `undefined` where the tokens are not written as one path, or must stay as they are.
 */
export function respell({ expanded, use }: PathFault, through: number, segments: readonly string[]): Edit | undefined {
  const { crate, form } = expanded.definition;
  const { tokens, start, end } = expanded.rule.transcriber;
  const { root, segments: idents } = use.path;
  const { position } = idents[0];
  // nade parses a default as an expression, and lets only its first token be `$crate`.
  if (form === 'function' && segments[0] === '$crate' && tokens.position(start) !== (root ?? idents[0]).position)
    return undefined;
  // `Helper` in `define_macro!(name, Helper)` may have been matched as `$helper:ident`.
  const isSubstituted = form === 'rules' && (position < tokens.position(start - 1) || position > tokens.position(end));
  const isPinned = isSubstituted || expanded.pinned.has(position);
  return replaceStart({ crate, use, edition: use.author.edition, isPinned }, through, segments);
}

/** As `respell`, for the first segment of a path in a `quote!`. */
export function respellOutput(
  crate: Crate,
  { piece, use }: OutputFault,
  segments: readonly string[],
): Edit | undefined {
  const { position, mark } = use.path.segments[0];
  const { tokens } = piece;
  const index = indexIn(piece, position);
  // A `macro_rules!` around the `quote!` may have matched it as an `ident`; then its neighbours have another mark.
  const isSubstituted = [index - 1, index + 1].every(at => at < 0 || at >= tokens.length || tokens.mark(at) !== mark);
  const isPinned = isSubstituted || piece.pinned.has(position);
  return replaceStart({ crate, use, edition: crate.target.edition, isPinned }, 0, segments);
}

function replaceStart(
  { crate, use, edition, isPinned }: WrittenPath,
  through: number,
  segments: readonly string[],
): Edit | undefined {
  const { root, segments: idents } = use.path;
  let kept = 0;
  while (kept <= through && kept < segments.length - 1 && spelling(idents[through - kept]) === segments.at(-1 - kept))
    kept++;
  const isRenamedImport = use.isImport && through === idents.length - 1 && kept === 0;
  const replaced = [...(root ? [root] : []), ...idents.slice(0, through + 1 - kept)];
  const text = segments.slice(0, segments.length - kept).join('::');
  const first = crate.spanOf(root ?? idents[0]);
  const staysOneToken = replaced.length === 1 && !root && !text.includes(':');
  if (isRenamedImport || (isPinned && !staysOneToken) || idents[0].mark !== idents[Math.max(through, 0)].mark)
    return undefined;

  const last = replaced.at(-1);
  const span = { ...first, end: last ? crate.spanOf(last).end : first.start };
  const expected =
    (root ? '::' : '') +
    replaced
      .filter(ident => ident !== root)
      .map(identText)
      .join('::');
  if (textOf(span).replace(/\s|r#/g, '') !== expected) return undefined;
  const before = span.file.text.slice(Math.max(0, span.start - 'dyn '.length), span.start);
  // In edition 2015, `dyn ::a` is a path.
  if (segments[0] === '' && before === 'dyn ' && edition === 2015) return undefined;
  const gap = segments[0] === '' && before.endsWith(':') ? ' ' : '';
  return { span, text: gap + (last && last !== root ? text : `${text}::`) };
}

function spelling(ident: Ident): string {
  return kindOf(ident.code) === Kind.DollarCrate ? '$crate' : spellName(nameOf(ident.code));
}
