/** Metavariables in the doc comments of a transcriber. A comment is one token, so nothing in it is substituted. */
import type { Fix } from '../../base/edit.js';
import { textOf, type Span } from '../../base/source-file.js';
import type { MacroRule } from '../../expand/rules.js';
import { rulesOf } from '../../resolve/macro-rules.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { T } from '../../syntax/codes.js';
import { nameText } from '../../syntax/names.js';
import { Kind } from '../../syntax/tokens.js';

export interface DocMetavariable {
  readonly definition: MacroDefinition;
  /** The comment's first `$name`. */
  readonly span: Span;
  readonly comment: Span;
  /** The rule's metavariables that may be used where the comment stands. */
  readonly usable: ReadonlySet<string>;
  readonly bound: ReadonlySet<string>;
}

const METAVARIABLE = /\$(\p{XID_Continue}+)/gu;

export function docMetavariables(definition: MacroDefinition): DocMetavariable[] {
  return rulesOf(definition).rules.flatMap(rule => (rule.metavariables.length > 0 ? inRule(definition, rule) : []));
}

/** Line comments only: a block comment's text depends on how rustdoc strips its margin. */
export function docAttributeFix({ comment, usable, bound }: DocMetavariable): Fix[] {
  const [, style, text] = /^\/\/([/!])(.*)/.exec(textOf(comment)) ?? [];
  if (style === undefined) return [];
  const parts: string[] = [];
  let from = 0;
  for (const { 0: written, 1: name, index } of text.matchAll(METAVARIABLE)) {
    if (!bound.has(name)) continue;
    if (!usable.has(name)) return [];
    parts.push(quote(text.slice(from, index)), `stringify!(${written})`);
    from = index + written.length;
  }
  const list = [...parts, quote(text.slice(from))].filter(part => part !== '""').join(', ');
  const span = { ...comment, end: comment.start + '///'.length + text.length };
  const edits = [{ span, text: `#${style === '!' ? '!' : ''}[doc = concat!(${list})]` }];
  return [{ title: 'Write the comment as `#[doc = concat!(..)]`', safety: 'unsafe', edits }];
}

function inRule(
  definition: MacroDefinition,
  { transcriber: { tokens, start, end }, metavariables }: MacroRule,
): DocMetavariable[] {
  const { crate } = definition;
  const { sources } = crate.session;
  const found: DocMetavariable[] = [];
  const repetitionEnds: number[] = [];
  const namesWithin = (depth: number): Set<string> =>
    new Set(metavariables.filter(variable => variable.depth <= depth).map(({ name }) => nameText(name)));
  for (let index = start; index < end; index++) {
    const kind = tokens.kind(index);
    if (repetitionEnds.at(-1) === index) repetitionEnds.pop();
    if (tokens.code(index) === T.openParenthesis && tokens.code(index - 1) === T.dollar)
      repetitionEnds.push(tokens.next(index));
    if (kind !== Kind.OuterDoc && kind !== Kind.InnerDoc && kind !== Kind.DocText) continue;
    const comment = sources.tokenSpan(tokens, index);
    const text = textOf(comment);
    if (!text.includes('$') || !crate.hasWritten(tokens.position(index))) continue;
    const bound = namesWithin(Infinity);
    const first = [...text.matchAll(METAVARIABLE)].find(([, name]) => bound.has(name));
    if (!first) continue;
    const span = { ...comment, start: comment.start + first.index, end: comment.start + first.index + first[0].length };
    found.push({ definition, span, comment, bound, usable: namesWithin(repetitionEnds.length) });
  }
  return found;
}

function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
