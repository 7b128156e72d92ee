/** Puts the match arm or the item that uses a name under the `cfg` where the name is there. */
import type { Fix } from '../../base/edit.js';
import { memoize } from '../../base/memoize.js';
import type { NameFaultOf } from '../../names/types.js';
import type { Crate } from '../../resolve/crate.js';
import { spanIn, writtenItem, writtenToken, type WalkedItem, type WrittenToken } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import { Grammar } from '../../syntax/grammar/grammar.js';
import { NO_MATCH } from '../../syntax/grammar/type-grammar.js';
import { nameCount, type Name } from '../../syntax/names.js';
import { Kind, KIND_MASK, STRIDE } from '../../syntax/tokens.js';
import { addAttributes } from '../edits/attributes.js';
import { insertBefore } from '../edits/layout.js';
import { fixOf } from '../kit/edits.js';
import { predicateFor } from './predicates.js';

/** Unsafe: the other side may be the wrong one. */
export function gateCode({ use: { context }, ident, occurrence, candidates }: NameFaultOf<'gated'>): Fix[] {
  const { crate } = context.scope;
  const working = crate.bdd.not(occurrence.failing);
  const token = writtenToken(ident, context);
  if (!token) return [];
  const isVariant = candidates.some(({ entity }) => entity.type === 'plain-item' && entity.node.shape.kind === 'enum');
  const arm = isVariant ? armWithPatternAt(token) : undefined;
  const item =
    arm === undefined
      ? itemAround(
          context.scope.upToModule().flatMap(({ items }) => items ?? []),
          ident.position,
        )
      : undefined;
  if (arm === undefined && (!item || !canGo(item, ident.position))) return [];
  const predicate = predicateFor(crate, working, (item?.context ?? context).condition);
  if (predicate === undefined) return [];
  const attribute = `#[cfg(${predicate})]`;
  const written = item && writtenItem(item);
  return arm === undefined
    ? fixOf(`Put the item under \`${attribute}\``, 'unsafe', written && addAttributes(written, [attribute]))
    : fixOf(
        `Put the arm under \`${attribute}\``,
        'unsafe',
        insertBefore(spanIn(token, { start: arm, end: arm + 1 }), [attribute]),
      );
}

/** The start of the arm, if the token is in its pattern and that has no alternatives. */
function armWithPatternAt({ file: { tokens }, groups, index }: WrittenToken): number | undefined {
  const grammar = new Grammar(tokens);
  for (const open of groups.filter(each => tokens.code(each) === T.openBrace)) {
    for (let start = open + 1; start !== NO_MATCH && start <= index;) {
      start = grammar.attributes(start);
      const end = grammar.pattern(start);
      const arrow = end !== NO_MATCH && tokens.code(end) === T.if ? grammar.expression(end + 1) : end;
      if (arrow === NO_MATCH || tokens.code(arrow) !== T.fatArrow) break;
      if (index < end) return tokens.contains(T.or, start, end) ? undefined : start;
      const after = grammar.expressionStatement(arrow + 1);
      start = after === NO_MATCH ? after : grammar.optional(T.comma, after);
    }
  }
  return undefined;
}

function itemAround(items: readonly WalkedItem[], position: number): WalkedItem | undefined {
  return items.find(
    ({ node: { tokens, start, end } }) => tokens.position(start) <= position && position <= tokens.position(end - 1),
  );
}

/** Without a method, or an item that other code names, the build would fail all the same. */
function canGo({ node: { tokens, shape }, context }: WalkedItem, position: number): boolean {
  if (shape.kind === 'impl')
    return position < tokens.position(shape.body) && tokens.contains(T.for, shape.head, shape.body);
  if (tokens.code(shape.head) === T.underscore) return true;
  return tokens.text(shape.head) !== 'main' && !isRepeated(context.scope.crate, tokens.name(shape.head));
}

const wordCounts = new WeakMap<Crate, Uint8Array>();

/** Whether the crate's files spell the name more than once. */
function isRepeated(crate: Crate, name: Name): boolean {
  return memoize(wordCounts, crate, () => countWords(crate))[name] > 1;
}

/** By name, up to 2. */
function countWords({ files }: Crate): Uint8Array {
  const counts = new Uint8Array(nameCount());
  for (const { tokens } of files.keys()) {
    const { data } = tokens;
    for (let at = 0, end = data.length; at < end; at += STRIDE) {
      const code = data[at];
      if ((code & KIND_MASK) <= (Kind.RawIdentifier as number) && counts[code >>> 4] < 2) counts[code >>> 4]++;
    }
  }
  return counts;
}
