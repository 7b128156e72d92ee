/** A transcriber, cut into the pieces that are copied and the pieces that are filled in. */
import { T } from '../syntax/codes.js';
import { Kind } from '../syntax/tokens.js';
import { readRepetitionSuffix, type MacroRule } from './rules.js';

/** `index` is the piece's first token. */
export type Piece =
  | { readonly kind: 'trees'; readonly index: number; end: number }
  | { readonly kind: 'group'; readonly index: number; readonly pieces: readonly Piece[] }
  | { readonly kind: 'metavariable'; readonly index: number; readonly variable: number }
  | { readonly kind: 'crate'; readonly index: number }
  | {
      readonly kind: 'expression';
      readonly index: number;
      readonly operation: string;
      readonly variables: readonly number[];
    }
  | RepeatedPiece;

export interface RepeatedPiece {
  readonly kind: 'repetition';
  readonly index: number;
  readonly pieces: readonly Piece[];
  readonly separator: number | undefined;
  /** The metavariables used anywhere inside. */
  readonly variables: readonly number[];
}

const templates = new WeakMap<MacroRule, readonly Piece[]>();

export function templateOf(rule: MacroRule): readonly Piece[] {
  let pieces = templates.get(rule);
  if (!pieces) templates.set(rule, (pieces = cut(rule, rule.transcriber.start, rule.transcriber.end)));
  return pieces;
}

/** The number of the metavariable whose name is at `index`, or -1. */
export function metavariableAt(
  { metavariables, numbersByName, transcriber: { tokens } }: MacroRule,
  index: number,
): number {
  const numbers = tokens.isIdentifier(index) ? numbersByName.get(tokens.name(index)) : undefined;
  return numbers?.find(number => tokens.mark(metavariables[number].index) === tokens.mark(index)) ?? -1;
}

function cut(rule: MacroRule, start: number, end: number): Piece[] {
  const { tokens } = rule.transcriber;
  const pieces: Piece[] = [];
  const copy = (index: number, after: number): void => {
    const last = pieces.at(-1);
    if (last?.kind === 'trees' && last.end === index) last.end = after;
    else pieces.push({ kind: 'trees', index, end: after });
  };
  for (let index = start, next; index < end; index = next) {
    next = tokens.next(index);
    if (tokens.code(index) !== T.dollar || next === end) {
      if (tokens.kind(index) !== Kind.Open || !tokens.contains(T.dollar, index, next)) copy(index, next);
      else pieces.push({ kind: 'group', index, pieces: cut(rule, index + 1, next - 1) });
      continue;
    }
    const follower = next;
    const code = tokens.code(follower);
    const variable = metavariableAt(rule, follower);
    next = tokens.next(follower);
    const suffix = code === T.openParenthesis ? readRepetitionSuffix(tokens, next) : undefined;
    if (suffix) {
      const variables = variablesIn(rule, follower, next);
      pieces.push({
        kind: 'repetition',
        index,
        pieces: cut(rule, follower + 1, next - 1),
        separator: suffix.separator,
        variables,
      });
      next = suffix.end;
    } else if (code === T.openBrace) {
      pieces.push({
        kind: 'expression',
        index,
        operation: tokens.text(follower + 1),
        variables: variablesIn(rule, follower, next),
      });
    } else if (variable >= 0) pieces.push({ kind: 'metavariable', index, variable });
    else if (code === T.crate) pieces.push({ kind: 'crate', index });
    else if (code === T.dollar) copy(follower, next);
    // An unbound `$name` belongs to a macro that this one defines.
    else copy(index, (next = follower));
  }
  return pieces;
}

function variablesIn(rule: MacroRule, start: number, end: number): number[] {
  const variables = new Set<number>();
  for (let index = start; index < end; index++) {
    if (rule.transcriber.tokens.code(index) === T.dollar) variables.add(metavariableAt(rule, index + 1));
  }
  variables.delete(-1);
  return [...variables];
}
