/**
 * Writes out the transcriber of a matched rule.
 *
 * Invariant: a token from the transcriber takes the expansion's mark, and a token from the input keeps its own. Both
 * keep their position.
 */
import { LIMITS } from '../base/limits.js';
import { T } from '../syntax/codes.js';
import { TokenBuilder } from '../syntax/token-builder.js';
import { codeOf, Kind, spell, type Mark, type Tokens } from '../syntax/tokens.js';
import { FRAGMENT_GROUPS } from './fragments.js';
import type { Capture, Match, Matched } from './matcher.js';
import { templateOf, type Piece, type RepeatedPiece } from './template.js';

export type TranscriptionFault = 'malformed' | 'too-large';

const builder = new TokenBuilder();

/** `crate` is the number that `$crate` stands for. */
export function transcribe(match: Match, mark: Mark, crate: number): Tokens | TranscriptionFault {
  const fault = new Transcriber(match, mark, crate).pieces(templateOf(match.rule));
  if (fault === undefined) return builder.finish();
  builder.length = 0;
  return fault;
}

class Transcriber {
  private readonly body: Tokens;
  /** Each metavariable's capture within the current turns of the repetitions. */
  private readonly captures: Capture[];
  private readonly turns: { index: number; count: number }[] = [];

  constructor(
    private readonly match: Match,
    private readonly mark: Mark,
    private readonly crate: number,
  ) {
    this.body = match.rule.transcriber.tokens;
    this.captures = match.captures.slice();
  }

  pieces(pieces: readonly Piece[]): TranscriptionFault | undefined {
    for (let at = 0; at < pieces.length; at++) {
      const fault = this.piece(pieces[at]);
      if (fault) return fault;
    }
    return builder.length > LIMITS.tokensPerExpansion ? 'too-large' : undefined;
  }

  private piece(piece: Piece): TranscriptionFault | undefined {
    const { body, mark } = this;
    const { index } = piece;
    switch (piece.kind) {
      case 'trees':
        builder.copyMarked(body, index, piece.end, mark);
        return undefined;
      case 'group': {
        const open = builder.push(body.code(index), body.position(index), mark);
        const fault = this.pieces(piece.pieces);
        const close = body.next(index) - 1;
        builder.close(open, body.code(close), body.position(close), mark);
        return fault;
      }
      case 'metavariable': {
        const capture = this.captures[piece.variable];
        if (Array.isArray(capture) || capture.isRun) return 'malformed';
        this.fragment(capture, FRAGMENT_GROUPS[this.match.rule.metavariables[piece.variable].specifier]);
        return builder.length > LIMITS.tokensPerExpansion ? 'too-large' : undefined;
      }
      case 'crate':
        builder.push(codeOf(Kind.DollarCrate, this.crate), body.position(index), mark);
        return undefined;
      case 'repetition':
        return this.repetition(piece);
      case 'expression':
        return this.metavariableExpression(piece.operation, piece.variables, index);
    }
  }

  private fragment({ start, end }: Matched, group: number): void {
    const { tokens } = this.match;
    if (group === 0 || (start < end && tokens.code(start) === group && tokens.next(start) === end)) {
      builder.copy(tokens, start, end);
      return;
    }
    const open = builder.push(group, tokens.position(start), tokens.mark(start));
    builder.copy(tokens, start, end);
    const last = Math.max(start, end - 1);
    builder.close(open, T.closeFragment, tokens.position(last), tokens.mark(last));
  }

  private repetition({ pieces, separator, variables }: RepeatedPiece): TranscriptionFault | undefined {
    const { captures } = this;
    const only = pieces.length === 1 && pieces[0].kind === 'metavariable' ? captures[pieces[0].variable] : undefined;
    if (only && !Array.isArray(only) && only.isRun && separator === undefined) {
      builder.copy(this.match.tokens, only.start, only.end);
      return builder.length > LIMITS.tokensPerExpansion ? 'too-large' : undefined;
    }
    // Most repetitions in a wrapper are of attributes, and most items have none.
    const first = captures[variables[0] ?? 0];
    if (variables.length === 1 && Array.isArray(first) && first.length === 0) return undefined;
    const outer = variables.map(variable => captures[variable]);
    const lists = outer.map(capture => this.turnsOf(capture));
    const count = lists.find(list => list !== undefined)?.length;
    if (count === undefined || lists.some(list => list !== undefined && list.length !== count)) return 'malformed';
    const turn = { index: 0, count };
    this.turns.push(turn);
    for (; turn.index < count; turn.index++) {
      if (turn.index > 0 && separator !== undefined)
        builder.push(this.body.code(separator), this.body.position(separator), this.mark);
      for (let at = 0; at < variables.length; at++) captures[variables[at]] = lists[at]?.[turn.index] ?? outer[at];
      const fault = this.pieces(pieces);
      if (fault) return fault;
    }
    this.turns.pop();
    for (let at = 0; at < variables.length; at++) captures[variables[at]] = outer[at];
    return undefined;
  }

  /** `undefined` for a capture that does not repeat at this depth. */
  private turnsOf(capture: Capture): Capture[] | undefined {
    if (Array.isArray(capture)) return capture;
    if (!capture.isRun) return undefined;
    const { tokens } = this.match;
    const trees: Capture[] = [];
    for (let start = capture.start; start < capture.end; start = tokens.next(start))
      trees.push({ start, end: tokens.next(start), isRun: false });
    return trees;
  }

  /** Nightly's `${count($x)}` and its kin. */
  private metavariableExpression(
    operation: string,
    variables: readonly number[],
    index: number,
  ): TranscriptionFault | undefined {
    if (operation === 'ignore') return undefined;
    const leaves = (capture: Capture): number =>
      this.turnsOf(capture)?.reduce((sum: number, turn) => sum + leaves(turn), 0) ?? 1;
    const turn = this.turns.at(-1);
    let value: number | undefined;
    if (operation === 'index') value = turn?.index;
    else if (operation === 'len') value = turn?.count;
    else if (operation === 'count' && variables.length === 1) value = leaves(this.captures[variables[0]]);
    if (value === undefined) return 'malformed';
    builder.push(spell(Kind.Literal, String(value)), this.body.position(index), this.mark);
    return undefined;
  }
}
